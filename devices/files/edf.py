"""EDF, EDF+ and BDF. The patient and recording fields of the header are never looked at."""

import warnings
from pathlib import Path

import edfio
import numpy as np

from devices.files.limits import check_duration, check_size
from devices.files.names import Heading
from devices.files.sheet import Annotation, Column, Sheet
from hmi.errors import InputError


def read_edf(path: Path, *, bdf: bool) -> Sheet:
    try:
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            return _sheet(path, bdf, complaints)
    except (InputError, OSError, MemoryError):
        raise
    except Exception:  # edfio fails in many ways on a damaged header, and its messages quote the header
        raise InputError(f"{path.name} is a damaged {'BDF' if bdf else 'EDF'} file; export or copy it again.") from None


def _sheet(path: Path, bdf: bool, complaints: list[warnings.WarningMessage]) -> Sheet:
    name = path.name
    check_size(name, 0, path.stat().st_size / (3 if bdf else 2))
    file = edfio.read_bdf(path, header_encoding="latin-1") if bdf else edfio.read_edf(path, header_encoding="latin-1")
    cut_short = bool(complaints)
    check_size(name, len(file.signals))
    check_duration(name, file.duration)
    if not file.signals or not file.num_data_records:
        raise InputError(f"{name} holds no samples; export the recording again with its signals.")
    if file.reserved.endswith("+D") and not file.is_continuous:
        raise InputError(f"{name} was paused and resumed (EDF+D); export it as a continuous recording.")
    columns = tuple(
        Column(
            number,
            Heading(signal.label, signal.physical_dimension, signal.transducer_type, signal.sampling_frequency),
            np.array(signal.data, float),
        )
        for number, signal in enumerate(file.signals, 1)
    )
    annotations = tuple(Annotation(note.onset, note.duration, note.text) for note in file.annotations)
    notes = (f"{name} is not as long as its header says; what it holds was read.",) if cut_short else ()
    return Sheet(name, columns, annotations, warnings=notes)
