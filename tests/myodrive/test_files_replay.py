"""Files of every kind, all the way to decisions."""

import json
from datetime import datetime

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from clinic.export.edf import write_edf
from devices.files import read_recording, write_recording
from hmi.calibration import calibrate
from hmi.decoding.decision_csv import decision_row
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.signal import Chunk, Recording, SignalInfo


def sitting(seed):
    """Rest, flexion and extension in whole counts, which EDF holds exactly, with a dropout."""
    labels = np.repeat(np.array([0, 1, 0, 2, 0, 1, 0, 2], np.int8), 790)
    strengths = np.array([[3, 3], [60, 10], [10, 60]])[labels]
    emg = (np.random.default_rng(seed).normal(size=strengths.shape) * strengths).round()
    emg[2000:2030] = np.nan
    return Recording(SignalInfo(200.0, 2), Chunk(emg, labels=labels))


def test_a_spreadsheet_and_our_own_edf_give_the_clean_decisions(tmp_path):
    recording, profile = sitting(1), calibrate(sitting(0))
    write_recording(tmp_path / "clean.csv", recording)
    continental = (tmp_path / "clean.csv").read_text().upper().translate(str.maketrans(",.", ";,"))
    (tmp_path / "excel.csv").write_text(f"Sitzung\n\n{continental}", encoding="utf-16")
    write_edf(tmp_path / "export.edf", recording, datetime(2025, 1, 1), [])

    def decisions(recording):
        return [decision_row(decision) for decision in replay(recording, profile, Adapt.SUPERVISED).decisions]

    expected = decisions(recording)
    assert {"forward", "backward", "stop"} == {row[2] for row in expected}
    for name in ("clean.csv", "excel.csv", "export.edf"):
        again = read_recording(tmp_path / name)
        assert_array_equal(again.samples.emg, recording.samples.emg)
        assert decisions(again) == expected


def test_real_wrist_angles_calibrate_and_teach(real_data, run):
    first, second = (real_data / "exports" / f"arduino-with-wrist-angle-{number}.txt" for number in (1, 2))
    flags = ("--adapt", "supervised", "--rate", 460, "--emg", "1-4", "--angles", 5, "--json")
    result = json.loads(run("replay", second, "--calibration", first, *flags).stdout)
    assert result["samples_learned"] > 0
    assert result["seconds"] == pytest.approx(48.1, abs=0.1)
