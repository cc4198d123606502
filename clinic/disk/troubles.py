"""What a disk or SQLite can do wrong in the data folder, as a sentence."""

import errno
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from clinic.disk.folder import STORE
from clinic.disk.shares import on_a_share
from hmi.errors import DamageError, InputError

NEARLY_FULL_BYTES = 256 * 1024
RESTORE = "restore a backup (under Records, or with `myodrive restore`)"
# Every statement is our own and suits a sound store, so even a plain error or a broken constraint is the file's fault.
_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "SQLITE_CONSTRAINT", "SQLITE_MISMATCH", "SQLITE_TOOBIG")


class DiskError(InputError):
    """A file cannot be reached or written just now. It says nothing of whether the records are sound."""


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.ProgrammingError:
        raise
    except (sqlite3.DatabaseError, OSError, UnicodeDecodeError) as error:  # SQLite's own message may quote damage
        raise explain(error, folder) from error


def explain(error: Exception, folder: Path) -> InputError:
    name, number = getattr(error, "sqlite_errorname", None) or "", getattr(error, "errno", None)
    if name.startswith(_DAMAGE) or isinstance(error, UnicodeDecodeError):
        return DamageError(f"{folder / STORE} is damaged or is not a MyoDrive store; {RESTORE}.")
    if name == "SQLITE_FULL" or number in (errno.ENOSPC, errno.EDQUOT) or ("IOERR" in name and _is_full(folder)):
        return DiskError(f"The disk that holds {folder} is full, so nothing more can be saved; free some space on it.")
    if on_a_share(folder):
        return DiskError(share_warning(folder))
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")) or getattr(error, "winerror", None) == 32:
        return DiskError(f"Another program is holding the records in {folder}; let it finish, then try again.")
    if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")) or number in (errno.EROFS, errno.EACCES, errno.EPERM):
        return DiskError(
            f"{folder} is read-only, so nothing can be saved; allow writing to it, or set MYODRIVE_HOME to another."
        )
    cause = getattr(error, "strerror", None) or error
    return DiskError(
        f"The records in {folder} cannot be used ({cause}); check the disk, or set MYODRIVE_HOME to another folder."
    )


def share_warning(folder: Path) -> str:
    return (
        f"{folder} is on a network share, where the records cannot be kept safely; "
        "set MYODRIVE_HOME to a folder on this computer, and back up to the share."
    )


def _is_full(folder: Path) -> bool:
    with suppress(OSError):
        return shutil.disk_usage(folder).free < NEARLY_FULL_BYTES
    return False
