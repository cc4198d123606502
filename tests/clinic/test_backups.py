import os
import time
from contextlib import suppress

import pytest

from clinic.backups import automatic
from clinic.backups.audit import audit
from clinic.backups.backing_up import back_up
from clinic.backups.restoring import Restoration
from clinic.store import Store, database
from clinic.store.copies import kept_copies
from hmi.errors import InputError
from tests.clinic.scripted import drive
from tests.clinic.store.test_database import sql
from tests.releases.promises import HERE

SPOIL_A_SIGNAL = "UPDATE blocks SET emg = substr(emg, 1, 99) || zeroblob(9) || substr(emg, 109)"


def restore(backup, home):
    with Restoration(backup, home) as ready:
        return ready.finish()


def sessions():
    with Store() as store:
        return store.sessions()


def next_day(home):
    for path in kept_copies(home):
        os.utime(path, (time.time(), path.stat().st_mtime - 86_400))
    return automatic.back_up_if_due(home)


def test_a_damaged_store_is_not_called_backed_up_and_replaces_no_backup(store, home, tmp_path):
    session = drive(store, "P1")
    sound = back_up(store, tmp_path / "b.sqlite").path.read_bytes()
    sql(home, SPOIL_A_SIGNAL)
    with pytest.raises(InputError, match=f"No backup was made.*the signal of session {session.id}"):
        back_up(store, tmp_path / "b.sqlite")
    assert (tmp_path / "b.sqlite").read_bytes() == sound
    assert audit(tmp_path / "b.sqlite.damaged").sessions == 1


def test_a_backup_replaces_an_earlier_one_only_if_it_holds_all_that_that_did(store, tmp_path):
    drive(store, "P1")
    back_up(store, path := tmp_path / "stick" / "nightly.sqlite")
    drive(store, "P2", day=1)
    assert back_up(store, path).earlier is None and list(path.parent.iterdir()) == [path]
    store.delete_patient("P1")
    assert (audit(back_up(store, path).earlier).patients, audit(path).patients) == (2, 1)


def test_a_restore_sets_the_records_aside_and_can_be_undone(home, tmp_path):
    with Store() as store:
        first = drive(store, "P1")
        back_up(store, tmp_path / "b.sqlite")
        second = drive(store, "P1", day=1)
    set_aside = restore(tmp_path / "b.sqlite", home)
    assert sessions() == [first]
    restore(set_aside, home)
    assert sessions() == [second, first]


def test_a_plain_copy_with_its_log_and_a_store_of_release_1_both_restore(store, home, tmp_path):
    drive(store, "P1")
    assert (home / "records.sqlite-wal").stat().st_size
    for backup, expected in ((home / "records.sqlite", 1), (HERE / "home" / "records.sqlite", 4)):
        restore(backup, tmp_path / "other")
        with Store(tmp_path / "other") as other:
            assert len(other.sessions()) == expected


@pytest.mark.parametrize("spoil", [lambda b: b[: len(b) // 2], lambda b: b"", lambda b: b"a,b\n" * 999])
def test_a_bad_backup_changes_nothing(home, tmp_path, spoil):
    with Store() as store:
        session = drive(store, "P1")
        path = back_up(store, tmp_path / "b.sqlite").path
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InputError, match="nothing was changed"):
        restore(path, home)
    assert sessions() == [session] and {each.name for each in home.iterdir()} == {"records.sqlite", "game.lock"}


def test_records_that_are_open_are_not_replaced(store, home, tmp_path, monkeypatch):
    monkeypatch.setattr("clinic.backups.restoring.PATIENCE_S", 0)
    back_up(store, tmp_path / "b.sqlite")
    with pytest.raises(InputError, match="Another program is holding"):
        restore(tmp_path / "b.sqlite", home)
    store.claim()
    with pytest.raises(InputError, match="already running"):
        restore(tmp_path / "b.sqlite", home)


@pytest.mark.parametrize("size", [0, 1, database.SMALLEST_BYTES - 1])
def test_an_emptied_store_is_never_made_anew(home, size):
    Store().close()
    os.truncate(home / "records.sqlite", size)
    with pytest.raises(InputError, match="emptied; restore a backup"):
        Store()
    assert (home / "records.sqlite").stat().st_size == size


def test_automatic_backups_come_once_a_day_and_stay_within_their_limits(store, home, monkeypatch):
    drive(store, "P1")
    for _ in range(2):
        automatic.back_up_if_due(home)
    assert len(kept_copies(home)) == 1
    for _ in range(4):
        next_day(home)
    assert len(kept_copies(home)) == automatic.MOST_COPIES
    size = kept_copies(home)[0].stat().st_size
    monkeypatch.setattr(automatic, "MOST_BYTES", 2.5 * size)
    assert next_day(home) is None and len(kept_copies(home)) == 2
    monkeypatch.setattr(automatic, "MOST_BYTES", 0.5 * size)
    assert "too large" in next_day(home) and len(kept_copies(home)) == 2


def test_neither_damage_nor_a_fresh_start_pushes_out_the_last_sound_backup(home):
    with Store() as store:
        drive(store, "P1")
    next_day(home)
    sql(home, SPOIL_A_SIGNAL)
    assert all("No backup was made" in next_day(home) for _ in range(4)) and len(kept_copies(home)) == 2
    (home / "records.sqlite").unlink()
    with Store() as store:
        assert "The records were missing" in store.warnings[0]
        store.ensure_patient("P2")
    for _ in range(4):
        next_day(home)
    assert any((found.sessions, found.damaged) == (1, ()) for found in map(audit, kept_copies(home)))


def test_deleting_a_patient_reaches_every_copy_in_the_data_folder(home, tmp_path):
    with Store() as store:
        drive(store, "Secret007"), drive(store, "P2", day=1)
        back_up(store, tmp_path / "b.sqlite")
    automatic.back_up_if_due(home)
    restore(tmp_path / "b.sqlite", home)
    (home / "shown-reports").mkdir()
    (home / "shown-reports" / "patient-Secret007.html").write_text("Secret007")
    with Store() as store:
        store.delete_patient("secret007")
    for path in home.rglob("*"):
        with suppress(IsADirectoryError, PermissionError):
            assert b"secret007" not in path.read_bytes().lower()
    assert [audit(path).sessions for path in kept_copies(home)] == [1, 1]
