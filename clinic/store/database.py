"""The SQLite file under the store: where it lives, who may read it, and what to say when it cannot be used."""

import errno
import os
import shutil
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from itertools import chain
from pathlib import Path
from typing import Any

import platformdirs

from clinic.store.schema import APPLICATION_ID, MIGRATIONS
from hmi.errors import InputError

FILE_NAME = "records.sqlite"
PATIENCE_S = 5.0  # with another program that is writing
NEARLY_FULL_BYTES = 256 * 1024


def home() -> Path:
    """The data folder."""
    chosen = os.environ.get("MYODRIVE_HOME")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("myodrive", appauthor=False)


def make_private(path: Path) -> None:
    """Create a file if need be, and leave it readable by its owner alone."""
    # Closing any descriptor of a file drops this process's locks on it, so one that exists must not be opened here.
    if not path.exists():
        path.touch(0o600)
    if (mode := path.stat().st_mode) & 0o077:
        with suppress(OSError):  # a memory stick may have no permissions to set
            path.chmod(mode & 0o700)


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    """Turn what a disk or SQLite can do wrong into a sentence."""
    try:
        yield
    except (sqlite3.ProgrammingError, sqlite3.IntegrityError):
        raise
    except (sqlite3.DatabaseError, OSError) as error:
        raise InputError(_explain(error, folder)) from error


def _explain(error: Exception, folder: Path) -> str:
    name, number = getattr(error, "sqlite_errorname", ""), getattr(error, "errno", None)
    if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return f"{folder / FILE_NAME} is damaged or is not a MyoDrive store; move it aside and restore a backup."
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return f"Another program is holding the records in {folder}; let it finish, then try again."
    if name == "SQLITE_FULL" or number in (errno.ENOSPC, errno.EDQUOT) or ("IOERR" in name and _is_full(folder)):
        return f"The disk that holds {folder} is full, so nothing more can be saved; free some space on it."
    if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")) or number in (errno.EROFS, errno.EACCES, errno.EPERM):
        return f"{folder} is read-only, so nothing can be saved; allow writing to it, or set MYODRIVE_HOME to another."
    cause = getattr(error, "strerror", None) or error
    return f"The records in {folder} cannot be used ({cause}); check the disk, or set MYODRIVE_HOME to another folder."


def stamp(moment: datetime | None = None) -> str:
    """A time as it is stored, by default now."""
    moment = moment or datetime.now()
    return (moment if moment.tzinfo else moment.astimezone()).isoformat(timespec="seconds")


def _is_full(folder: Path) -> bool:
    with suppress(OSError):
        return shutil.disk_usage(folder).free < NEARLY_FULL_BYTES
    return False


class Database:
    """The store's SQLite file, opened and migrated.

    One connection, which any thread may use. On a full or read-only disk it still reads.
    """

    _connection: sqlite3.Connection

    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder, folder / FILE_NAME
        self._turn = threading.RLock()
        self._refusal: str | None = None  # why this connection cannot write
        with explained(folder):
            folder.mkdir(0o700, parents=True, exist_ok=True)
            make_private(self.path)
            try:
                self._open("mode=rw")
            except sqlite3.OperationalError as error:
                # SQLite could not make its side files. Without a log to apply, the main file holds everything.
                log = folder / f"{FILE_NAME}-wal"
                if not self.path.stat().st_size or (log.exists() and log.stat().st_size):
                    raise
                self._refusal = _explain(error, folder)
                self._open("immutable=1")

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._turn, explained(self.folder):
            return self._connection.execute(query, values).fetchall()

    def write(self, statement: str, *values: object) -> None:
        with self.transaction() as connection:
            connection.execute(statement, values)

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All of it reaches the disk, or none."""
        with self._turn, explained(self.folder):
            if self._refusal:
                again = Database(self.folder)  # the user may have put it right since
                self._connection.close()
                self._connection, self._refusal = again._connection, again._refusal
            if self._refusal:
                raise InputError(self._refusal)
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
        address = f"{self.path.absolute().as_uri()}?{how}"
        self._connection = sqlite3.connect(address, PATIENCE_S, isolation_level=None, check_same_thread=False, uri=True)
        try:
            version = self._version()  # before anything is written
            for setting in ("journal_mode = WAL", "synchronous = FULL", "secure_delete = ON"):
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

    def _stand_in(self, due: list[tuple[str, ...]], refusal: str) -> None:
        """An older store that cannot be written is read with empty tables, in memory, for those that it lacks."""
        self._connection.execute("PRAGMA temp_store = MEMORY")
        for statement in chain.from_iterable(due):
            if not statement.startswith(("CREATE TABLE", "CREATE INDEX")):
                raise InputError(refusal)
            self._connection.execute(statement.replace("CREATE TABLE", "CREATE TEMP TABLE"))

    def _version(self) -> int:
        version, application, tables = self._connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
        ).fetchone()
        if tables and application != APPLICATION_ID:
            raise InputError(f"{self.path} is not a MyoDrive store; move it aside, or set MYODRIVE_HOME elsewhere.")
        if version > len(MIGRATIONS):
            raise InputError(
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
