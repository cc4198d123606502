"""One damaged item is named, and the rest goes on working."""

import re
import subprocess
import sys
import zlib

import pytest

from clinic.export.folders import export
from clinic.records.prescription import Prescription
from clinic.reports import write_report
from clinic.store import Store, blocks
from devices.files import write_recording
from hmi.errors import InputError
from hmi.signal import Origin
from tests.clinic.scripted import Sealed, drive
from tests.clinic.store.test_database import sql
from tests.conftest import ROOT

FIRST, SECOND = "20260302-141500", "20260303-141500"


@pytest.fixture
def records(home):
    with Store() as store:
        drive(store, "P1", score=77), drive(store, "P1", day=1), drive(store, "P2", day=2)
        store.prescribe("P1", Prescription(duration_s=654))
    return home


def change_a_byte(home, old, new):
    """On the disk, behind SQLite's back."""
    path = home / "records.sqlite"
    with Store() as store:
        store.database.scrub()  # so that no stale copy of the row is hit instead
    content = path.read_bytes()
    assert old in content
    path.write_bytes(content.replace(old, new, 1))


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("UPDATE patients SET prescription = replace(prescription, '{', '[')", "The prescription of P1"),
        ("UPDATE patients SET side = 'lefx'", "The side or the notes of P1"),
        ("UPDATE summaries SET summary = replace(summary, ':', ';')", f"The summary of session {FIRST}"),
        ("UPDATE sessions SET state = 'finishud' WHERE key = 1", f"The state of session {FIRST}"),
        ("UPDATE sessions SET started = 'never' WHERE key = 1", f"Session {FIRST}"),
        ("UPDATE setups SET setup = '' WHERE session = 1", f"The record of session {FIRST}"),
        ("UPDATE blocks SET emg = x'00' WHERE session = 1", f"The signal of session {FIRST}"),
        ("INSERT INTO profiles VALUES (1, 'device', x'00')", "The device calibration of P1"),
    ],
)
def test_it_is_named_and_blocks_neither_export_nor_deletion(records, tmp_path, statement, named):
    sql(records, statement)
    with Store() as store:
        folder = export(store, "P1", tmp_path, write_recording)
        assert any(warning.startswith(f"{named} is damaged") for warning in store.warnings), store.warnings
        assert (folder / f"session-{SECOND}" / "recording.csv").is_file()
        assert SECOND in (folder / "sessions.csv").read_text("utf-8")
        store.delete_patient("P1")
        assert [each.patient for each in store.sessions()] == ["P2"]


def test_a_believable_change_to_a_prescription_is_never_driven_on(records):
    change_a_byte(records, b'"duration_s": 654', b'"duration_s": 954')
    with Store() as store:
        with pytest.raises(InputError, match="The prescription of P1 is damaged"):
            store.prescription("P1")
        store.prescribe("P1", store.prescription_or_last("P1"))
        assert store.prescription("P1").duration_s == 60  # as last driven
    with Store() as store:
        assert not store.warnings


def test_nor_does_it_block_deletion(records):
    change_a_byte(records, b'"duration_s": 654', b'"duration_s": 954')
    with Store() as store:
        store.delete_patient("P1")
        assert [patient.id for patient in store.patients()] == ["P2"]


def test_a_changed_summary_is_worked_out_again(records):
    change_a_byte(records, b'"repetitions": 5', b'"repetitions": 9')
    for warnings in (1, 0):
        with Store() as store:
            assert [summary.repetitions for who in ("P1", "P2") for _, summary in store.history(who)] == [5, 5, 5]
            assert len(store.warnings) == warnings


def test_a_report_says_what_it_lacks_and_names_nobody_else(records, tmp_path):
    sql(records, "UPDATE patients SET prescription = ''")
    with Store() as store:
        store.profiles.save("P1", Origin.DEVICE, Sealed())
        store.prescription_or_last("P2")
        page = write_report(store, "P1", tmp_path).read_text("utf-8")
    assert "The prescription of P1 is damaged" in page and "of P2" not in page


def test_a_block_cannot_swell_without_end(monkeypatch):
    monkeypatch.setattr(blocks, "MOST_BYTES", 8000)
    with pytest.raises(InputError, match="damaged"):
        blocks.unpack(zlib.compress(bytes(16_000)), blocks.SAMPLE)


def benchmark(name, *flags):
    words = [sys.executable, ROOT / "benchmarks" / name, *map(str, flags)]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="it caps memory as Linux does")
def test_random_damage_gives_a_message_or_the_right_answer():
    printed = benchmark("records_damage.py", "--trials", 6, "--first", 1, "--reports", 99)
    assert re.findall(r"Bytes of .* (\d+) changed", printed) == ["0", "0"]


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_kill_during_backup_restore_unpack_or_migration_loses_nothing():
    assert benchmark("records_kill.py", "--kills", 2, "--no-driving").count("None was lost") == 4
