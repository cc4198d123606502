"""The modified Hodges detector: a smoothed, rectified signal against the threshold."""

from functools import lru_cache

import numpy as np
from scipy.signal import butter

from hmi.onset.detector import Parameters
from hmi.onset.stages import Filter, Flags
from hmi.signal import Floats

_low_pass = lru_cache(maxsize=64)(butter)  # a grid search asks for the same few filters thousands of times


class Envelope:
    def __init__(self, parameters: Parameters, rest: Floats, rate_hz: float) -> None:
        numerator, denominator = _low_pass(2, parameters.cutoff_hz, fs=rate_hz)
        # From zero, a 0.5 Hz filter would still be climbing when the threshold is measured.
        self._filter = Filter(numerator, denominator, level=np.abs(rest).mean())

    def process(self, samples: Floats) -> Floats:
        return self._filter.process(np.abs(samples))


class AtOnce:
    """Active exactly while above the threshold."""

    def __init__(self, parameters: Parameters, rate_hz: float) -> None:
        pass

    def process(self, above: Flags) -> Flags:
        return above
