"""No flag, and no way of ending a drive, throws a patient's learning away."""

import json
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from typer.testing import CliRunner

from clinic.store import Store
from devices.files import write_recording
from hmi.modes import Preset
from hmi.signal import Origin
from myodrive.cli import app
from tests.hmi.arm import ROUND, arm, with_samples
from tests.hmi.learning.test_learner import POSES_DEG


def command(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


def play(*words, seconds=20):
    return command("play", "--headless", "--json", "--patient", "P1", "--seed", 1, "--seconds", seconds, *words)


def saved(origin=Origin.SIMULATOR):
    with Store() as store:
        return store.profiles.current("P1", origin)


def began_with():
    with Store() as store:
        return store.log(store.sessions()[0].id).profile()


@pytest.fixture
def files(tmp_path):
    for name, seed in (("taught", 0), ("other", 1), ("played", 2)):
        write_recording(tmp_path / f"{name}.csv", arm(ROUND, seed=seed))
    return tmp_path


def test_another_preset_is_for_that_drive_and_learns_apart():
    play("--autopilot")
    own = saved()
    done = play("--autopilot", "--preset", "paper", seconds=40)
    assert json.loads(done.stdout)["preset"] == "paper" and "keeps their own profile" in done.stderr
    assert saved().to_bytes() == own.to_bytes() and len(own.recent) > 0
    play("--autopilot", "--preset", "paper", seconds=1)
    assert began_with().settings.preset is Preset.PAPER and len(began_with().recent) > 0
    assert json.loads(play("--autopilot", seconds=1).stdout)["preset"] == "default"


def test_a_drive_on_another_preset_is_listed_once_and_not_offered_to_the_therapist():
    play("--autopilot", seconds=1)
    play("--autopilot", "--preset", "paper", seconds=1)
    with Store() as store:
        assert [each.reason for each in store.profiles.earlier("P1")].count("preset") == 1
        assert "preset" not in [each.reason for each in store.profiles.once_in_use("P1", Origin.SIMULATOR)]


def test_a_patient_who_is_on_paper_is_told_so_and_can_be_brought_back():
    play("--autopilot", "--preset", "paper", seconds=1)
    assert "is on the paper preset" in play("--autopilot", seconds=1).stderr
    play("--autopilot", "--preset", "default", seconds=1)
    assert saved().settings.preset is Preset.DEFAULT


def test_an_exported_profile_is_not_passed_over_for_one_that_has_learned_less(files):
    play("--source", files / "played.csv", "--calibration", files / "taught.csv")
    learned = len(saved(Origin.FILE).recent)
    command("export", "P1", "--out", files, "--only", "setup")
    command("patients", "calibrations", "P1", "--go-back", 1)
    play("--source", files / "played.csv", "--calibration", files / "patient-P1" / "file.profile", seconds=1)
    assert len(began_with().recent) == learned > 0


@pytest.mark.parametrize("exported", [False, True])
def test_the_same_calibration_again_carries_on_from_what_was_learned(files, exported):
    flags = ["--source", files / "played.csv", "--calibration", files / "taught.csv"]
    if exported:
        play(*flags, seconds=10)
        command("export", "P1", "--out", files, "--only", "setup")
        command("patients", "delete", "P1", "--yes")
        flags[-1] = files / "patient-P1" / "file.profile"
    play(*flags)
    learned = saved(Origin.FILE).recent
    said = play(*flags).stderr
    assert "carries on" in said and "takes the place" not in said
    assert (
        np.array_equal(began_with().recent.values, learned.values) and len(saved(Origin.FILE).recent) > len(learned) > 0
    )


def test_another_calibration_says_that_it_takes_over_and_there_is_a_way_back(files):
    play("--source", files / "played.csv", "--calibration", files / "taught.csv")
    before = saved(Origin.FILE)
    assert "takes the place" in play("--source", files / "played.csv", "--calibration", files / "other.csv").stderr
    [kept] = [
        each
        for each in json.loads(command("patients", "calibrations", "P1", "--json").stdout)
        if each["reason"] == "calibration"
    ]
    assert kept["holds"] == f"4 movements, {len(before.recent)} samples learned"
    command("patients", "calibrations", "P1", "--go-back", kept["number"])
    assert saved(Origin.FILE).to_bytes() == before.to_bytes()


def test_an_export_has_the_calibration_as_a_recording(files):
    play("--source", files / "played.csv", "--calibration", files / "taught.csv", seconds=1)
    command("export", "P1", "--out", files, "--only", "setup")
    assert (files / "patient-P1" / "file-calibration.csv").read_text() == (files / "taught.csv").read_text()


def test_a_goniometer_with_one_axis_is_warned_of(files):
    played = arm(ROUND, seed=2)
    write_recording(
        files / "bent.csv", with_samples(played, labels=None, angles_deg=POSES_DEG[played.samples.labels] * [1, np.nan])
    )
    flags = ["--calibration", files / "taught.csv"]
    for done in (
        play("--source", files / "bent.csv", *flags),
        command("replay", files / "bent.csv", *flags, "--adapt", "supervised"),
    ):
        assert "cannot tell abduction or adduction from rest" in done.stderr
    assert "learned as rest" in command("replay", files / "played.csv", "--calibration", files / "bent.csv").stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without telling it")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_drive_that_is_told_to_stop_keeps_what_it_learned(name):
    words = ["-m", "myodrive", "play", "--headless", "--autopilot", "--patient", "P1", "--seconds", "7000"]
    with Store() as store, subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE, text=True) as game:
        while game.poll() is None and not any(each.seconds > 30 for each in store.sessions()):
            time.sleep(0.05)
        game.send_signal(getattr(signal, name))
        assert "Traceback" not in game.communicate(timeout=60)[1]
        assert [each.state for each in store.sessions()] == ["interrupted"] and game.returncode != 0
    assert len(saved().recent) > 30
