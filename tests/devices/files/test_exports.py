"""Files as real devices wrote them, and our own likenesses of their headers."""

import json

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from devices.files import ReadOptions, read_recording
from hmi.signal import labels_from_angles, runs

EXPORTS = {  # rate, channels, samples
    "arduino-with-wrist-angle-1.txt": (460, 4, 17_588),
    "arduino-with-wrist-angle-2.txt": (460, 4, 22_132),
    "biometrics-datalog.txt": (1000, 4, 13_480),
    "brainflow-cyton.csv": (250, 8, 14_507),
    "delsys-trigno.csv": (1259.259, 2, 2519),
    "delsys-trigno.edf": (1259, 2, 3777),
    "ghostly-game.c3d": (990, 2, 74_280),
    "myo-microsecond-stamps.csv": (200, 8, 403),
    "myo-torn-lines.txt": (200, 8, 12_074),
    "noraxon-first-rows.csv": (2000.4, 1, 10),
    "one-column-with-comments.txt": (1000, 1, 63_880),
    "openbci-gui.txt": (250, 8, 2500),
    "opensignals.txt": (1000, 2, 5550),
    "stroke-envelope.csv": (100, 8, 6118),
}
NOISE = np.random.default_rng(4).integers(-100, 100, (300, 8))


@pytest.mark.parametrize("name", EXPORTS)
def test_each_export_opens(name, real_data):
    timeless = name.startswith(("arduino", "myo-torn"))
    recording = read_recording(real_data / "exports" / name, ReadOptions(EXPORTS[name][0] if timeless else None))
    assert (recording.info.rate_hz, recording.info.channels, len(recording.samples)) == EXPORTS[name]
    assert recording.info.envelope == ("envelope" in name)
    assert np.isfinite(recording.samples.emg).all()


@pytest.mark.parametrize(("number", "holds"), [(1, 10), (2, 12)])
def test_the_arduino_angles_show_each_hold_unbroken(number, holds, real_data):
    path = real_data / "exports" / f"arduino-with-wrist-angle-{number}.txt"
    labels = labels_from_angles(read_recording(path, ReadOptions(460, angles="5")).samples.angles_deg)
    assert sum(labels[run.start] > 0 for run in runs(labels)) == holds


def test_opensignals_says_which_input_is_which(read):
    device = {
        "sampling rate": 500,
        "column": ["nSeq", "I1", "A1", "A2"],
        "label": ["A1", "A2"],
        "sensor": ["ECG", "EMG"],
    }
    rows = [f"{row % 16}\t0\t{one}\t{two}\t" for row, (one, two) in enumerate(NOISE[:, :2])]
    recording = read([f"# {json.dumps({'board': device})}", *rows])
    assert recording.info.rate_hz == 500
    assert_array_equal(recording.samples.emg, NOISE[:, [1]])


def test_delsys_channels_at_another_rate_are_left_out(read):
    above = [f"Label: EMG {n} Sampling frequency: {hz} Number of points: 9 Unit: V" for n, hz in ((1, 2e3), (2, 1e3))]
    rows = ["X[s],EMG 1,X[s],EMG 2", *([row / 2000, NOISE[row, 0], row / 1000, NOISE[row, 1]] for row in range(300))]
    first, second = read(above + rows), read(above + rows, emg="EMG 2")
    assert (first.info.rate_hz, first.info.channels, second.info.rate_hz) == (2000, 1, 1000)
    assert "left out column 4" in first.warnings[0]


@pytest.mark.parametrize("step", [1, -1])
def test_each_signal_keeps_its_own_time_column_when_the_columns_are_reversed(step, read):
    rows = [["X[s]", "EMG 1", "X[s]", "ACC.X 1"]]
    rows += [[row / 2000, NOISE[row, 0], row / 125, NOISE[row, 1]] for row in range(300)]
    recording = read([row[::step] for row in rows])
    assert (recording.info.rate_hz, recording.warnings) == (2000, ())


def test_biometrics_angles_are_not_emg(read):
    above = [
        "Channel 1: 'A', 300 values, engineering units: deg, extrapolated from 20 to 500 samples per second.",
        "Channel 2: 'B', 300 values, engineering units: mV, no filters.",
    ]
    recording = read([*above, *(f"{one}\t{two}" for one, two in NOISE[:, :2])])
    assert recording.info.rate_hz == 500
    assert_array_equal(recording.samples.emg, NOISE[:, [1]])


def test_brainflow_has_its_inputs_in_known_places(read):
    recording = read([[row % 256, *NOISE[row], *NOISE[row], *[0] * 5, 1.7e9 + row / 250, 0] for row in range(300)])
    assert recording.info.rate_hz == 250
    assert_array_equal(recording.samples.emg, NOISE)
