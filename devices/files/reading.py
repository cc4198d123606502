"""The one way in for a recording, whatever wrote it."""

import os
from contextlib import suppress
from pathlib import Path

import numpy as np

from devices.files.assembly import assemble
from devices.files.c3d import read_c3d
from devices.files.limits import MOST_BYTES, check_duration, check_size
from devices.files.lines import count_lines
from devices.files.options import ReadOptions, checked_options
from devices.files.sheet import Sheet
from devices.files.text import read_text
from hmi.checks.values import refusal
from hmi.errors import InputError
from hmi.signal import Recording

NO_OPTIONS = ReadOptions()
LARGE_BYTES = 10_000_000  # a smaller text file is read in a moment
FOREIGN = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a workbook or an archive; save the sheet as CSV, or unpack the recording",
    (b"\x1f\x8b", b"7z\xbc\xaf", b"\xfd7zXZ"): "compressed; unpack it first",
    (b"MATLAB 5.0", b"MATLAB 7.3", b"\x89HDF", b"\x93NUMPY"): "a MATLAB, HDF5 or NumPy file; export it as CSV or EDF",
}


def read_recording(path: Path | str, options: ReadOptions = NO_OPTIONS) -> Recording:
    """Read delimited text, EDF, BDF or C3D. The content tells which, not the file's name.

    Lost samples become rows of NaN. What was skipped or guessed is in the recording's `warnings`;
    what cannot be read or guessed raises `InputError`.
    """
    path, options = _checked_path(path), checked_options(options)
    try:
        with np.errstate(all="ignore"):  # a damaged file can hold any number at all
            return assemble(_read_sheet(path, options), options)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; check the name and the folder.") from None
    except OSError as fault:
        raise InputError(
            f"{path} cannot be read ({fault.strerror}); check its permissions, and close any program that has it open."
        ) from None
    except MemoryError:
        raise InputError(f"{path.name} does not fit in this computer's memory; save a part of it.") from None


def _checked_path(path: Path | str) -> Path:
    with suppress(TypeError, ValueError):
        if b"\0" not in os.fsencode(path):
            return Path(path)
    raise refusal("The path", path, "a file's name, as text or a Path")


def _read_sheet(path: Path, options: ReadOptions) -> Sheet:
    size = path.stat().st_size
    if not path.is_file():
        raise InputError(f"{path} is {'a folder' if path.is_dir() else 'a device or a pipe'}; choose a recording file.")
    if not size:
        raise InputError(f"{path.name} is empty; record or export it again.")
    if size > MOST_BYTES:
        raise InputError(f"{path.name} is over {MOST_BYTES / 1e9:g} GB, which is the limit; save a part of it.")
    with path.open("rb") as file:
        head = file.read(256)
    for marks, advice in FOREIGN.items():
        if head.startswith(marks):
            raise InputError(f"{path.name} is {advice}.")
    if head.startswith(b"\xffBIOSEMI") or (head.startswith(b"0       ") and b"\n" not in head):
        from devices.files.edf import read_edf  # edfio is slow to import

        return read_edf(path, bdf=head.startswith(b"\xff"))
    if head[1:2] == b"P" and head[0] < ord(" ") and b"\0" in head:
        return read_c3d(path)
    if size > LARGE_BYTES:
        _check_ahead(path, options)
    return read_text(path)


def _check_ahead(path: Path, options: ReadOptions) -> None:
    """Counting lines is far quicker than reading them, so a file past the limits is refused at once."""
    head = read_text(path, head_only=True)
    assert head.line_numbers is not None
    rows = count_lines(path) * len(head.line_numbers) / int(head.line_numbers[-1] - head.line_numbers[0] + 1)
    check_size(path.name, len(head.columns), rows * len(head.columns))
    try:
        rate_hz = assemble(head, options).info.rate_hz
    except InputError:
        return  # the whole file may settle what its head does not
    check_duration(path.name, 0.99 * rows / rate_hz)
