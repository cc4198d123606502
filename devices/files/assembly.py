"""From a sheet of columns to a recording on a steady clock."""

import numpy as np
from numpy.typing import NDArray

from devices.files.clock import Clock, read_clock
from devices.files.labels import Meanings
from devices.files.limits import check_duration, check_size
from devices.files.options import ReadOptions
from devices.files.roles import Roles, assign_roles
from devices.files.sheet import Column, Sheet, counted, listed
from devices.quality import looks_like_envelope
from hmi.errors import InputError
from hmi.movements import UNLABELLED
from hmi.signal import Chunk, Codes, Floats, Recording, SignalInfo

NO_READING_S = 0.1  # a wrist that is truly straight stays so for longer


def assemble(sheet: Sheet, options: ReadOptions) -> Recording:
    roles = assign_roles(sheet, options)
    clock = read_clock(sheet, roles, options)
    warnings = [*sheet.warnings, *roles.warnings, *clock.warnings]
    channels = [column for column in roles.emg if _in_step(column, roles.emg[0])]
    if strays := [column for column in roles.emg if column not in channels]:
        warnings.append(f"{sheet.name}: left out {listed(strays)}, sampled at another rate; --emg chooses.")

    length = int(clock.places[-1]) + 1
    check_duration(sheet.name, length / clock.rate_hz)
    check_size(sheet.name, len(channels), length * len(channels))
    emg = np.full((length, len(channels)), np.nan)
    for index, column in enumerate(channels):
        emg[clock.places, index] = column.values[clock.rows]
    if np.isnan(emg).all():
        raise InputError(f"{sheet.name} has no values in {listed(channels)}; name the EMG columns with --emg.")
    warnings += _losses(sheet.name, channels[0], clock, emg)

    labels = _labels(sheet, roles, clock, Meanings(options.label_names), warnings)
    samples = Chunk(emg, _angles_deg(roles, clock, hold_zeros=options.angles is not None), labels)
    info = SignalInfo(clock.rate_hz, len(channels), envelope=looks_like_envelope(emg, clock.rate_hz))
    names = tuple(column.title for column in channels)
    return Recording(info, samples, sheet.name, clock.start_s, names, tuple(warnings))


def _in_step(column: Column, first: Column) -> bool:
    return column.heading.rate_hz == first.heading.rate_hz


def _losses(name: str, first: Column, clock: Clock, emg: Floats) -> list[str]:
    warnings = []
    if untimed := int(np.isfinite(first.values).sum() - np.isfinite(first.values[clock.rows]).sum()):
        warnings.append(f"{name}: skipped {counted(untimed, 'row')} with no time at the start or the end.")
    if lost := len(emg) - len(clock.places):
        gaps = np.flatnonzero(np.diff(clock.places) > 1)
        first_s = clock.start_s + (clock.places[gaps[0]] + 1) / clock.rate_hz
        warnings.append(f"{name} lacks {counted(lost, 'sample')} in {counted(len(gaps), 'gap')}, from {first_s:.3f} s.")
    if blank := int(np.isnan(emg).any(axis=1).sum()) - lost:
        warnings.append(f"{name} has {counted(blank, 'sample')} with an empty, infinite or unreadable EMG value.")
    return warnings


def _on_clock(values: NDArray, column: Column, roles: Roles, clock: Clock, blank: float) -> NDArray:
    """A column's value at each sample. One that has a rate of its own is held from reading to reading."""
    first = roles.emg[0]
    if column.heading.rate_hz and first.heading.rate_hz and not _in_step(column, first):
        readings = np.arange(len(first.values)) * column.heading.rate_hz / first.heading.rate_hz
        values = values[np.minimum(readings.astype(np.intp), len(values) - 1)]
    placed = np.full(clock.places[-1] + 1, blank, values.dtype)
    placed[clock.places] = values[clock.rows]
    return placed


def _labels(sheet: Sheet, roles: Roles, clock: Clock, meanings: Meanings, warnings: list[str]) -> Codes | None:
    if roles.label is None:
        return meanings.of_annotations(sheet.annotations, int(clock.places[-1]) + 1, clock.rate_hz)
    codes, doubts = meanings.of_column(sheet.name, roles.label)
    warnings += doubts
    return None if codes is None else _on_clock(codes, roles.label, roles, clock, UNLABELLED)


def _angles_deg(roles: Roles, clock: Clock, *, hold_zeros: bool) -> Floats | None:
    if not any(roles.angles):
        return None
    angles_deg = np.full((clock.places[-1] + 1, 2), np.nan)
    for axis, column in enumerate(roles.angles):
        if column:
            values = _on_clock(column.values, column, roles, clock, np.nan)
            angles_deg[:, axis] = _held(values, round(NO_READING_S * clock.rate_hz)) if hold_zeros else values
    return angles_deg


def _held(angles_deg: Floats, longest: int) -> Floats:
    """Sketches print 0 on rows that have no new reading, so a brief 0 takes the value before it."""
    rows = np.arange(len(angles_deg))
    read = angles_deg != 0
    previous = np.maximum.accumulate(np.where(read, rows, 0))
    following = np.minimum.accumulate(np.where(read, rows, len(rows))[::-1])[::-1]
    return np.where(following - previous <= longest + 1, angles_deg[previous], angles_deg)
