"""A session or a patient as one HTML page, which needs nothing beside it and prints on A4 or Letter.

write_report(store, "P017", folder)     # returns folder / "patient-P017.html"
"""

from datetime import date
from pathlib import Path

from clinic.disk.kinds import Kind
from clinic.disk.outputs import file_stem, is_folder, written
from clinic.records.sessions import Session
from clinic.store import Store
from clinic.store.damage import reading


def write_report(store: Store, identifier: str, out: Path, today: date | None = None) -> Path:
    """Write the report of the patient or session with this ID, to a file or into a folder, and return its path."""
    found, today = store.find(identifier), today or date.today()
    # Only now, because matplotlib is slow to import.
    from clinic.reports.patient import patient_page
    from clinic.reports.session import session_page

    if isinstance(found, Session):
        with reading(f"the signal of session {found.id}"):
            kind, page = "session", session_page(store, found, today)
    else:
        kind, page = "patient", patient_page(store, found, today)
    if is_folder(out):
        out /= f"{file_stem(kind, found.id)}.html"
    with written(out, Kind.REPORT) as draft:
        draft.write_text(page, encoding="utf-8")
    return out
