"""Notices when adaptation has not been enough."""

from collections import deque

from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL

HOLDS = 12
LOST_OVER, FOUND_UNDER = 0.7, 0.35  # shares of those holds that went wrong
PATIENCE_S = 30.0  # adaptation gets this long to recover by itself
SILENT_PATIENCE_S = 90.0  # calls that bring only rest may be a patient sitting still, or a signal too faint
REST = 0


class Watchdog:
    """Says `lost` once most attempts have gone wrong for long enough that a recalibration is worth offering."""

    def __init__(self) -> None:
        self.lost = False
        self._wrong: deque[bool] = deque(maxlen=HOLDS)
        self._failing_since_s: float | None = None

    def give_time(self) -> None:
        """The model has just been realigned, so what went wrong before says nothing of it."""
        self._wrong.clear()
        self._failing_since_s = None

    def watch(self, hold: Hold) -> None:
        silent = hold.output == REST and not hold.rejected
        if silent and hold.call in (NO_CALL, REST):
            return
        self._wrong.append(hold.rejected or hold.call not in (NO_CALL, hold.output))
        share = sum(self._wrong) / len(self._wrong)
        if share < FOUND_UNDER and len(self._wrong) >= HOLDS // 3:
            self.lost, self._failing_since_s = False, None
        elif share > LOST_OVER:
            if self._failing_since_s is None:
                self._failing_since_s = hold.time_s
            patience_s = SILENT_PATIENCE_S if silent else PATIENCE_S
            self.lost |= len(self._wrong) == HOLDS and hold.time_s - self._failing_since_s >= patience_s
