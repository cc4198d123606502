"""A backup each day that the game is used, in the data folder. It outlasts a damaged file, but not a lost disk."""

import shutil
from datetime import date
from pathlib import Path

from clinic.backups.backing_up import back_up
from clinic.disk.troubles import explained
from clinic.store import Store
from clinic.store.copies import AUTOMATIC, DAMAGED, kept_copies, name_for
from hmi.errors import InputError

MOST_COPIES = 3
MOST_BYTES = 4_000_000_000  # of them together
SPARE_BYTES = 50_000_000  # with as much again as the store, for it to grow into


def back_up_if_due(folder: Path) -> str | None:
    """Gives what the user should be told if none could be made. The caller has claimed the folder."""
    try:
        with explained(folder):
            if _is_due(folder):
                with Store(folder) as store:  # its own connection, so that nothing waits for the copying
                    if store.database.rows("SELECT 1 FROM patients UNION ALL SELECT 1 FROM sessions LIMIT 1"):
                        _back_up(store)
    except InputError as refusal:
        return str(refusal)
    return None


def _is_due(folder: Path) -> bool:
    made = kept_copies(folder, AUTOMATIC) + kept_copies(folder, DAMAGED)
    return date.today() not in (date.fromtimestamp(path.stat().st_mtime) for path in made)


def _back_up(store: Store) -> None:
    folder = store.folder
    [(size,)] = store.database.rows("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
    if size > MOST_BYTES:
        raise InputError(
            f"The records are over {MOST_BYTES / 1e9:g} GB, too large for automatic backups; back up to another disk."
        )
    if shutil.disk_usage(folder).free < 2 * size + SPARE_BYTES:
        raise InputError("This disk is too full for an automatic backup; free some space, or back up to another disk.")
    try:
        back_up(store, name_for(folder, AUTOMATIC), if_damaged=name_for(folder, DAMAGED))
    finally:
        _prune(folder)


def _prune(folder: Path) -> None:
    """The newest sound ones come first. A damaged copy never takes the place of a sound one."""
    sound, damaged = kept_copies(folder, AUTOMATIC), kept_copies(folder, DAMAGED)
    wanted, room = sound[:MOST_COPIES] + damaged[:1], MOST_BYTES
    for path in sound + damaged:
        size = path.stat().st_size
        if path in wanted and size <= room:
            room -= size
        else:
            path.unlink()
