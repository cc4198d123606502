"""`patients`, `sessions`, `report`, `export` and `backup`."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from clinic.store import Store
from hmi.errors import InputError
from hmi.signal import Origin
from myodrive.cli import app
from tests.clinic.scripted import HOSTILE, drive


@pytest.fixture
def ask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*words, typed=None):
        return CliRunner().invoke(app, words, input=typed, catch_exceptions=False).stdout

    return command


def test_a_patient_is_added_prescribed_for_and_shown(ask):
    assert "No patients yet" in ask("patients")
    ask("patients", "add", "P1", "--side", "left", "--notes", "first")
    ask("patients", "edit", "P1", "--notes", "second")
    ask("patients", "prescribe", "P1", "--movements", "extension=left", "--one-muscle", "--minutes", "5")
    ask("patients", "prescribe", "P1", "--effort", "0.3", "0.9", "--rest-every", "0")
    assert json.loads(ask("patients", "--json")) == [{"id": "P1", "side": "left", "notes": "second"}]
    prescribed = json.loads(ask("patients", "show", "P1", "--json"))["prescription"]
    expected = {"commands": {"extension": "left"}, "one_muscle": True, "duration_s": 300, "rest_every_s": 0}
    assert prescribed.items() >= (expected | {"effort_band": [0.3, 0.9]}).items()
    assert "one muscle; the car cruises by itself" in ask("patients", "show", "P1")


def test_a_bad_prescription_changes_nothing(ask):
    before = ask("patients", "add", "P1")
    with pytest.raises(InputError, match="effort band"):
        ask("patients", "prescribe", "P1", "--minutes", "5", "--effort", "2", "1")
    assert ask("patients", "show", "P1") == before


def test_deleting_needs_the_id_typed_again(ask):
    ask("patients", "add", "P1")
    for typed in ("", "y\n"):
        with pytest.raises(InputError, match="Nothing was deleted"):
            ask("patients", "delete", "P1", typed=typed)
    assert json.loads(ask("patients", "delete", "P1", "--json", typed="p1\n")) == {"id": "P1", "sessions": 0}
    assert json.loads(ask("patients", "list", "--json")) == []


def test_hostile_ids_are_printed_as_they_are(ask):
    for text in HOSTILE:
        ask("patients", "add", text)
    listing = ask("patients")
    assert all(text in listing for text in HOSTILE)


def test_sessions_are_listed_reported_exported_and_backed_up(ask):
    with Store() as store:
        session, _ = drive(store, "P1", score=12), drive(store, origin=Origin.SIMULATOR, day=1)
    listed = [(each["patient"], each["seconds"], each["score"]) for each in json.loads(ask("sessions", "--json"))]
    assert listed == [(None, 40, 100), ("P1", 40, 12)]
    assert [session.id in line for line in ask("sessions", "--patient", "P1").splitlines()] == [False, True]
    ask("report", session.id, "--out", "new/page.html")
    assert "scoring 12" in Path("new/page.html").read_text(encoding="utf-8")
    ask("export", "P1", "--only", "decisions")
    assert Path(f"patient-P1/session-{session.id}/decisions.csv").is_file()
    backup = Path(json.loads(ask("backup", "--out", "safe", "--json"))["path"])
    with Store(backup.rename("safe/records.sqlite").parent) as restored:
        assert restored.sessions("P1") == [session]


def test_a_mistake_gets_one_sentence(run):
    done = run("report", "nobody")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert done.stderr.startswith("No patient or session has the ID 'nobody'")
