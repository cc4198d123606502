"""The commands that write, slipped up in every ordinary way."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from clinic.store import Store
from clinic.store.database import Database
from devices.files import read_recording, write_recording
from devices.simulator.forearm import Forearm
from game.preferences import Preferences
from hmi.errors import InputError
from myodrive.cli import app
from tests.clinic.scripted import drive
from tests.hmi.arm import arm

WRITERS = {
    "decisions.csv": ("replay", "arm.csv", "--calibration", "arm.csv", "--decisions"),
    "study.html": ("study", "--patients", "1", "--seconds", "5", "--adapt", "off", "--jobs", "1", "--out"),
    "shot.png": ("play", "--headless", "--autopilot", "--seconds", "1", "--screenshot"),
    "report.html": ("report", "P1", "--out"),
    "backup.sqlite": ("backup", "--out"),
    "P1.myopack": ("patients", "pack", "P1", "--out"),
    "plot.svg": ("screen", "arm.csv", "--detector", "rms", "--plot"),
}
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")


def command(*words, typed=None):
    return CliRunner().invoke(app, list(map(str, words)), input=typed, catch_exceptions=False).stdout


@pytest.fixture
def clinic(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_recording("arm.csv", arm((0, 1) * 4, channels=2, hold_s=2.5))
    with Store() as store:
        store.ensure_patient("P1")


@pytest.mark.parametrize("name", WRITERS)
def test_a_command_replaces_its_own_output_and_nothing_else(clinic, home, name):
    command("backup", "--out", "safe.sqlite")
    Path(letter := f"letter{Path(name).suffix}").write_text("Dear Dr Okafor")
    others = [
        home / "records.sqlite",
        Path("arm.csv"),
        Path(letter),
        *([] if "backup" in name else [Path("safe.sqlite")]),
    ]
    for path in others:
        before = path.read_bytes()
        with pytest.raises(InputError):
            command(*WRITERS[name], path)
        assert path.read_bytes() == before
    for _ in range(2):
        command(*WRITERS[name], name)
    assert sys.platform == "win32" or Path(name).stat().st_mode & 0o077 == 0
    assert {path.name for path in Path().iterdir()} == {"home", "arm.csv", "safe.sqlite", letter, name}


def test_an_export_can_be_written_over_itself(clinic, old_records):
    first, second = (json.loads(command("export", "P017", "--json")) for _ in range(2))
    assert first == second and first["damaged"] == [] and len(list(Path(first["path"]).rglob("*.edf"))) == 2


@pytest.fixture
def old_records(clinic):
    command("restore", Path(__file__).parent.parent / "releases/1/home/records.sqlite", "--yes")


def test_restore_asks_first_and_lists_what_it_set_aside(clinic):
    command("backup", "--out", "b.sqlite")
    command("patients", "add", "P2")
    with pytest.raises(InputError, match="Nothing was restored"):
        command("restore", "b.sqlite", typed="\n")
    set_aside = json.loads(command("restore", "b.sqlite", "--json", typed="yes\n"))["set_aside"]
    assert [each["id"] for each in json.loads(command("patients", "--json"))] == ["P1"]
    assert [each["path"] for each in json.loads(command("restore", "--json"))] == [set_aside]


def test_restore_takes_a_partly_damaged_backup_only_when_told_to(clinic):
    command("backup", "--out", "b.sqlite")
    Path("b.sqlite").write_bytes(Path("b.sqlite").read_bytes().replace(b"forward", b"forwerd"))
    with pytest.raises(InputError, match="has damage in the prescription of P1"):
        command("restore", "b.sqlite", "--yes")
    assert "Restored 1 patient" in command("restore", "b.sqlite", "--yes", "--damaged")


def test_a_pack_goes_home_by_the_command_line(clinic, tmp_path, monkeypatch):
    with Store() as store:
        session = drive(store, "P1")
    path = json.loads(command("patients", "pack", "p1", "--json"))["path"]
    monkeypatch.setenv("MYODRIVE_HOME", str(tmp_path / "house"))
    assert json.loads(command("patients", "unpack", path, "--home", "--json"))["added"] == [session.id]
    assert Preferences.load(tmp_path / "house" / "preferences.json").home_patient == "P1"
    for words, advice in (
        (("restore", path), "one patient's pack"),
        (("patients", "unpack", "arm.csv"), "not a patient"),
    ):
        with pytest.raises(InputError, match=advice):
            command(*words)


@posix
@pytest.mark.parametrize("ending", ["SIGTERM", "a closed terminal"])
def test_record_keeps_what_it_has_when_told_to_stop(tmp_path, ending):
    ours, theirs = os.openpty()
    words = [sys.executable, "-m", "myodrive", "record", tmp_path / "r.csv", "--source", "sim", "--rest", "0.5"]
    with subprocess.Popen(words, stdout=theirs, stderr=theirs) as recorder:
        os.close(theirs)
        said = b""
        while b"2/" not in said:
            said += os.read(ours, 999)
        if ending == "SIGTERM":
            recorder.terminate()
            recorder.wait()
        os.close(ours)
        recorder.send_signal(signal.SIGHUP)
    assert read_recording(tmp_path / "r.csv").seconds >= 0.5
    assert (tmp_path / "r.csv").stat().st_mode & 0o077 == 0


def test_a_recording_outlives_the_disk_that_it_was_meant_for(tmp_path, home, monkeypatch):
    def lose_the_stick(sitting, *_):
        sitting.feed(Forearm(1).take(500))
        (tmp_path / "stick").rmdir()
        (tmp_path / "stick").touch()

    (tmp_path / "stick").mkdir()
    monkeypatch.setattr("myodrive.commands.record._conduct", lose_the_stick)
    with pytest.raises(InputError, match=r"cannot be written.*safe in .*rescued"):
        command("record", tmp_path / "stick" / "r.csv", "--source", "sim")
    assert len(read_recording(home / "rescued" / "r.csv").samples) == 500


def test_a_headless_drive_ends_when_the_disk_fills(monkeypatch):
    opened = Database._open

    def open_nearly_full(database, how):
        opened(database, how)
        [(pages,)] = database.rows("PRAGMA page_count")
        database.rows(f"PRAGMA max_page_count = {pages + 150}")

    monkeypatch.setattr(Database, "_open", open_nearly_full)
    with pytest.raises(InputError, match=r"ended early.*is full"):
        command("play", "--headless", "--autopilot", "--seconds", "7000")
    with Store() as store:
        assert [each.state for each in store.sessions()] == ["interrupted"]
