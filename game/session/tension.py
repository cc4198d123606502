"""One-muscle play listens to one channel, and would miss a flexor that is held under the others."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hmi.arm.power import PowerTrack, power_of
from hmi.signal import Chunk, Floats, SignalInfo

if TYPE_CHECKING:
    from hmi.profile.baseline import Baseline

OVER_REST = 3.0  # in amplitude, which another day's electrodes alone do not give
OF_EFFORT = 0.5  # of the way from rest to the movement that was calibrated
SMOOTHED_FRAMES = 3


class TensionMeter:
    """Says whether the forearm as a whole is working. One thread adds to it, and another reads it."""

    def __init__(self, info: SignalInfo, baseline: "Baseline") -> None:
        self._track, self._baseline = PowerTrack(info), baseline
        self._zero = baseline.zero if info.envelope else None
        self._latest: deque[Floats] = deque(maxlen=SMOOTHED_FRAMES)
        self._amplitude = np.zeros(info.channels)

    def add(self, chunk: Chunk) -> None:
        if len(frames := self._track.add(chunk.emg)):
            self._latest.extend(np.nan_to_num(power_of(frames, self._zero)))
            self._amplitude = np.sqrt(np.median(self._latest, axis=0))

    def tense(self, excluded: Sequence[int]) -> bool:
        channels = self._amplitude, self._baseline.rest, self._baseline.working
        now, rest, working = np.delete(channels, excluded, axis=1).sum(axis=1)
        return bool(now > max(OVER_REST * rest, rest + OF_EFFORT * (working - rest)))
