"""An autoregressive model of the resting signal, to whiten it or to make more of it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import solve_toeplitz
from scipy.signal import lfilter, lfiltic

from hmi.signal import Floats

ORDER = 5


@dataclass(frozen=True, eq=False)
class Autoregression:
    polynomial: Floats  # 1, -a_1 ... -a_5: as a filter's numerator, it whitens
    deviation: float  # of what is left after whitening
    mean: float

    @classmethod
    def fit(cls, samples: Floats) -> Self:
        """By the Yule-Walker equations, whose solution is always stable."""
        centred = samples - samples.mean()
        covariance = np.array([centred[lag:] @ centred[: len(centred) - lag] for lag in range(ORDER + 1)])
        if covariance[0] == 0:
            return cls(np.eye(ORDER + 1)[0], 0.0, samples.mean())
        coefficients = solve_toeplitz(covariance[:-1], covariance[1:])
        variance = max(0.0, covariance[0] - coefficients @ covariance[1:]) / len(samples)
        return cls(np.concatenate([[1], -coefficients]), variance**0.5, samples.mean())

    def continuation(self, past: Floats, length: int, random: np.random.Generator) -> Floats:
        """What might have followed `past`, had nothing changed."""
        state = lfiltic([1.0], self.polynomial, past[: -ORDER - 1 : -1] - self.mean)
        return self.mean + lfilter([1.0], self.polynomial, random.normal(0, self.deviation, length), zi=state)[0]
