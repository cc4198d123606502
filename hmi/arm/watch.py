"""Waiting, as the samples arrive, for an arm to follow a cue."""

import numpy as np

from hmi.arm.holds import CLEAR_OF_REST, activity, floored, threshold
from hmi.arm.power import PowerTrack, frame_sizes, power_of, zero_of
from hmi.arm.timing import LONGEST_RELEASE_S, LONGEST_START_S, USUAL_S
from hmi.movements import Movement
from hmi.signal import Floats, SignalInfo

SURE_FRAMES = 3  # in a row
SETTLED_FRAMES = 10  # at the end of a cue, which show what the arm was doing


class CueWatch:
    """Says how much longer than usual the arm has taken over the cue in hand."""

    def __init__(self, info: SignalInfo) -> None:
        self._info = info
        self._rest: Floats | None = None  # as it was before the latest movement
        self._zero: Floats | None = None  # of an envelope, likewise
        self.begin(Movement.REST, None)

    def begin(self, movement: Movement, before: Floats | None) -> None:
        """`before` is the signal under the last cue. Rests and movements must take turns."""
        self._moving, self._track = movement is not Movement.REST, PowerTrack(self._info)
        sizes = frame_sizes(np.empty((0, self._info.channels)) if before is None else before, self._info)
        if self._moving:
            self._zero = zero_of(sizes, self._info)
        self._before = _settled(power_of(sizes, self._zero))
        if self._moving:
            self._rest = None if self._before is None else floored(self._before)
        self._followed = self._before is None or self._rest is None
        self._elapsed_s, self._in_a_row = 0.0, 0

    @property
    def waited_s(self) -> float:
        return max(0.0, self._elapsed_s - USUAL_S)

    @property
    def waiting(self) -> bool:
        return not self._followed and self._elapsed_s > USUAL_S

    def add(self, emg: Floats) -> None:
        for power in () if self._followed else power_of(self._track.add(emg), self._zero):
            self._elapsed_s += self._track.frame_s
            self._in_a_row = self._in_a_row + 1 if self._follows(power) else 0
            longest_s = LONGEST_START_S if self._moving else LONGEST_RELEASE_S
            self._followed = self._in_a_row >= SURE_FRAMES or self._elapsed_s > longest_s - self._track.frame_s / 2
            if self._followed:
                return

    def _follows(self, power: Floats) -> bool:
        assert self._before is not None and self._rest is not None
        if self._moving:  # its pattern is not known yet, so every channel counts
            return bool(np.mean(power / self._rest) > CLEAR_OF_REST)
        top = float(activity(self._before, self._before, self._rest))
        return top < CLEAR_OF_REST or bool(activity(power, self._before, self._rest) < threshold(top))


def _settled(power: Floats) -> Floats | None:
    known = power[~np.isnan(power[:, 0])][-SETTLED_FRAMES:]
    return np.median(known, axis=0) if len(known) else None
