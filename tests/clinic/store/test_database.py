import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

from clinic.records.sessions import SessionState
from clinic.store import Store, schema
from hmi.errors import InputError
from tests.clinic.scripted import Script, drive
from tests.conftest import ROOT
from tests.releases.promises import HERE

PLAYER = """
import time
from tests.clinic.scripted import *
from clinic.store import Store
script = Script(Store(), "P1")
while True:
    script.hold(Movement.FLEXION, 0.05).answer(Movement.FLEXION, 0.05)
    script.recorder.standing(script.samples / INFO.rate_hz, script.samples, 0)
    print(script.samples, flush=True)
    time.sleep(0.05)
"""
NOBODY = 65534  # permissions do not hold root back
LOCKED_OUT = f"""
import encodings.cp437, numpy.fft, numpy.ma, os, pathlib, sys  # another user may be unable to read Python's own files
from clinic.store import Store
os.setuid(os.getuid() or {NOBODY})
with Store(pathlib.Path(sys.argv[1])) as store:
    print(store.sessions()[0].score)
    try:
        store.claim()
    except Exception as refusal:
        print(repr(refusal))
    if len(sys.argv) > 2:
        for path in (store.folder, *store.folder.iterdir()):
            path.chmod(0o700)
        print(store.ensure_patient("P1").id)
"""


def sql(home, statement):
    with closing(sqlite3.connect(home / "records.sqlite", isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


@pytest.mark.parametrize("after_chunks", [33, 38])
def test_a_killed_game_loses_under_a_second(home, after_chunks):
    with subprocess.Popen([sys.executable, "-c", PLAYER], stdout=subprocess.PIPE, cwd=ROOT) as game:
        try:
            fed = [game.stdout.readline()]
            with Store() as onlooker:
                assert onlooker.sessions()[0].state is SessionState.RUNNING
                with pytest.raises(InputError, match="already running"):
                    onlooker.claim()
            fed += [game.stdout.readline() for _ in range(after_chunks)]
        finally:
            game.kill()
        fed += game.stdout.readlines()
    with Store() as store:
        [session] = store.sessions("P1")
        assert session.state is SessionState.INTERRUPTED
        assert int(fed[-1]) - store.log(session.id).samples <= 200
        assert store.summary(session.id).held_s == pytest.approx(session.seconds, abs=0.11)
        store.claim()
    assert sql(home, "SELECT count(*) FROM summaries") == [(1,)]
    assert sql(home, "PRAGMA integrity_check") == [("ok",)]


def test_looking_in_from_the_games_own_process_neither_interrupts_nor_unlocks_it(store, run):
    script = Script(store)
    with Store() as onlooker:
        assert onlooker.sessions()[0].state is SessionState.RUNNING
    assert "running" in run("sessions").stdout
    assert script.finish().state is SessionState.FINISHED


@pytest.mark.parametrize(
    ("statement", "message"),
    [("PRAGMA user_version = 99", "newer MyoDrive"), ("PRAGMA application_id = 7", "not a MyoDrive store")],
)
def test_a_store_that_is_not_ours_to_read_is_left_untouched(home, statement, message):
    Store().close()
    sql(home, statement)
    before = (home / "records.sqlite").read_bytes()
    with pytest.raises(InputError, match=message):
        Store()
    assert (home / "records.sqlite").read_bytes() == before


def test_so_is_a_damaged_one(home):
    home.mkdir()
    (home / "records.sqlite").write_bytes(junk := np.random.default_rng(0).bytes(9000))
    with pytest.raises(InputError, match="restore a backup"):
        Store()
    assert (home / "records.sqlite").read_bytes() == junk


def test_a_data_folder_that_is_a_file_gets_advice(home):
    home.touch()
    with pytest.raises(InputError, match="MYODRIVE_HOME"):
        Store()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX permissions")
def test_a_read_only_folder_is_read_but_not_written_until_mended():
    with TemporaryDirectory() as name:  # pytest's own folders are closed to other users
        folder = Path(name)
        with Store(folder) as store:
            drive(store, score=123)
        for path in (*folder.iterdir(), folder):
            os.chown(path, os.getuid() or NOBODY, -1)
            path.chmod(0o500 if path.is_dir() else 0o400)
        before = {path: path.read_bytes() for path in folder.iterdir()}
        done = subprocess.run([sys.executable, "-c", LOCKED_OUT, name], capture_output=True, text=True, cwd=ROOT)
        assert re.fullmatch(r"123\nDiskError\(.* is read-only.*\n", done.stdout)
        assert {path: path.read_bytes() for path in folder.iterdir()} == before
        done = subprocess.run([*done.args, "then mend it"], capture_output=True, text=True, cwd=ROOT)
        assert done.stdout.endswith("\nP1\n")


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX permissions")
@pytest.mark.parametrize("folder_mode", [0o500, 0o700])
def test_so_is_a_read_only_store_of_release_1(folder_mode):
    with TemporaryDirectory() as name:
        folder = Path(name)
        store = Path(shutil.copy(HERE / "home" / "records.sqlite", folder))
        for path, mode in ((store, 0o400), (folder, folder_mode)):
            os.chown(path, os.getuid() or NOBODY, -1)
            path.chmod(mode)
        done = subprocess.run([sys.executable, "-c", LOCKED_OUT, name], capture_output=True, text=True, cwd=ROOT)
        assert re.fullmatch(r"0\nDiskError\(.* is read-only.*\n", done.stdout), done.stderr
        assert store.read_bytes() == (HERE / "home" / "records.sqlite").read_bytes()


def test_a_migration_runs_once_and_keeps_the_records(home, monkeypatch):
    with Store() as store:
        session = drive(store, "P1")
    version = len(schema.MIGRATIONS)
    monkeypatch.setattr(
        "clinic.store.database.MIGRATIONS", [*schema.MIGRATIONS, ("ALTER TABLE patients ADD ward TEXT",)]
    )
    for _ in range(2):
        with Store() as store:
            assert store.sessions("P1") == [session]
    assert sql(home, "SELECT ward, user_version FROM patients, pragma_user_version") == [(None, version + 1)]


def test_a_migration_that_fails_changes_nothing(home, monkeypatch):
    with Store() as store:
        session = drive(store, "P1")
    with monkeypatch.context() as patch, pytest.raises(InputError):
        patch.setattr("clinic.store.database.MIGRATIONS", [*schema.MIGRATIONS, ("DROP TABLE sessions", "NONSENSE")])
        Store()
    with Store() as store:
        assert store.sessions("P1") == [session]
