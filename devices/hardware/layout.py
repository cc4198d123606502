"""Which of a device's columns are EMG, and which are wrist angles."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hmi.errors import InputError
from hmi.signal import Chunk, Floats

_EMG = re.compile(r"emg|flexor|extensor|abductor|adductor")
_FLEXION = re.compile(r"flex|extens")
_ABDUCTION = re.compile(r"abd|adduc|deviat")
_ANGLE = re.compile(r"angle|gonio")
_OTHER = re.compile(
    r"^(t|n|ms|us|seq|index|[ag][xyz])$"
    r"|^(time|millis|micros|count|sample|packet|acc|gyr|mag|quat|batt|label|marker|trigger|button)"
)


@dataclass(frozen=True)
class Layout:
    emg: tuple[int, ...]  # columns, from 0
    angles: tuple[int | None, int | None] = (None, None)  # flexion, abduction

    def chunk(self, rows: Floats) -> Chunk:
        if self.angles == (None, None):
            return Chunk(rows[:, self.emg])
        blank = np.full(len(rows), np.nan)
        angles = np.column_stack([blank if column is None else rows[:, column] for column in self.angles])
        return Chunk(rows[:, self.emg], angles)


def find_layout(preview: Floats, names: Sequence[str], angle_columns: Sequence[int]) -> Layout:
    """Sort the columns by their names and by a few seconds of their values. `angle_columns` count from 1.

    An angle must be named or pointed out. At rest it looks just like a dead electrode, and taking one of those
    for a straight wrist would teach the decoder that everything is rest.
    """
    columns = preview.shape[1]
    if any(column > columns for column in angle_columns):
        raise InputError(f"The device sends only {columns} columns; choose the angles from among those.")
    names = [name.strip().lower() for name in names] or [""] * columns
    named = [(column, name) for column, name in enumerate(names) if not _EMG.search(name)]
    flexion, abduction, either = (
        [column for column, name in named if pattern.search(name)] for pattern in (_FLEXION, _ABDUCTION, _ANGLE)
    )
    either = [column for column in either if column not in flexion + abduction]
    other = {*flexion, *abduction, *either, *(column for column, name in named if _OTHER.search(name))}
    if angle_columns:
        flexion, abduction, either = [], [], [column - 1 for column in angle_columns]
        other.update(either)
    spare = iter(either)
    angles = (flexion[0] if flexion else next(spare, None), abduction[0] if abduction else next(spare, None))
    emg = tuple(column for column in range(columns) if column not in other and not _counts(preview[:, column]))
    return Layout(emg, angles)


def _counts(values: Floats) -> bool:
    """Whether a column is a counter or a clock: it climbs steadily, apart from wrapping round."""
    steps = np.diff(values)
    steps = steps[np.isfinite(steps)]
    if len(steps) < 10:
        return False
    usual = np.median(steps)
    even = usual > 0 and np.mean(steps == usual) >= 0.85
    return bool(even or (np.mean(steps < 0) <= 0.01 and np.mean(steps > 0) >= 0.08))
