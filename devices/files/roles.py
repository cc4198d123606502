"""Which columns are EMG, time, cues and angles: by the user's flags, else by their names, else by their looks."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from devices.files.names import Heading, Role, words_of
from devices.files.options import ReadOptions
from devices.files.sheet import Column, Sheet, listed
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.signal import MOST_CHANNELS, Floats

HELD_SHARE = 0.85  # of steps that are zero, in a label, a switch or a slow sensor; quiet EMG has far fewer
SMOOTH_RATIO = 0.02  # how much less rough than the roughest column a motion sensor is
ROUGHNESS_ROWS = 256


@dataclass(frozen=True)
class Roles:
    emg: tuple[Column, ...]
    time: Column | None
    counter: Column | None
    label: Column | None
    angles: tuple[Column | None, Column | None]  # flexion, abduction
    warnings: tuple[str, ...]


def assign_roles(sheet: Sheet, options: ReadOptions) -> Roles:
    warnings: list[str] = []
    emg = _chosen(sheet, "--emg", options.emg) if options.emg is not None else []
    free = [column for column in sheet.columns if column not in emg]
    angles = _angles(sheet, free, options)
    label = _label(sheet, [column for column in free if column not in angles], options)
    taken = [column for column in (*emg, *angles, label) if column]
    if len(set(taken)) < len(taken):
        raise InputError(f"A column of {sheet.name} is given twice in --emg, --angles and --label; give each once.")
    free = [column for column in free if column not in taken]

    unknown = [column for column in _having(free, Role.UNKNOWN) if _has_numbers(column)]
    counters = _having(free, Role.COUNTER) + [column for column in unknown if _counts(column.values)]
    times = [column for column in _having(free, Role.TIME) if _has_numbers(column)]
    named = _having(free, Role.EMG) or _having(free, Role.CHANNEL) or _having(free, Role.DERIVED)
    rising = [column for column in unknown if column not in counters and _rises(column.values)]
    if not emg:
        unknown = [column for column in unknown if column not in counters + rising]
        emg = _in_order(named) or _guess_emg(sheet, unknown, warnings)
    _check_emg(sheet, emg)
    for column in (*emg, *angles):
        if column and column.words is not None:
            raise InputError(f"{sheet.name} has text in {listed([column])}; name columns of numbers with --emg.")
    repeated = [column for column in emg if column in named and _namesakes(column, emg) > 1]
    if repeated:
        warnings.append(f"{sheet.name} has the same name on {listed(repeated)}; all are read, unless --emg chooses.")

    time = _time_of(emg[0], times, sheet)
    if not time and rising and (options.time_unit or not rising[0].heading.name):
        time = rising[0]
    elif not time and options.time_unit and counters:
        time = counters[0]
    return Roles(tuple(emg), time, next(iter(counters), None), label, angles, tuple(warnings))


def _time_of(signal: Column, times: list[Column], sheet: Sheet) -> Column | None:
    """A signal's time column. Where each signal has its own, that is on its left, unless the table ends with one."""
    if _has_own_times(times):
        trailing = not any(map(_has_numbers, sheet.columns[times[-1].number :]))
        before = [time for time in times if time.number < signal.number]
        after = [time for time in times if time.number > signal.number]
        if beside := after[:1] if trailing else before[-1:]:
            return beside[0]
    return min(times, key=lambda time: Heading(time.heading.name).time_unit is None, default=None)


def _has_own_times(times: list[Column]) -> bool:
    """Whether time columns alternate with signals, as they do where signals differ in rate."""
    return len(times) > 1 and all(right.number - left.number == 2 for left, right in pairwise(times))


def _having(columns: list[Column], role: Role) -> list[Column]:
    return [column for column in columns if column.heading.role is role]


def _has_numbers(column: Column) -> bool:
    return column.words is None and bool(np.isfinite(column.values).any())


def _namesakes(column: Column, columns: list[Column]) -> int:
    return sum(other.heading.name == column.heading.name for other in columns)


def _chosen(sheet: Sheet, flag: str, text: str) -> list[Column]:
    """The columns that a flag names, in the order given."""
    columns: list[Column] = []
    for item in text.split(","):
        if span := re.fullmatch(r"\s*(\d{1,9})\s*(?:-\s*(\d{1,9})\s*)?", item):
            first, last = int(span[1]), int(span[2] or span[1])
            found = list(sheet.columns[first - 1 : last]) if 1 <= first <= last <= len(sheet.columns) else []
        else:
            found = [column for column in sheet.columns if words_of(column.heading.name) == words_of(item) != []]
        if not found:
            raise InputError(
                f"{sheet.name} has no column {item.strip()!r} for {flag}; "
                f"give names from its header, or numbers from 1 to {len(sheet.columns)}."
            )
        columns += found
    return columns


def _single(sheet: Sheet, columns: list[Column], what: str, flag: str) -> Column | None:
    if len(columns) > 1:
        raise InputError(f"{sheet.name} could have {what} in any of {listed(columns)}; choose one with {flag}.")
    return columns[0] if columns else None


def _angles(sheet: Sheet, free: list[Column], options: ReadOptions) -> tuple[Column | None, Column | None]:
    if options.angles is None:
        flexion, abduction = (
            _single(sheet, [c for c in _having(free, role) if c.words is None], "a wrist angle", "--angles")
            for role in (Role.FLEXION, Role.ABDUCTION)
        )
        return flexion, abduction
    skipped: list[Column | None] = [None] if options.angles.startswith(",") else []  # ",6" is abduction alone
    axes = [*skipped, *_chosen(sheet, "--angles", options.angles.strip(","))]
    if len(axes) > 2:
        raise InputError(f"--angles names {len(axes)} columns; give the flexion column, then the abduction column.")
    return axes[0], axes[1] if len(axes) > 1 else None


def _label(sheet: Sheet, free: list[Column], options: ReadOptions) -> Column | None:
    if options.label is not None:
        return _single(sheet, _chosen(sheet, "--label", options.label), "its cues", "--label")
    named = _having(free, Role.LABEL)
    exact = [column for column in named if column.heading.words == {"label"}]
    spoken = [column for column in free if any(word.strip().lower() in set(Movement) for word in column.words or ())]
    return _single(sheet, exact or spoken or named[:1], "its cues", "--label")


def _in_order(columns: list[Column]) -> list[Column]:
    """emg_1 is the first channel wherever it stands."""
    names = [words_of(column.heading.name) for column in columns]
    if all(name and name[:-1] == names[0][:-1] and name[-1].isdecimal() for name in names):
        numbers = {column: int(name[-1][:9]) for column, name in zip(columns, names, strict=True)}
        if len(set(numbers.values())) == len(columns):
            return sorted(columns, key=numbers.__getitem__)
    return columns


def _guess_emg(sheet: Sheet, unknown: list[Column], warnings: list[str]) -> list[Column]:
    """The columns that look like EMG, and any dead ones between them."""
    moving = [column for column in unknown if _held_share(column.values) < HELD_SHARE]
    roughness = {column: _roughness(column.values) for column in moving}
    lively = [column for column in moving if roughness[column] >= SMOOTH_RATIO * max(roughness.values())]
    if not lively:
        return unknown if len(unknown) == 1 else []
    between = [column for column in unknown if lively[0].number <= column.number <= lively[-1].number]
    emg = [column for column in between if column in lively or _held_share(column.values) == 1]
    others = [column for column in unknown if column not in emg]
    if others or (len(sheet.columns) > 1 and not emg[0].heading.name):
        left_out = f" and left out {listed(others)}" if others else ""
        warnings.append(
            f"{sheet.name} does not say which columns are EMG, so MyoDrive took {listed(emg)}{left_out}; "
            "--emg, --angles and --label settle it."
        )
    return emg


def _check_emg(sheet: Sheet, emg: list[Column]) -> None:
    if not emg:
        raise InputError(f"{sheet.name} has no column that is named or looks like EMG; name the columns with --emg.")
    if len(emg) > MOST_CHANNELS:
        raise InputError(
            f"{sheet.name} has {len(emg)} EMG channels ({listed(emg)}) and the limit is {MOST_CHANNELS}; "
            "choose among them with --emg."
        )


def _steps(values: Floats) -> Floats:
    return np.diff(values[np.isfinite(values)])


def _held_share(values: Floats) -> float:
    steps = _steps(values)
    return float(np.mean(steps == 0)) if len(steps) else 1.0


def _counts(values: Floats) -> bool:
    """Whether a column goes up by one, or by a fixed step and starts again."""
    steps = _steps(values)
    if len(steps) < 4:
        return False
    step = np.median(steps)
    return bool(step > 0 and np.mean(steps == step) > 0.7 and (step == 1 or np.mean(steps < 0) > 0.002))


def _rises(values: Floats) -> bool:
    """Whether a column climbs as a clock does. Packets may share a time stamp."""
    steps = _steps(values)
    ups = np.count_nonzero(steps > 0)
    return bool(ups >= max(4, len(steps) / 500) and np.count_nonzero(steps < 0) <= ups / 20)


def _roughness(values: Floats) -> float:
    """The power of the steps over that of the signal, taken in short pieces so that drift does not count."""
    values = values[np.isfinite(values)]
    length = min(len(values), ROUGHNESS_ROWS)
    pieces = values[: len(values) // length * length].reshape(-1, length)
    pieces = pieces / (np.abs(pieces).max() or 1)
    return float(np.mean(np.diff(pieces) ** 2) / (pieces.var(axis=1).mean() or 1))
