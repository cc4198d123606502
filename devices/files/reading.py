"""The one way in for a recording."""

from pathlib import Path

import numpy as np

from devices.files.options import ReadOptions
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, OTHER, UNLABELLED
from hmi.signal import Chunk, Recording, SignalInfo

NO_OPTIONS = ReadOptions()


def read_recording(path: Path | str, options: ReadOptions = NO_OPTIONS) -> Recording:
    """Read a recording in the project's format."""
    path = Path(path)
    try:
        header, *lines = path.read_text(encoding="utf-8-sig").splitlines()
        names = header.split(",")
        codes = {movement.value: movement.code for movement in MOVEMENTS} | {"": UNLABELLED}
        converters = {names.index("label"): lambda word: codes.get(word, OTHER)} if "label" in names else None
        table = np.loadtxt(lines, delimiter=",", converters=converters, ndmin=2)
    except (OSError, ValueError) as fault:
        raise InputError(f"{path.name} cannot be read as a recording; check the path and the file.") from fault
    emg = [index for index, name in enumerate(names) if name.startswith("emg_")]
    angles = [names.index(name) for name in ("flexion_deg", "abduction_deg") if name in names]
    rate_hz = options.rate_hz or round((len(table) - 1) / float(table[-1, 0] - table[0, 0]), 2)
    samples = Chunk(
        np.ascontiguousarray(table[:, emg]),
        table[:, angles] if len(angles) == 2 else None,
        table[:, names.index("label")].astype(np.int8) if "label" in names else None,
    )
    channel_names = tuple(names[index] for index in emg)
    return Recording(SignalInfo(rate_hz, len(emg)), samples, path.name, float(table[0, 0]), channel_names)
