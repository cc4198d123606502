"""A lock that dies with its process, however the process dies.

It is an open transaction on an empty SQLite file, which is the operating system's own file lock on every platform.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from clinic.disk.folder import GAME_LOCK, make_private, sqlite_address
from clinic.disk.troubles import explained
from hmi.errors import InputError

PATIENCE_S = 0.5  # outlasts another program's glance through `is_held`


class FileLock:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._holder: sqlite3.Connection | None = None

    @property
    def is_mine(self) -> bool:
        return self._holder is not None

    def try_to_take(self, patience_s: float = 0.0) -> bool:
        make_private(self.path)
        holder = sqlite3.connect(self.path, patience_s, isolation_level=None, check_same_thread=False)
        try:
            holder.execute("PRAGMA journal_mode = OFF")
            holder.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            holder.close()
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            return False
        self._holder = holder
        return True

    def is_held(self) -> bool:
        """By this process or another."""
        try:
            with closing(sqlite3.connect(sqlite_address(self.path, "mode=ro"), 0, uri=True)) as glance:
                glance.execute("PRAGMA schema_version")
        except sqlite3.Error as error:
            return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
        return False

    def release(self) -> None:
        if self._holder:
            self._holder.close()
            self._holder = None


class GameLock(FileLock):
    """Keeps a second game out of a data folder."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder / GAME_LOCK)

    def take(self) -> None:
        folder = self.path.parent
        with explained(folder):
            if self.path.exists() and self.path.stat().st_size:  # a lock is always empty, so this one is spoiled
                self.path.unlink()
            if not self.try_to_take(PATIENCE_S):
                raise InputError(
                    f"MyoDrive is already running with the records in {folder}; use that copy, or close it."
                )
