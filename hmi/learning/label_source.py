"""What the patient is meant to be doing, as far as the mode of adaptation lets the learner know."""

from collections import deque

import numpy as np

from adaptation.labelling.observation import NO_CALL
from hmi.arm.timing import USUAL, USUAL_S, Timing
from hmi.modes import Adapt
from hmi.movements import UNLABELLED, Movement
from hmi.signal import Chunk, labels_from_angles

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
        self._adapt, self._interval_s, self._threshold_deg = adapt, interval_s, angle_threshold_deg
        self._classes = {movement.code: label for label, movement in enumerate(movements)}
        self._angles_deg: deque[np.ndarray] = deque(maxlen=1 + int(np.ceil(STILL_S / interval_s - 0.01)))
        self._timing = timing
        self._code, self._before, self._held_s = UNLABELLED, UNLABELLED, 0.0

    def call(self, chunk: Chunk, row: int) -> int | None:
        """Look at one sample, once an interval. None when it is not to be learned from: in transit, or untaught."""
        code, wait_s, still = UNLABELLED, 0.0, True
        if self._adapt is Adapt.ROAD and chunk.hints is not None:
            code = int(chunk.hints[row])
            wait_s = AFTER_HINT_S + self._slowness_s(code)
        elif self._adapt is Adapt.SUPERVISED:
            if chunk.angles_deg is not None and not np.isnan(chunk.angles_deg[row]).all():
                code, wait_s = int(labels_from_angles(chunk.angles_deg[row : row + 1], self._threshold_deg)[0]), 0.2
                self._angles_deg.append(np.nan_to_num(chunk.angles_deg[row]))
                still = np.ptp(self._angles_deg, axis=0).max() < STILL_DEG
            elif chunk.labels is not None:
                code = int(chunk.labels[row])
                wait_s = AFTER_CUE_S + self._slowness_s(code)
        self._held_s = self._held_s + self._interval_s if code == self._code else self._interval_s / 2
        self._before, self._code = self._preceding(code), code
        if code == UNLABELLED:
            return None if self._adapt is Adapt.SUPERVISED else NO_CALL
        return self._classes.get(code) if still and self._held_s >= wait_s - 1e-9 else None

    def _preceding(self, code: int) -> int:
        return self._before if code == self._code else self._code

    def _slowness_s(self, code: int) -> float:
        """How much longer than usual this arm takes to follow the latest change."""
        return self._timing.wait_s(self._preceding(code), code) - USUAL_S
