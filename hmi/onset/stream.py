"""A detector run live on one raw channel, for one-muscle play.

>>> random = np.random.default_rng(0)
>>> stream = OnsetStream(Detector(), rest=random.normal(0, 1, 4000), rate_hz=1000)
>>> bool(stream.process(random.normal(0, 5, 300))[-1])
True
"""

import numpy as np

from hmi.errors import InputError
from hmi.onset.conditioning import Conditioner
from hmi.onset.designs import DESIGNS, threshold
from hmi.onset.detector import Detector
from hmi.onset.stages import Flags
from hmi.signal import Floats

SHORTEST_REST_S = 0.5
SETTLE_S = 0.2  # filters ring for this long when a signal starts


class OnsetStream:
    """`rest` is the same channel, as raw as the samples to come, while the arm was relaxed."""

    def __init__(self, detector: Detector, rest: Floats, rate_hz: float, envelope: bool = False) -> None:
        rest = rest[np.isfinite(rest)].astype(np.float64)
        if len(rest) < SHORTEST_REST_S * rate_hz:
            raise InputError("There is too little rest to set the muscle's threshold; calibrate with a longer rest.")
        if envelope and detector.kind.needs_raw:  # it was screened on another device
            detector = Detector(alpha=detector.alpha)
        design = DESIGNS[detector.kind]
        self._conditioner = Conditioner(rest, rate_hz, envelope)
        quiet = Conditioner(rest, rate_hz, envelope).process(rest)[round(SETTLE_S * self._conditioner.rate_hz) :]
        self._statistic = design.statistic(detector.parameters, quiet, self._conditioner.rate_hz)
        self._threshold = threshold(self._statistic.process(quiet), detector.alpha)
        self._rule = design.rule(detector.parameters, self._conditioner.rate_hz)
        self._samples, self._settle = 0, SETTLE_S * rate_hz
        self._active = False

    def process(self, samples: Floats) -> Flags:
        """Whether the muscle is active at each sample. It never is at a lost one, or while the filters settle."""
        if not len(samples):
            return np.zeros(0, bool)
        kept = self._conditioner.process(samples)
        active = np.array([self._active])
        if len(kept):
            active = np.concatenate([active, self._rule.process(self._statistic.process(kept) > self._threshold)])
        # Each sample takes the state of the latest one that the conditioner kept.
        stride = self._conditioner.stride
        now = self._samples + np.arange(len(samples))
        latest = now // stride - (self._samples - 1) // stride
        self._samples += len(samples)
        self._active = active[-1]
        return active[latest] & np.isfinite(samples) & (now >= self._settle)
