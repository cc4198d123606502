import json
import signal
import subprocess
import sys

import numpy as np
import pytest
from typer.testing import CliRunner

from devices.files import read_recording
from hmi.errors import InputError
from hmi.movements import Movement
from myodrive.cli import app
from myodrive.commands import devices
from tests.devices.hardware.emulators import ChordsBoard, SpikerShield

pytestmark = pytest.mark.usefixtures("hurry")


def myodrive(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


def test_with_nothing_plugged_in_the_list_points_to_the_simulator():
    assert "--source sim" in myodrive("devices").stdout
    assert all(entry["source"] == "myo:bluetooth" for entry in json.loads(myodrive("devices", "--json").stdout))


def test_a_check_names_the_dead_channel(tmp_path, counts, monkeypatch):
    monkeypatch.setattr(devices, "CHECK_S", 0.5)
    counts[:, 1] = 0
    with SpikerShield(tmp_path / "tty", counts, 5000) as board:
        result = json.loads(myodrive("devices", f"serial:{board.path},channels=2", "--json").stdout)
    assert (result["rate_hz"], result["verdicts"], result["envelope"]) == (5000, ["good", "flat"], False)
    assert result["advice"][0].startswith("Channel 2")


def test_a_recording_reads_back_with_its_cues(tmp_path, counts):
    file = tmp_path / "cued.csv"
    with ChordsBoard(tmp_path / "tty", counts, 500) as board:
        source = f"serial:{board.path},off=3-6,baud=230400"
        ran = myodrive(
            "record", file, "--source", source, "--movements", "Extension", "--hold", 0.5, "--rest", 0.5, "--json"
        )
    assert json.loads(ran.stdout) == {
        "file": str(file),
        "rate_hz": 500,
        "channels": 2,
        "samples": 500,
        "complete": True,
    }
    assert "Bend your wrist back" in ran.stderr
    samples = read_recording(file).samples
    assert samples.labels.tolist() == [Movement.REST.code] * 250 + [Movement.EXTENSION.code] * 250
    assert samples.emg.astype(int).tobytes() in np.tile(counts[:, :2], (2, 1)).tobytes()


def test_an_interrupted_recording_keeps_what_there_is(tmp_path):
    file = tmp_path / "short.csv"
    words = [sys.executable, "-m", "myodrive", "record", file, "--source", "sim", "--rest", "0.5", "--hold", "100"]
    # A test run in the background ignores SIGINT, and its children would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        signal.signal(signal.SIGINT, before)
        next(line for line in process.stderr if line.startswith("2/8"))
        process.send_signal(signal.SIGINT)
        assert "Stopped before the last cue" in process.stderr.read()
    assert process.returncode == 0 and read_recording(file).seconds >= 0.5


@pytest.mark.parametrize(
    ("name", "flags", "advice"),
    [
        ("kept.csv", [], "already exists"),
        ("absent/new.csv", [], "cannot be written"),
        ("new.csv", ["--movements", "fist"], "'fist' is no movement"),
        ("new.csv", ["--hold", "nan"], "cannot last"),
        ("new.csv", ["--repetitions", "0"], "0 times"),
    ],
)
def test_a_mistake_is_caught_before_the_patient_does_any_work(tmp_path, name, flags, advice):
    (tmp_path / "kept.csv").write_text("yesterday")
    with pytest.raises(InputError, match=advice):
        myodrive("record", tmp_path / name, "--source", "sim", *flags)
    assert [path.read_text() for path in tmp_path.glob("*.csv")] == ["yesterday"]
