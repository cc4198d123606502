import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from clinic.disk import shares
from clinic.disk.folder import sqlite_address
from clinic.disk.kinds import Kind
from clinic.disk.outputs import written
from clinic.store import Store
from hmi.errors import InputError
from tests.conftest import ROOT

DECISIONS = "time_s,movement,command,rejected\n"
WRITER = """
import sys, pathlib
from clinic.disk.outputs import Kind, written
with written(pathlib.Path(sys.argv[1]), Kind.DECISIONS) as draft:
    draft.write_text("half")
    print(flush=True)
    input()
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX links, pipes or mounts")


def write(path, text=DECISIONS):
    with written(path, Kind.DECISIONS) as draft:
        draft.write_text(text)


@pytest.mark.parametrize("before", ["", DECISIONS + "old", '\ufeff"time_s";"movement";"command";"rejected"'])
def test_an_empty_file_or_an_earlier_output_is_replaced(tmp_path, before):
    (path := tmp_path / "out.csv").write_text(before, encoding="utf-8")
    write(path)
    assert path.read_text() == DECISIONS


@posix
def test_no_link_leads_round_the_guard(store, home, tmp_path):
    (tmp_path / "soft.csv").symlink_to(home / "records.sqlite-wal")
    (tmp_path / "hard.csv").hardlink_to(home / "records.sqlite")
    for path in (tmp_path / "soft.csv", tmp_path / "hard.csv", home / "RECORDS.SQLITE", home / "game.lock"):
        with pytest.raises(InputError, match="choose another name"):
            write(path)


@posix
def test_a_device_is_written_to_and_not_replaced():
    write(Path(os.devnull))
    assert Path(os.devnull).is_char_device()


def test_a_write_that_fails_leaves_the_old_file_and_no_draft(tmp_path):
    write(path := tmp_path / "kept.csv")
    with pytest.raises(InputError, match="no space left"), written(path, Kind.DECISIONS) as draft:
        draft.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert [each.read_text() for each in tmp_path.iterdir()] == [DECISIONS]


def test_a_live_draft_is_left_alone_and_a_killed_one_is_swept(tmp_path):
    words = [sys.executable, "-c", WRITER, tmp_path / "theirs.csv"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=ROOT) as writer:
        writer.stdout.readline()
        write(tmp_path / "mine.csv")
        assert [path.name.startswith(".") for path in tmp_path.iterdir()] == [False, False]
        writer.kill()
    write(tmp_path / "mine.csv")
    assert [path.name for path in tmp_path.iterdir()] == ["mine.csv"]


def test_a_file_that_is_open_in_excel_is_called_that(tmp_path, monkeypatch):
    def refuse(draft, path):
        raise PermissionError(errno.EACCES, "Access is denied", str(draft), 5, str(path))

    write(path := tmp_path / "sessions.csv")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=r"sessions\.csv is open in another program, such as Excel"):
        write(path)


@posix
def test_a_data_folder_on_a_share_is_called_that(tmp_path, monkeypatch):
    mounts = f"/dev/sda1 / ext4 rw 0 0\n//nas/clinic {tmp_path}/the\\040share cifs rw 0 0\n"
    monkeypatch.setattr(shares, "MOUNTS", tmp_path / "mounts")
    shares.MOUNTS.write_text(mounts)
    with Store(tmp_path / "the share" / "works") as shared, Store(tmp_path / "the shares") as local:
        assert ["network share" in each for each in shared.warnings + local.warnings] == [True]
    (tmp_path / "the share" / "fails" / "records.sqlite").mkdir(parents=True)
    with pytest.raises(InputError, match="network share"):
        Store(tmp_path / "the share" / "fails")


def test_a_windows_network_path_gives_sqlite_no_host(monkeypatch):
    monkeypatch.setattr(Path, "as_uri", lambda _: "file://nas/clinic/records.sqlite")
    assert sqlite_address(Path("any"), "mode=rw") == "file:////nas/clinic/records.sqlite?mode=rw"
