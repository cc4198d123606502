"""Between rows and values. A row may have been spoiled on the disk, or have come in a pack, so each is checked."""

import re
import sqlite3
from collections.abc import Callable, Iterable
from datetime import date, datetime
from typing import Any, TypeVar

import msgspec

from clinic.measures.days import misdated
from clinic.records.patients import Patient, Side, fold, plain_text
from clinic.records.prescription import Prescription
from clinic.records.sessions import HARDEST_RATING, WORST_PAIN, Session, SessionState
from clinic.store.damage import Damage
from clinic.store.formats import PRESCRIPTION
from clinic.store.notes import LONGEST_NOTE
from hmi.stored_json import to_fields

T = TypeVar("T")

LARGEST = 1e10  # no count, time, score or checksum in the records comes near it
SESSION_ID = re.compile(r"\d{8}-\d{6}(-\d{1,6})?")
PATIENTS = "SELECT id, folded, side, notes FROM patients"
SESSIONS = """SELECT s.id, p.id, p.folded, state, started, origin, seconds, score, collisions, rating, source,
        CAST(coalesce(iif(json_valid(setup), json_extract(setup, '$.prescription.duration_s'), 0), 0) AS REAL),
        pain, coalesce(note, ''), coalesce(voided, 0), coalesce(at_home, 0)
    FROM sessions s LEFT JOIN patients p ON p.key = s.patient LEFT JOIN setups u ON u.session = s.key
    LEFT JOIN remarks r ON r.session = s.key LEFT JOIN session_identities i ON i.session = s.key"""
_SESSION_FIGURES = (
    *("origin", "seconds", "score", "collisions", "rating", "source"),
    *("prescribed_s", "pain", "note", "voided", "at_home"),
)


def to_patient(row: tuple[Any, ...], damage: Damage) -> Patient:
    """As much as can be read, so that their sessions stay within reach and they can still be deleted."""
    written, folded, side, notes = row
    patient = Patient(_patient_id(written, folded))
    with damage.skipping(f"the side or the notes of {patient.id}"):
        patient = Patient(patient.id, Side(side))
        return Patient(patient.id, patient.side, notes)
    return patient


def insert_patient(
    connection: sqlite3.Connection, patient: Patient, prescription: Prescription, identity: str, *, away: bool = False
) -> None:
    key = connection.execute(
        "INSERT INTO patients (id, folded, side, prescription, notes) VALUES (?, ?, ?, ?, ?)",
        (patient.id, fold(patient.id), patient.side, PRESCRIPTION.encode(prescription), patient.notes),
    ).lastrowid
    connection.execute("INSERT INTO identities (patient, identity, away) VALUES (?, ?, ?)", (key, identity, away))


def to_session(row: tuple[Any, ...], damage: Damage) -> Session:
    session_id, written, folded, stored_state, started, *figures = row
    state = SessionState.INTERRUPTED
    with damage.skipping(f"the state of {session_named(session_id)}"):
        state = SessionState(stored_state)
    fields = dict(zip(_SESSION_FIGURES, figures, strict=True))
    fields |= {"id": session_id, "state": state, "started": moment(started)}
    fields |= {"patient": None if folded is None else Patient(_patient_id(written, folded)).id}
    session = msgspec.convert(fields, Session, strict=False)
    plain_text(session.note, "The note", LONGEST_NOTE)
    amounts = session.seconds, abs(session.score), session.collisions, session.prescribed_s
    if not (SESSION_ID.fullmatch(session.id) and all(0 <= amount < LARGEST for amount in amounts)):
        raise ValueError(session)
    if not (0 <= (session.rating or 0) <= HARDEST_RATING and 0 <= (session.pain or 0) <= WORST_PAIN):
        raise ValueError(session)
    return session


def session_named(session_id: object) -> str:
    return f"session {session_id}" if SESSION_ID.fullmatch(str(session_id)) else "a session"


def moment(stored: str) -> datetime:
    when = datetime.fromisoformat(stored)
    if when.tzinfo is None or not 1900 <= when.year <= 9000:
        raise ValueError(stored)
    return when


def believable(value: T) -> T:
    """The value, if no number in it would overflow a sum or a chart."""
    waiting: list[Any] = [to_fields(value)]
    while waiting:
        match waiting.pop():
            case dict() as fields:
                waiting += fields.values()
            case list() | tuple() as items:
                waiting += items
            case int() | float() as number if abs(number) >= LARGEST:
                raise ValueError(number)
    return value


def in_order(stored: Iterable[T], when: Callable[[T], datetime]) -> list[T]:
    """Oldest first, since a pack brings records in late. One from a wrong clock stays where it was stored."""
    today, timed, latest = date.today(), [], 0.0
    for each in stored:
        latest = latest if misdated(when(each).date(), today) else when(each).timestamp()
        timed.append((latest, each))
    return [each for _, each in sorted(timed, key=lambda pair: pair[0])]


def _patient_id(written: object, folded: str) -> str:
    """The folded one is what finds them."""
    return written if isinstance(written, str) and fold(written) == folded else folded
