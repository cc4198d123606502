"""A private place to prepare a file, beside where it will go.

One that a killed program left is in plain sight, and goes when anything is next written to that folder.
"""

import os
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from clinic.disk.folder import make_private
from clinic.disk.lock import FileLock

PREFIX = "myodrive-unfinished-"
JUST_MADE_S = 60.0  # its maker may have yet to lock it


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """An empty folder, which is removed afterwards."""
    sweep(folder)
    place = Path(tempfile.mkdtemp(prefix=PREFIX, dir=folder))
    lock = FileLock(place / "lock")
    try:
        with suppress(sqlite3.Error):  # where there are no locks, nothing is ever swept
            lock.try_to_take()
        (place / "draft").mkdir()
        yield place / "draft"
    finally:
        lock.release()
        shutil.rmtree(place, ignore_errors=True)


def sweep(folder: Path) -> None:
    for place in folder.glob(f"{PREFIX}*"):
        with suppress(OSError, sqlite3.Error):
            lock = FileLock(place / "lock")
            if ((place / "draft").exists() or time.time() - place.stat().st_mtime > JUST_MADE_S) and lock.try_to_take():
                lock.release()
                shutil.rmtree(place)


def put_in_place(draft: Path, path: Path) -> None:
    """On the disk itself before it takes the name, since a memory stick is often pulled out at once."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    make_private(draft)
    draft.replace(path)
    with suppress(OSError):  # Windows cannot open a folder
        descriptor = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def unused(path: Path) -> Path:
    """That name, or the first free one with a number added."""
    free, number = path, 1
    while free.exists():
        number += 1
        free = path.with_stem(f"{path.stem}-{number}")
    return free
