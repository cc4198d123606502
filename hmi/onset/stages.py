"""Causal building blocks. Each remembers enough to take its input in pieces of any length."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

from hmi.signal import Floats

Flags = NDArray[np.bool_]


class Statistic(Protocol):
    """A detector's test function, which rises when the muscle works."""

    def process(self, samples: Floats) -> Floats: ...


class Rule(Protocol):
    """Turns threshold crossings into activity. Time is the last axis, so many thresholds can run side by side."""

    def process(self, above: Flags) -> Flags: ...


def count(duration_ms: float, rate_hz: float) -> int:
    return max(1, round(duration_ms * rate_hz / 1000))


class Filter:
    """A linear filter that starts as if its input had always been `level`."""

    def __init__(self, numerator: Floats, denominator: Floats, level: float = 0.0) -> None:
        self._numerator, self._denominator = numerator, denominator
        order = max(len(numerator), len(denominator))
        terms = np.zeros(order)
        terms[: len(numerator)] = numerator
        terms[: len(denominator)] -= denominator * numerator.sum() / denominator.sum()
        self._state = level * terms[:0:-1].cumsum()[::-1]

    def process(self, samples: Floats) -> Floats:
        filtered, self._state = lfilter(self._numerator, self._denominator, samples, zi=self._state)
        return filtered


class MovingMean:
    def __init__(self, length: int, level: float) -> None:
        self._history = np.full(length, level)

    def process(self, samples: Floats) -> Floats:
        length = len(self._history)
        joined = np.concatenate([self._history, samples])
        self._history = joined[-length:]
        sums = joined.cumsum()
        return (sums[length:] - sums[:-length]) / length


class Since:
    """How many samples ago a condition last held: 0 while it does. It starts out `ago` samples ago."""

    LONG_AGO = 2**40

    def __init__(self, ago: int = 0) -> None:
        self._ago = np.asarray(ago)

    def process(self, condition: Flags) -> NDArray[np.int64]:
        now = np.arange(1, condition.shape[-1] + 1)
        since = now - np.maximum.accumulate(np.where(condition, now, -self._ago), axis=-1)
        self._ago = since[..., -1:]
        return since
