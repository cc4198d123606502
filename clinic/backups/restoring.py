"""Putting a backup in place of the records. At every moment the store is either the old one or the new, whole."""

import shutil
import sqlite3
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from clinic.backups.audit import Audit, audit
from clinic.disk.drafts import drafting, put_in_place
from clinic.disk.folder import STORE, make_private, sqlite_address
from clinic.disk.kinds import HEAD_BYTES, Kind
from clinic.disk.lock import GameLock
from clinic.disk.troubles import explained
from clinic.store.copies import SET_ASIDE, name_for, spare_automatic
from clinic.store.database import PATIENCE_S, SMALLEST_BYTES, NewerError
from hmi.errors import DamageError, InputError

LOGS = ("-wal", "-journal")  # beside an SQLite file, either may hold a part of it


class Restoration:
    """A backup that has been copied into the data folder and checked there, and can now be put in place.

    with Restoration(backup, folder) as ready:
        if agreed(ready.audit):
            set_aside = ready.finish()
    """

    def __init__(self, backup: Path, folder: Path) -> None:
        _check_kind(backup, folder)
        self._folder = folder
        with ExitStack() as opened, explained(folder):
            folder.mkdir(0o700, parents=True, exist_ok=True)
            self._draft = opened.enter_context(drafting(folder)) / STORE
            self.audit = self._take_copy(backup)
            self.close: Callable[[], None] = opened.pop_all().close

    def __enter__(self) -> "Restoration":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def finish(self) -> Path | None:
        """Gives where the records that were there have gone. No store may be open on the folder."""
        return _replace(self._folder, self._draft)

    def _take_copy(self, backup: Path) -> Audit:
        _copy_with_logs(backup, self._draft)
        try:
            with explained(self._folder):
                _fold(self._draft)
                with self._draft.open("rb") as file:
                    if not Kind.BACKUP.begins(file.read(HEAD_BYTES)):
                        raise DamageError
            return audit(self._draft)
        except NewerError:
            raise InputError(f"{backup} was saved by a newer MyoDrive; upgrade MyoDrive to restore it.") from None
        except DamageError:
            raise InputError(
                f"{backup} is damaged or is not MyoDrive's, so nothing was changed; choose another."
            ) from None


def start_afresh(folder: Path) -> Path | None:
    """For damaged records with no backup. Gives where they have gone."""
    return _replace(folder, None)


def _replace(folder: Path, draft: Path | None) -> Path | None:
    store, lock = folder / STORE, GameLock(folder)
    lock.take()
    try:
        with explained(folder):
            set_aside = _set_aside(store)
            for suffix in (*LOGS, "-shm"):
                _beside(store, suffix).unlink(missing_ok=True)  # the old store's log would damage the new one
            if draft:
                put_in_place(draft, store)
            else:
                spare_automatic(folder)
                store.unlink(missing_ok=True)
    finally:
        lock.release()
    return set_aside


def _set_aside(store: Path) -> Path | None:
    """Byte for byte, since they may be too damaged for anything else. Sound ones make a backup like any other."""
    if not any(path.exists() and path.stat().st_size for path in (store, _beside(store, "-wal"))):
        return None
    if store.exists() and store.stat().st_size >= SMALLEST_BYTES:
        with suppress(DamageError), explained(store.parent):
            _fold(store)
    kept = name_for(store.parent, SET_ASIDE)
    with drafting(kept.parent) as place:
        _copy_with_logs(store, place / STORE)
        for suffix in (*LOGS, ""):
            if (draft := _beside(place / STORE, suffix)).exists():
                put_in_place(draft, _beside(kept, suffix))
    return kept


def _fold(path: Path) -> None:
    """Into one file. SQLite refuses this while any other program has it open, so that is ruled out too."""
    with closing(sqlite3.connect(sqlite_address(path, "mode=rw"), PATIENCE_S, uri=True)) as connection:
        connection.execute("PRAGMA journal_mode = DELETE")


def _check_kind(backup: Path, folder: Path) -> None:
    try:
        if not backup.is_file():
            cause = "is a folder" if backup.is_dir() else "does not exist"
            raise InputError(f"{backup} {cause}; give a backup's file, whose name ends in .sqlite.")
        if (folder / STORE).exists() and backup.samefile(folder / STORE):
            raise InputError(f"{backup} is the store that is in use; choose a backup of it.")
        with backup.open("rb") as file:
            head = file.read(HEAD_BYTES)
    except OSError as refusal:
        raise InputError(f"{backup} cannot be read ({refusal.strerror}); check the name and the disk.") from None
    if Kind.PACK.begins(head):
        raise InputError(f"{backup} is one patient's pack; open it under Patients, or with `myodrive patients unpack`.")
    if not head.startswith(b"SQLite format 3\0"):
        raise InputError(f"{backup} is damaged or is not a MyoDrive backup, so nothing was changed; choose another.")


def _copy_with_logs(path: Path, to: Path) -> None:
    for suffix in ("", *LOGS):
        if _beside(path, suffix).is_file():
            make_private(_beside(to, suffix))
            shutil.copyfile(_beside(path, suffix), _beside(to, suffix))


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)
