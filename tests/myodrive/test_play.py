import json
import os
import sys
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from clinic.store import Store
from devices.files import write_recording
from devices.simulator.forearm import Forearm
from hmi.errors import InputError
from hmi.movements import Command, Movement
from hmi.signal import Chunk, Origin
from myodrive.cli import app
from tests.hmi.arm import ROUND, arm


def play(*words):
    words = ["play", "--headless", "--json", "--seed", "1", *map(str, words)]
    return json.loads(CliRunner().invoke(app, words, catch_exceptions=False).stdout)


@pytest.fixture
def labelled(tmp_path):
    write_recording(path := tmp_path / "arm.csv", Forearm(2).calibration())
    return path


def test_the_autopilot_scores_and_does_the_same_again():
    first, second = (play("--autopilot", "--seconds", 30) for _ in range(2))
    assert first == second
    assert first["score"] > 0 and (first["seconds"], first["adapt"]) == (30, "supervised")


def test_a_patient_keeps_their_prescription_and_profile():
    play(
        "--autopilot",
        "--seconds",
        5,
        "--patient",
        "P1",
        "--movements",
        "extension=left",
        "--source",
        "sim,goniometer=no",
    )
    assert play("--autopilot", "--seconds", 5, "--patient", "p1")["score"] > 10
    with Store() as store:
        prescription = store.prescription("P1")
        assert (prescription.commands, prescription.duration_s) == ({Movement.EXTENSION: Command.LEFT}, 600)
        assert store.profiles.current("P1", Origin.SIMULATOR) and not store.profiles.current("P1", Origin.DEVICE)
        assert [store.log(each.id).setup.adapt for each in store.sessions("P1")] == ["supervised", "road"]


def test_a_file_plays_to_its_end(labelled):
    assert play("--source", labelled, "--calibration", labelled, "--adapt", "off")["seconds"] == 40


def test_a_file_with_no_calibration_needs_labels_to_make_its_own(labelled):
    result = play("--source", labelled)
    assert result["seconds"] == 40 and result["score"] + 10 * result["collisions"] > 0
    recording = Forearm(2).calibration()
    write_recording(labelled, replace(recording, samples=Chunk(recording.samples.emg)))
    with pytest.raises(InputError, match="give --calibration FILE"):
        play("--source", labelled)


def test_an_exported_profile_calibrates(labelled, tmp_path):
    play("--source", labelled, "--seconds", 2, "--patient", "P1", "--preset", "paper")
    words = ["export", "P1", "--out", str(tmp_path), "--only", "setup", "--json"]
    [profile] = json.loads(CliRunner().invoke(app, words, catch_exceptions=False).stdout)["profiles"]
    assert play("--source", labelled, "--seconds", 2, "--calibration", profile)["preset"] == "paper"
    with pytest.raises(InputError, match="not for one-muscle play"):
        play("--calibration", profile, "--one-muscle")
    with pytest.raises(InputError, match="give --calibration a recording"):
        play("--forearm", labelled, "--calibration", profile)


def test_with_nobody_driving_the_arm_rests_for_a_short_while():
    result = play()
    assert (result["seconds"], result["score"]) == (30, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_says_so_before_it_calibrates(run):
    unseen = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "SDL" not in name}
    done = run("play", "--calibration", "not-looked-for.csv", env=unseen)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "--headless" in done.stderr


def test_a_recording_makes_a_virtual_patient(labelled):
    result = play("--forearm", labelled, "--autopilot", "--seconds", 10)
    assert result["score"] > 0 and result["adapt"] == "road"


def test_a_real_session_drives_the_car(real_data):
    session, calibration = (real_data / "examples" / f"armband-{name}.csv" for name in ("session", "calibration"))
    result = play("--source", session, "--calibration", calibration, "--seconds", 60)
    assert result["adapt"] == "unsupervised" and result["score"] + 10 * result["collisions"] > 0


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["--seconds", "nan"], "--seconds from 1"),
        (["--movements", "wave=left"], "extension=forward"),
        (["--movements", "flexion=left,flexion=right"], "twice"),
        (["--movements", "flexion=left,extension=right", "--one-muscle"], "one movement"),
        (["--driver", "asleep"], "willing, still"),
        (["--source", "sim,course=cured"], "improving"),
        (["--fault", "rain"], "hum@20-35"),
        (["--source", "sim,channels=99"], "from 1 to 16"),
        (["--source", "sim,colour=red"], "weakness"),
        (["--source", "myo", "--autopilot"], "virtual arm"),
        (["--source", "missing.csv"], "missing.csv"),
        (["--source", "usb:1"], "serial:PORT"),
        (["--source", "sim,channels=8", "--calibration", "FILE"], "channels"),
        (["--forearm", "FILE", "--fault", "tire"], "cannot tire"),
    ],
)
def test_a_mistake_gets_advice_and_stores_nothing(words, advice, labelled):
    with pytest.raises(InputError, match=advice):
        play("--patient", "new", *(labelled if word == "FILE" else word for word in words))
    with Store() as store:
        assert store.sessions() == store.patients() == []


def test_only_the_willing_driver_earns():
    earned = {kind: play("--driver", kind, "--seconds", 30)["earned"] for kind in ("willing", "still", "flexion")}
    assert earned["willing"] >= 30 and (earned["still"], earned["flexion"]) == (0, 0)


def test_a_calibration_of_noise_starts_no_drive_and_saves_nothing(tmp_path):
    write_recording(noise := tmp_path / "noise.csv", arm(ROUND * 2, effort=0))
    for more in ((), ("--one-muscle",)):
        with pytest.raises(InputError, match="no better than noise"):
            play("--source", noise, "--calibration", noise, "--patient", "P1", *more)
    with Store() as store:
        assert (store.patients(), store.sessions()) == ([], [])


def test_a_drive_that_outlasts_its_file_says_that_it_ended_early(labelled):
    assert [play("--source", labelled, *more)["ended_early"] for more in ((), ("--seconds", 90))] == [False, True]
    with Store() as store:
        assert [session.outcome for session in store.sessions()] == ["ended early", "finished"]
