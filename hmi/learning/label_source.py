"""What the patient is meant to be doing, as far as the mode of adaptation lets the learner know."""

from collections import deque

import numpy as np

from adaptation.labelling.observation import NO_CALL
from hmi.arm.timing import USUAL, USUAL_S, Timing
from hmi.modes import Adapt
from hmi.movements import UNLABELLED, Movement
from hmi.signal import Chunk, Floats, labels_from_angles, unseen

AFTER_BEND_S = 0.2
AFTER_CUE_S = 0.9
AFTER_HINT_S = 0.7
STILL_S = 0.3  # a wrist is steady once it has moved less than STILL_DEG for this long
STILL_DEG = 5.0


class LabelSource:
    """Follows a goniometer, a recording's cues or the road's hints, and names a class once the arm has had time."""

    def __init__(
        self,
        adapt: Adapt,
        movements: tuple[Movement, ...],
        interval_s: float,
        angle_threshold_deg: float,
        timing: Timing = USUAL,
    ) -> None:
        self.certain = False  # the latest call is a goniometer's or a cue's, and not just what the road hoped for
        self.hint_ended = False  # with the latest look
        self._adapt, self._interval_s, self._threshold_deg = adapt, interval_s, angle_threshold_deg
        self._movements = movements
        self._classes = {movement.code: label for label, movement in enumerate(movements)}
        self._angles_deg: deque[Floats] = deque(maxlen=1 + int(np.ceil(STILL_S / interval_s - 0.01)))
        self._timing = timing
        self._code, self._before, self._held_s = UNLABELLED, UNLABELLED, 0.0

    def call(self, chunk: Chunk, row: int) -> int | None:
        """Look at one sample, once an interval. None when it is not to be learned from: in transit, or untaught."""
        hinted = not self.certain and self._code != UNLABELLED
        code, wait_s, self.certain = self._look(chunk, row)
        self.hint_ended = hinted and code != self._code
        self._held_s = self._held_s + self._interval_s if code == self._code else self._interval_s / 2
        self._before, self._code = self._preceding(code), code
        if code == UNLABELLED:
            return None if self.certain else NO_CALL
        return self._classes.get(code) if self._held_s >= wait_s - 1e-9 else None

    def _look(self, chunk: Chunk, row: int) -> tuple[int, float, bool]:
        """The movement, how long it must have lasted, and whether it is certain."""
        hint = UNLABELLED if chunk.hints is None else int(chunk.hints[row])
        if self._adapt is not Adapt.SUPERVISED:
            return self._hinted(hint if self._adapt is Adapt.ROAD else UNLABELLED)
        cue = UNLABELLED if chunk.labels is None else int(chunk.labels[row])
        if chunk.angles_deg is None or np.isnan(angles_deg := chunk.angles_deg[row : row + 1]).all():
            return cue, AFTER_CUE_S + self._slowness_s(cue), True
        self._angles_deg.append(np.nan_to_num(angles_deg[0]))
        shown = int(labels_from_angles(angles_deg, self._threshold_deg, self._movements)[0])
        if shown != UNLABELLED:
            return shown, AFTER_BEND_S if np.ptp(self._angles_deg, axis=0).max() < STILL_DEG else np.inf, True
        # The wrist is straight on the one axis that is measured, so it is at rest or bent on the other.
        possible = [movement.code for movement in (Movement.REST, *unseen(angles_deg))]
        if cue in possible:
            return cue, AFTER_CUE_S + self._slowness_s(cue), True
        return self._hinted(hint if hint in possible else UNLABELLED)

    def _hinted(self, code: int) -> tuple[int, float, bool]:
        return code, 0.0 if code == UNLABELLED else AFTER_HINT_S + self._slowness_s(code), False

    def _preceding(self, code: int) -> int:
        return self._before if code == self._code else self._code

    def _slowness_s(self, code: int) -> float:
        """How much longer than usual this arm takes to follow the latest change."""
        return self._timing.wait_s(self._preceding(code), code) - USUAL_S
