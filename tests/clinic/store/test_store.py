import os
import sqlite3
import sys
from contextlib import closing

import numpy as np
import pytest

from clinic.backups.backing_up import back_up
from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.records.sessions import Bests, SessionState
from clinic.screening import ChannelResult, Screening, Verdict
from clinic.store import Store
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.signal import Origin
from tests.clinic.scripted import Script, Sealed, drive


def all_bytes(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


def test_sessions_are_listed_newest_first_with_ids_of_their_own(store):
    made = [drive(store, "P1"), drive(store, "P2"), drive(store), drive(store, "P1", day=1)]
    assert [each.id for each in made] == [
        "20260302-141500",
        "20260302-141500-2",
        "20260302-141500-3",
        "20260303-141500",
    ]
    assert store.sessions() == made[::-1]
    assert store.sessions("p1") == [made[3], made[0]]
    assert [session for session, _ in store.history(None)] == [made[2]]
    assert (store.find("P2"), store.find(made[1].id)) == (Patient("P2"), made[1])


@pytest.mark.parametrize(
    "ask", [Store.find, Store.patient, Store.sessions, Store.session, Store.log, Store.delete_patient]
)
def test_an_unknown_id_gets_advice(store, ask):
    with pytest.raises(InputError, match="myodrive"):
        ask(store, "nobody")


def test_bests_are_of_one_patient_one_kind_of_source_and_one_exercise(store):
    drive(store, "P1", holds=6, score=50)
    drive(store, "P1", holds=3, score=80)
    drive(store, "P1", Origin.SIMULATOR, holds=9)
    drive(store, "P2", holds=9)
    drive(store, "P1", holds=9, duration_s=120)
    drive(store, "P1", holds=9, selective=True)
    assert store.bests("P1", Origin.DEVICE, Prescription(duration_s=60)) == Bests(60, 6, 6)
    assert store.bests("P1", Origin.DEVICE, Prescription(duration_s=60, hold_s=4)) is None


def test_a_voided_session_is_kept_and_loses_its_best_until_it_is_counted_again(store):
    _, lucky = drive(store, "P1", holds=3), drive(store, "P1", holds=9)
    for voided, earned in ((True, 30), (False, 90)):
        store.notes.set_voided(lucky.id, voided)
        assert store.bests("P1", Origin.DEVICE, Prescription(duration_s=60)).earned == earned
        assert (store.session(lucky.id).counts, store.summary(lucky.id).earned) == (not voided, 90)


def test_reach_tests_come_back_in_order(store):
    results = [ReachResult(1, 1, 1, bits, protocol, (Movement.FLEXION,)) for bits, protocol in ((9, 1), (2, 2), (1, 2))]
    for result in results:
        store.assessments.save_reach_test(None, Origin.DEVICE, result)
    assert [test.result for test in store.assessments.reach_tests(None)] == results


def test_the_latest_screening_is_kept_for_each_origin(store):
    store.add_patient(Patient("P1"))
    for origin, trials in ((Origin.DEVICE, 1), (Origin.DEVICE, 2), (Origin.SIMULATOR, 3)):
        store.assessments.save_screening("P1", origin, Screening((ChannelResult(0, Verdict.CANNOT_TELL),), trials))
    assert store.assessments.screening("P1", Origin.DEVICE).trials == 2
    assert store.assessments.screening("P1", Origin.FILE) is None


def test_a_rating_is_optional_and_bounded(store):
    session = drive(store)
    assert session.rating is None
    store.rate(session.id, 0)
    with pytest.raises(InputError, match="0 to 10"):
        store.rate(session.id, 11)
    assert store.session(session.id).rating == 0


def test_deleting_a_patient_takes_their_bytes_off_the_disk(store, home):
    random = np.random.default_rng(0)
    for number in random.permutation(120):  # enough that rows move between pages
        store.add_patient(Patient(f"Secret{number:03}", notes=f"Secret{number:03} " * random.integers(40)))
    doomed, kept = drive(store, "Secret007", source="Secret007.csv"), drive(store, "Secret008", day=1)
    store.profiles.save("Secret007", Origin.DEVICE, Sealed(b"Secret007" * 2000))
    with closing(sqlite3.connect(home / "records.sqlite")) as connection:
        signals = [emg for (emg,) in connection.execute("SELECT emg FROM blocks WHERE session = 1")]
    pieces = [emg[-64:] for emg in signals]
    assert any(piece in all_bytes(home) for piece in pieces)

    store.delete_patient("Secret007")

    left = all_bytes(home)
    assert b"secret007" not in left.lower()
    assert doomed.id.encode() not in left
    assert not any(piece in left for piece in pieces)
    assert store.sessions() == [kept]
    assert store.log(kept.id).recording().seconds == 40


def test_a_patient_cannot_be_deleted_under_a_running_game(store):
    script = Script(store, "P1")
    with Store() as other, pytest.raises(InputError, match="already running"):
        other.delete_patient("P1")
    assert script.finish().patient == "P1"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows keeps a user's data folder private itself")
def test_only_the_owner_can_read_anything(home, tmp_path):
    before = os.umask(0)
    try:
        with Store() as store:
            drive(store, "P1")
            back_up(store, tmp_path / "copy.sqlite")
            paths = [home, *home.iterdir(), tmp_path / "copy.sqlite"]
            assert {path.name: path.stat().st_mode & 0o077 for path in paths} == {path.name: 0 for path in paths}
            assert len(paths) == 6
    finally:
        os.umask(before)


def test_a_backup_made_during_play_restores(store, tmp_path):
    finished, running = drive(store, "P1"), Script(store, "P1", day=1)
    with Store() as other:
        back_up(other, tmp_path / "restored" / "records.sqlite")
    running.finish()
    assert [path.name for path in (tmp_path / "restored").iterdir()] == ["records.sqlite"]
    with Store(tmp_path / "restored") as restored:
        assert [session.state for session in restored.sessions("P1")] == [
            SessionState.INTERRUPTED,
            SessionState.FINISHED,
        ]
        assert list(restored.log(finished.id).decisions()) == list(store.log(finished.id).decisions())


def test_a_backup_never_overwrites_the_store(store, home):
    session = drive(store)
    for name in ("records.sqlite", "records.sqlite-wal", "game.lock"):
        with pytest.raises(InputError, match="overwrite"):
            back_up(store, home / name)
    assert store.sessions() == [session]
