"""One game at a time in a data folder.

The lock is an open transaction on an empty SQLite file. That is the operating system's own file lock on every
platform, so it dies with the process, however the process dies.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from clinic.store.database import explained, make_private
from hmi.errors import InputError

FILE_NAME = "game.lock"
PATIENCE_S = 0.5  # outlasts another program's glance through `is_held`


class GameLock:
    """Keeps a second game out of a data folder."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / FILE_NAME
        self._holder: sqlite3.Connection | None = None

    @property
    def is_mine(self) -> bool:
        return self._holder is not None

    def take(self) -> None:
        with explained(self._path.parent):
            make_private(self._path)
            holder = sqlite3.connect(self._path, PATIENCE_S, isolation_level=None, check_same_thread=False)
            try:
                holder.execute("PRAGMA journal_mode = OFF")
                holder.execute("BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                holder.close()
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                raise InputError(
                    f"MyoDrive is already running with the records in {self._path.parent}; use that copy, or close it."
                ) from None
        self._holder = holder

    def is_held(self) -> bool:
        """Whether a game is running, in this process or another."""
        try:
            with closing(sqlite3.connect(f"{self._path.absolute().as_uri()}?mode=ro", 0, uri=True)) as glance:
                glance.execute("PRAGMA schema_version")
        except sqlite3.Error as error:
            return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
        return False

    def release(self) -> None:
        if self._holder:
            self._holder.close()
            self._holder = None
