"""The project's recording format, written so that it reads back to the same bits."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hmi.movements import MOVEMENTS, OTHER, UNLABELLED
from hmi.signal import Floats, Recording

BLOCK_ROWS = 10_000
LABEL_WORDS = {movement.code: movement.value for movement in MOVEMENTS} | {UNLABELLED: "", OTHER: "other"}


def write_recording(path: Path | str, recording: Recording) -> None:
    """Samples, labels and angles, as CSV."""
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        file.writelines(_text(recording))


def _text(recording: Recording) -> Iterator[str]:
    samples = recording.samples
    names = ["time_s", *(f"emg_{number}" for number in range(1, recording.info.channels + 1))]
    names += [] if samples.labels is None else ["label"]
    names += [] if samples.angles_deg is None else ["flexion_deg", "abduction_deg"]
    yield ",".join(names) + "\n"
    for first in range(0, len(samples), BLOCK_ROWS):
        block = samples[first : first + BLOCK_ROWS]
        times_s = recording.start_s + np.arange(first, first + len(block)) / recording.info.rate_hz
        columns = [_cells(times_s.round(9)), *map(_cells, block.emg.T)]
        if block.labels is not None:
            columns.append([LABEL_WORDS[code] for code in block.labels.tolist()])
        if block.angles_deg is not None:
            columns.extend(map(_cells, block.angles_deg.T))
        yield "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))


def _cells(values: Floats) -> list[str]:
    """The shortest text that reads back to each value."""
    return [repr(value).removesuffix(".0") for value in values.tolist()]
