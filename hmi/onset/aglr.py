"""The approximate generalised likelihood ratio detectors, for Gaussian and for Laplacian samples."""

import numpy as np

from hmi.onset.autoregression import Autoregression
from hmi.onset.detector import Parameters
from hmi.onset.stages import Filter, MovingMean, count
from hmi.signal import Floats


class GaussianRatio:
    """The log-likelihood ratio for a rise in the whitened signal's mean square over the last window."""

    exponent = 2

    def __init__(self, parameters: Parameters, rest: Floats, rate_hz: float) -> None:
        whitening = Autoregression.fit(rest).polynomial
        self._whiten = Filter(whitening, np.array([1.0, 0.0]))
        self._resting = max(1e-100, float(np.mean(np.abs(np.convolve(rest, whitening, "valid")) ** self.exponent)))
        self._length = count(parameters.window_ms, rate_hz)
        self._size = MovingMean(self._length, self._resting)

    def process(self, samples: Floats) -> Floats:
        size = self._size.process(np.abs(self._whiten.process(samples)) ** self.exponent)
        ratio = np.maximum(size / self._resting, 1)  # a muscle that goes quieter has not started
        return self._length * (ratio - np.log(ratio) - 1) / self.exponent


class LaplacianRatio(GaussianRatio):
    """The same for a rise in mean magnitude."""

    exponent = 1
