"""Which of a device's columns are EMG, and which are wrist angles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from devices.files.names import Heading, Role
from hmi.errors import InputError
from hmi.signal import Chunk, Floats

SLOWEST_RAW_HZ = 100.0


@dataclass(frozen=True)
class ColumnLayout:
    """Sorts a device's columns into EMG and angles."""

    emg: tuple[int, ...]  # columns, from 0
    angles: tuple[int | None, int | None] = (None, None)  # flexion, abduction
    envelope: bool = False  # by the columns' names

    def chunk(self, rows: Floats) -> Chunk:
        if self.angles == (None, None):
            return Chunk(rows[:, self.emg])
        blank = np.full(len(rows), np.nan)
        angles = np.column_stack([blank if column is None else rows[:, column] for column in self.angles])
        return Chunk(rows[:, self.emg], angles)


def find_layout(preview: Floats, rate_hz: float, names: Sequence[str], angle_columns: Sequence[int]) -> ColumnLayout:
    """Sort the columns by their names and by a few seconds of their values. `angle_columns` count from 1.

    An angle must be named or pointed out. At rest it looks just like a dead electrode, and taking one of those
    for a straight wrist would teach the decoder that everything is rest.
    """
    columns = preview.shape[1]
    if any(column > columns for column in angle_columns):
        raise InputError(f"The device sends only {columns} columns; choose the angles from among those.")
    roles = [Heading(name).role for name in names] or [Role.UNKNOWN] * columns
    named = [roles.index(role) if role in roles else None for role in (Role.FLEXION, Role.ABDUCTION)]
    flexion, abduction, *_ = [*(column - 1 for column in angle_columns), None] if angle_columns else named
    free = [
        column for column in range(columns) if column not in (flexion, abduction) and not _counts(preview[:, column])
    ]
    raw = tuple(column for column in free if roles[column] in (Role.EMG, Role.CHANNEL, Role.UNKNOWN))
    derived = tuple(column for column in free if roles[column] is Role.DERIVED)
    # Offered both, take the raw signal unless it comes too slowly to be of use.
    if derived and (not raw or rate_hz < SLOWEST_RAW_HZ):
        return ColumnLayout(derived, (flexion, abduction), all("env" in names[column].lower() for column in derived))
    return ColumnLayout(raw or tuple(free), (flexion, abduction))


def _counts(values: Floats) -> bool:
    """Whether a column is a counter or a clock: it climbs steadily, apart from wrapping round."""
    steps = np.diff(values)
    steps = steps[np.isfinite(steps)]
    if len(steps) < 10:
        return False
    usual = np.median(steps)
    even = usual > 0 and np.mean(steps == usual) >= 0.85
    return bool(even or (np.mean(steps < 0) <= 0.01 and np.mean(steps > 0) >= 0.08))
