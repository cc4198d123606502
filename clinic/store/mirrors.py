"""Noticing a changed byte that leaves a believable value, such as a 6 turned into a 7.

Signals and profiles carry checksums of their own. Every other column is also kept in an index named TABLE_mirror,
which SQLite keeps in step with the table. Where the two differ, the disk has changed one of them.
"""

from clinic.store.database import Database
from hmi.errors import DamageError

# Small enough to check whole whenever the store is opened.
LISTS = {
    "patients": "the list of patients",
    "identities": "the list of patients",
    "sessions": "the list of sessions",
    "session_identities": "the list of sessions",
    "remarks": "a session's pain or note",
    "goals": "a patient's goal",
    "clinical_scores": "a clinical score",
    "screenings": "a screening",
    "reach_tests": "a reach test",
    "electrodes": "a picture of the electrodes",
    "aids": "a patient's choice of settings",
    "garages": "a garage",
}
# Checked a session at a time, as it is read.
LOGS = ("setups", "blocks", "standings", "events", "answers", "adaptations")


def altered_lists(database: Database) -> list[str]:
    return [item for table, item in LISTS.items() if not _is_sound(database, table)]


def is_altered(database: Database, table: str, key: int | None) -> bool:
    """The rows of one patient or session."""
    columns = [name for (name,) in database.rows("SELECT name FROM pragma_index_info(?)", f"{table}_mirror")]
    if not columns:  # an older store, on a read-only disk
        return False
    many = database.rows("SELECT 1 FROM pragma_index_info(?)", f"{table}_by_session")
    in_table, in_mirror = (
        f"SELECT rowid, {', '.join(columns)} FROM {table} {how} WHERE {columns[0]} = ?1"
        for how in (f"INDEXED BY {table}_by_session" if many else "NOT INDEXED", f"INDEXED BY {table}_mirror")
    )
    query = f"SELECT EXISTS ({in_table} EXCEPT {in_mirror}) OR EXISTS ({in_mirror} EXCEPT {in_table})"
    return bool(database.rows(query, key)[0][0])


def _is_sound(database: Database, table: str) -> bool:
    try:
        return database.rows(f"PRAGMA integrity_check({table})") == [("ok",)]
    except DamageError:
        return False
