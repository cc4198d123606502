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
from hmi.onset.detector import SHORTEST_REST_S, Detector
from hmi.onset.stages import Flags
from hmi.signal import Floats

EFFORT_BAND = (0.3, 0.6)  # where the threshold may lie, from rest (0) to the calibration effort (1)
SETTLE_S = 0.2  # filters ring for this long when a signal starts


class OnsetStream:
    """Says of each sample whether the muscle is active.

    `rest` is the same channel, as raw as the samples to come, while the arm was relaxed.

    Give `effort` too, the same during an attempt, wherever there is one. A few seconds of rest say little about the
    next hour: a threshold from them alone lets restlessness drive the car, or after one twitch lets nothing drive it.
    """

    def __init__(
        self, detector: Detector, rest: Floats, rate_hz: float, envelope: bool = False, *, effort: Floats | None = None
    ) -> None:
        rest = rest[np.isfinite(rest)].astype(np.float64)
        if len(rest) < SHORTEST_REST_S * rate_hz:
            raise InputError("There is too little rest to set the muscle's threshold; calibrate with a longer rest.")
        if envelope and detector.kind.needs_raw:  # it was screened on another device
            detector = Detector(alpha=detector.alpha)
        design = DESIGNS[detector.kind]
        self._conditioner = Conditioner(rest, rate_hz, envelope)

        def conditioned(samples: Floats) -> Floats:
            return Conditioner(rest, rate_hz, envelope).process(samples)[round(SETTLE_S * self._conditioner.rate_hz) :]

        quiet = conditioned(rest)
        self._statistic = design.statistic(detector.parameters, quiet, self._conditioner.rate_hz)
        resting = self._statistic.process(quiet)
        self._threshold = threshold(resting, detector.alpha)
        if effort is not None and len(effort) >= SHORTEST_REST_S * rate_hz:
            working = design.statistic(detector.parameters, quiet, self._conditioner.rate_hz)
            low, high = np.median(resting), np.median(working.process(conditioned(effort)))
            if high > np.quantile(resting, 0.75):  # or the attempt showed nothing to go by
                self._threshold = np.clip(self._threshold, *(low + (high - low) * np.array(EFFORT_BAND)))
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
