"""A session's signals as EDF+. The header names nobody."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path

import edfio
import numpy as np

from clinic.records.sessions import SessionEvent
from hmi.movements import MOVEMENTS, OTHER
from hmi.signal import Chunk, Floats, Recording, runs

STEPS = 2**16 - 1
LARGEST = 9_999_999  # the header has eight characters for each end of a range
FINEST = 1e-5


def write_edf(path: Path, recording: Recording, started: datetime, events: Sequence[tuple[int, SessionEvent]]) -> None:
    samples, rate_hz = recording.samples, recording.info.rate_hz
    per_record = round(rate_hz)
    record_s = round(per_record / rate_hz, 6)
    padding = -len(samples) % per_record
    columns = [(f"EMG {number}", "", values) for number, values in enumerate(samples.emg.T, 1)]
    if samples.angles_deg is not None:
        axes = zip(("flexion_deg", "abduction_deg"), samples.angles_deg.T, strict=True)
        columns += [(name, "deg", values) for name, values in axes if np.isfinite(values).any()]
    notes = [(span.start, span.stop - span.start, text) for span, text in _stretches(samples)]
    notes += [(sample, 0, str(event)) for sample, event in events]
    notes += [(len(samples), padding, "padding")] * bool(padding)
    edfio.Edf(
        [_signal(*column, padding, per_record / record_s) for column in columns],
        recording=edfio.Recording(startdate=started.date(), equipment_code="MyoDrive"),
        starttime=started.time(),
        data_record_duration=record_s,
        annotations=[
            edfio.EdfAnnotation(round(start / rate_hz, 6), round(length / rate_hz, 6) or None, text)
            for start, length, text in notes
        ],
    ).write(path)


def _signal(label: str, unit: str, values: Floats, padding: int, rate_hz: float) -> edfio.EdfSignal:
    """EDF has 16 bits and no blank, so a lost sample takes the median. Whole ADC counts come through exactly."""
    finite = np.isfinite(values)
    filler = np.quantile(values[finite], 0.5, method="lower") if finite.any() else 0.0
    values = np.append(np.where(finite, values, filler), np.full(padding, filler)).clip(-LARGEST, LARGEST)
    low, high = float(values.min()), float(values.max())
    if high - low <= STEPS and np.array_equal(values, values.round()):
        high = low + STEPS
    span = low, max(high, low + FINEST)
    return edfio.EdfSignal(values, rate_hz, label=label, physical_dimension=unit, physical_range=span)


def _stretches(samples: Chunk) -> Iterator[tuple[slice, str]]:
    lost = np.count_nonzero(~np.isfinite(samples.emg), axis=1) > 0
    yield from ((span, "gap") for span in runs(lost) if lost[span.start])
    words = {OTHER: "other"} | dict(enumerate(MOVEMENTS))
    for prefix, codes in (("", samples.labels), ("road: ", samples.hints)):
        if codes is not None:
            yield from ((span, prefix + words[codes[span.start]]) for span in runs(codes) if codes[span.start] in words)
