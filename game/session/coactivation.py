"""Co-activation during a drive, against a yardstick that is taken in its warm-up and then left alone."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from hmi.arm.measures import FoundHolds
from hmi.arm.power import PowerTrack, power_of
from hmi.arm.yardstick import Yardstick
from hmi.movements import Movement
from hmi.signal import Chunk, Floats, SignalInfo

SMOOTHED_FRAMES = 5


class CoactivationMeter:
    """Reads the raw signal and the cues, and never the decoder. One thread adds to it, and another reads it."""

    def __init__(self, info: SignalInfo) -> None:
        self._track = PowerTrack(info)
        self._yardstick: Yardstick | None = None
        self._zero: Floats | None = None  # of an envelope, as the yardstick took it
        self._latest: deque[Floats] = deque(maxlen=SMOOTHED_FRAMES)
        self._power: Floats | None = None

    def add(self, chunk: Chunk, *, warming_up: bool) -> None:
        if not warming_up and self._yardstick is None:
            self._yardstick, self._zero = FoundHolds.of(self._track).yardstick, self._track.zero
        frames = self._track.add(chunk.emg, chunk.hints)
        self._latest.extend(frame for frame in frames if not np.isnan(frame[0]))
        if len(frames) and self._latest:
            self._power = power_of(np.array(self._latest), self._zero).mean(axis=0)

    def read(self, movement: Movement, excluded: Sequence[int]) -> float | None:
        """How hard the muscles that oppose `movement` are working now, if that can be told."""
        if self._yardstick is None or self._power is None or movement is Movement.REST:
            return None
        return self._yardstick.coactivation(movement, self._power, excluded)
