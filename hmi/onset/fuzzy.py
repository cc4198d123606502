"""The fuzzy entropy detector: how seldom two stretches that match for two samples also match for a third."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hmi.onset.detector import Parameters
from hmi.onset.stages import count
from hmi.signal import Floats

SHORTEST = 8  # samples in a window; fewer hold too few pairs
PIECE = 512  # the work is lags x samples, and this much stays in the cache
# In a strong contraction nothing matches at all. These floors make that read as high entropy rather than 0 / 0.
FEWEST_PAIRS, FEWEST_TRIPLES = 1e-3, 1e-6


class FuzzyEntropy:
    def __init__(self, parameters: Parameters, rest: Floats, rate_hz: float) -> None:
        self._length = max(SHORTEST, count(parameters.window_ms, rate_hz))
        self._tolerance = max(1e-100, float(rest.var()))
        self._history = np.resize(rest, self._length - 1)

    def process(self, samples: Floats) -> Floats:
        return np.concatenate([self._entropy(samples[at : at + PIECE]) for at in range(0, len(samples), PIECE)])

    def _entropy(self, samples: Floats) -> Floats:
        joined = np.concatenate([self._history, samples])
        self._history = joined[len(samples) :]
        lags = self._length - 3
        ahead = sliding_window_view(np.concatenate([joined[1:], np.zeros(lags)]), len(joined))
        # The likeness of two vectors at their Chebyshev distance is the least likeness of their samples.
        alike = np.exp(-np.minimum((ahead - joined) ** 2 / self._tolerance, 50))
        pairs = np.minimum(alike[:, :-2], alike[:, 1:-1])
        triples = np.minimum(pairs, alike[:, 2:])
        return np.log((self._windowed(pairs) + FEWEST_PAIRS) / (self._windowed(triples) + FEWEST_TRIPLES))

    def _windowed(self, alike: Floats) -> Floats:
        """Sum lags x starts over each window, which holds one start fewer for each step of lag."""
        lags, starts = alike.shape
        windows = starts - lags
        sums = np.zeros((lags, starts + 1))
        np.cumsum(alike, axis=1, out=sums[:, 1:])
        ends = sliding_window_view(sums, windows, axis=1)[np.arange(lags), np.arange(lags, 0, -1)]
        return (ends - sums[:, :windows]).sum(axis=0)
