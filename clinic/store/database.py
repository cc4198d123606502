"""The SQLite file under the store: creating it, opening it, and bringing it up to date."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from itertools import chain
from pathlib import Path
from typing import Any

from clinic.disk.drafts import drafting
from clinic.disk.folder import STORE, make_private, sqlite_address
from clinic.disk.troubles import RESTORE, DiskError, explain, explained
from clinic.store.schema import APPLICATION_ID, MIGRATIONS
from hmi.errors import DamageError, InputError

PATIENCE_S = 5.0  # with another program that is writing
SMALLEST_BYTES = 512  # one page; SQLite would take less for a new file, and write over it


class NewerError(InputError):
    """A later release saved these records."""


def stamp(moment: datetime | None = None) -> str:
    """A time as it is stored, by default now."""
    moment = moment or datetime.now()
    return (moment if moment.tzinfo else moment.astimezone()).isoformat(timespec="seconds")


def _create(path: Path) -> None:
    """It appears whole, so that an empty one is always a sign of damage."""
    with drafting(path.parent) as place:
        make_private(draft := place / STORE)
        with closing(sqlite3.connect(draft)) as new:
            new.execute("PRAGMA journal_mode = WAL")
        try:
            os.link(draft, path)  # unlike renaming, it cannot replace one that another program has just made
        except OSError:
            if not path.exists():
                draft.rename(path)


class Database:
    """The store's SQLite file, opened and migrated.

    One connection, which any thread may use. On a full or read-only disk it still reads.
    """

    _connection: sqlite3.Connection

    def __init__(self, folder: Path, copy: Path | None = None) -> None:
        """A `copy` in one file, such as a backup, is read in place of the folder's store, and never changed."""
        self.folder, self.path, self.is_copy, self.is_new = folder, copy or folder / STORE, copy is not None, False
        self._turn = threading.RLock()
        self._refusal: InputError | None = None  # why this connection cannot write
        with explained(folder):
            if copy:
                self._refusal = DiskError(f"{copy} is only a copy of the records; restore it to change them.")
                self._open("immutable=1")
                return
            folder.mkdir(0o700, parents=True, exist_ok=True)
            self.is_new = not self.path.exists()
            if self.is_new:
                _create(self.path)
            elif self.path.stat().st_size < SMALLEST_BYTES:
                raise DamageError(f"{self.path} has been emptied; {RESTORE}, or move it away to start afresh.")
            make_private(self.path)
            try:
                self._open("mode=rw")
            except sqlite3.OperationalError as error:
                # SQLite could not make its side files. Without a log to apply, the main file holds everything.
                log, self._refusal = folder / f"{STORE}-wal", explain(error, folder)
                if not isinstance(self._refusal, DiskError) or (log.exists() and log.stat().st_size):
                    raise
                self._open("immutable=1")

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._turn, explained(self.folder):
            return self._connection.execute(query, values).fetchall()

    def write(self, statement: str, *values: object) -> None:
        with self.transaction() as connection:
            connection.execute(statement, values)

    def overwrite(self, table: str, statement: str, *values: object) -> None:
        """Write, even to a row that no longer matches its indexes. `table` is "" if any table may hold such a row."""
        try:
            self.write(statement, *values)
        except DamageError:
            with self.transaction() as connection:
                connection.execute(f"REINDEX {table}")
                connection.execute(statement, values)

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """All that is read in here is as it stood at one moment, even while a game is writing."""
        with self._turn:
            self.rows("BEGIN")
            try:
                yield
            finally:
                self._connection.rollback()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All of it reaches the disk, or none."""
        with self._turn, explained(self.folder):
            if self._refusal and not self.is_copy:
                again = Database(self.folder)  # the user may have put it right since
                self._connection.close()
                self._connection, self._refusal = again._connection, again._refusal
            if self._refusal:
                raise self._refusal
            with self._connection:
                self._connection.execute("BEGIN IMMEDIATE")
                yield self._connection

    def scrub(self) -> None:
        """Rewrite the file from what is still in it, and empty the log, so that nothing deleted stays on the disk."""
        with self._turn:
            # Deleted rows are already zeroed. This clears stray copies that SQLite leaves when it moves rows between
            # pages, and it needs room for a second copy of the store: without room, the zeroing has to do.
            with suppress(InputError):
                self.rows("VACUUM")
            self.rows("PRAGMA wal_checkpoint(TRUNCATE)")

    def copy_to(self, path: Path) -> None:
        """A consistent copy in one file, even while a game is writing."""
        with self._turn, closing(sqlite3.connect(path)) as copy:
            copy.execute("PRAGMA journal_mode = OFF")
            self._connection.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")

    def close(self) -> None:
        with self._turn:
            self._connection.close()

    def _open(self, how: str) -> None:
        address = sqlite_address(self.path, how)
        self._connection = sqlite3.connect(address, PATIENCE_S, isolation_level=None, check_same_thread=False, uri=True)
        self._connection.text_factory = lambda text: text.decode(errors="replace")  # one bad byte must not fail a list
        try:
            version = self._version()  # before anything is written
            for setting in () if self._refusal else ("journal_mode = WAL", "synchronous = FULL", "secure_delete = ON"):
                self._connection.execute(f"PRAGMA {setting}")
            if self._refusal:
                self._stand_in(MIGRATIONS[version:], self._refusal)
            elif MIGRATIONS[version:]:
                with self._connection:
                    self._connection.execute("BEGIN IMMEDIATE")
                    self._migrate()
            self._connection.execute("PRAGMA foreign_keys = ON")  # only now: a migration may rebuild a table
            self._connection.execute("SELECT count(*) FROM patients").fetchall()
        except BaseException:
            self._connection.close()
            raise

    def _stand_in(self, due: list[tuple[str, ...]], refusal: InputError) -> None:
        """An older store that cannot be written is read with tables in memory for those that it lacks."""
        self._connection.execute("PRAGMA temp_store = MEMORY")
        for statement in chain.from_iterable(due):
            if statement.startswith(("CREATE TABLE", "INSERT INTO")):
                self._connection.execute(statement.replace("CREATE TABLE", "CREATE TEMP TABLE"))
            elif not statement.startswith("CREATE INDEX"):
                raise refusal

    def _version(self) -> int:
        version, application, tables = self._connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
        ).fetchone()
        if tables and application != APPLICATION_ID:
            raise DamageError(f"{self.path} is not a MyoDrive store; {RESTORE}, or set MYODRIVE_HOME elsewhere.")
        if version < 0:
            raise DamageError(f"{self.path} is damaged; {RESTORE}.")
        if version > len(MIGRATIONS):
            raise NewerError(
                f"The records in {self.folder} were saved by a newer MyoDrive (format {version}, and this one reads up"
                f" to {len(MIGRATIONS)}); upgrade MyoDrive to open them."
            )
        return version

    def _migrate(self) -> None:
        """Inside a transaction. The version is read again, because another program may have got here first."""
        if due := MIGRATIONS[self._version() :]:
            for statement in chain.from_iterable(due):
                self._connection.execute(statement)
            self._connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
