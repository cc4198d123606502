"""Making a backup. A copy is called one only when it has been read back and found sound."""

import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from clinic.backups.audit import Audit, audit
from clinic.disk.drafts import put_in_place, unused
from clinic.disk.kinds import Kind
from clinic.disk.outputs import move_aside, written
from clinic.disk.troubles import RESTORE
from clinic.store import Store
from hmi.errors import DamageError, InputError


@dataclass(frozen=True)
class Backup:
    path: Path
    audit: Audit
    earlier: Path | None  # where the backup that had this name has gone, if it held anything that this one lacks

    @property
    def sentences(self) -> list[str]:
        said = [f"Saved {self.path}, and checked it: {self.audit.contents}."]
        if self.earlier:
            said.append(f"The backup that was there holds records that this one lacks, and is now {self.earlier}.")
        return said


def dated_name() -> str:
    return f"myodrive-{datetime.now():%Y%m%d-%H%M%S}.sqlite"


def back_up(store: Store, path: Path, if_damaged: Path | None = None) -> Backup:
    """It is safe during play. A copy with damage in it is better than none, and is kept as `if_damaged`."""
    with suppress(InputError):
        store.summaries.mend()
    with written(path, Kind.BACKUP) as draft:
        found = _copy(store, draft)
        if found.damaged:
            put_in_place(draft, kept := if_damaged or unused(path.with_name(f"{path.name}.damaged")))
            raise DamageError(
                f"No backup was made, because the records have damage in {found.damage}; {RESTORE}. "
                f"A copy of them as they are is in {kept}."
            )
        has_more = path.exists() and path.stat().st_size and not _is_within(path, draft)
        earlier = move_aside(path) if has_more else None
    return Backup(path, found, earlier)


def _copy(store: Store, draft: Path) -> Audit:
    try:
        store.database.copy_to(draft)
        return audit(draft)
    except sqlite3.OperationalError:
        raise  # from the disk that it is going to
    except (sqlite3.DatabaseError, UnicodeDecodeError, DamageError) as cause:
        raise DamageError(f"No backup was made, because {store.database.path} is damaged; {RESTORE}.") from cause


def _is_within(older: Path, newer: Path) -> bool:
    with suppress(InputError):
        return _identities(older) <= _identities(newer)
    return False


def _identities(path: Path) -> set[str]:
    with Store.of_copy(path) as copy:
        return set(copy.database.rows("SELECT identity FROM identities UNION SELECT identity FROM session_identities"))
