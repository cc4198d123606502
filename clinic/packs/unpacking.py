"""From a pack into the store, in one transaction. Nothing that is already there is added again."""

import sqlite3
from dataclasses import dataclass, field
from typing import get_args

from msgspec.structs import astuple

from clinic.packs import rows
from clinic.packs.frames import PackFile
from clinic.packs.profiles import ProfileMerger
from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from clinic.records.sessions import SessionState
from clinic.store import Store
from clinic.store.formats import PRESCRIPTION
from clinic.store.rows import insert_patient
from clinic.words import count
from hmi.errors import DamageError, InputError

MOST_SESSIONS = 10_000
MOST_OWN_ROWS = 30_000  # profiles, screenings, tests and scores


@dataclass
class Unpacked:
    patient_id: str
    is_new: bool
    added: list[str] = field(default_factory=list)  # the IDs that those sessions have here
    already_here: int = 0
    prescription_taken: bool = False
    prescription_refused: bool = False  # it differs from this computer's, which stays
    calibration_taken: bool = False

    @property
    def sentences(self) -> list[str]:
        sessions = count(len(self.added), "session")
        if self.is_new:
            return [f"Added {self.patient_id}, with {sessions}."]
        said = {
            f"Added {sessions} to {self.patient_id}.": bool(self.added),
            f"{self.patient_id} has no new sessions in it.": not self.added,
            "The clinic's prescription is now in use.": self.prescription_taken,
            "Its prescription differs, and the one on this computer stays.": self.prescription_refused,
            "Its calibration is now in use, and the one before is kept.": self.calibration_taken,
        }
        return [sentence for sentence, applies in said.items() if applies]


def whose(store: Store, file: PackFile) -> Patient | None:
    """Who the pack is about, if they are on this computer, under whatever ID."""
    query = "SELECT folded FROM patients JOIN identities ON patient = key WHERE identity = ?"
    found = store.database.rows(query, file.header.identity)
    return store.patient(found[0][0]) if found else None


def packed_patient(file: PackFile) -> tuple[Patient, Prescription]:
    header = file.header
    try:
        return Patient(header.id, Side(header.side), header.notes), PRESCRIPTION.decode(header.prescription)
    except (InputError, ValueError):
        raise file.damaged() from None


def unpack(store: Store, file: PackFile, *, as_id: str | None = None, clinic: bool = False) -> Unpacked:
    """A patient who is new here takes `as_id`, if given. This is their home's copy, unless it is the `clinic`'s."""
    patient, prescription = packed_patient(file)
    with store.claimed(), store.database.transaction() as connection:
        known = whose(store, file)
        if known is None:
            patient = Patient(patient.id if as_id is None else as_id, patient.side, patient.notes)
            if twin := store.find_patient(patient.id):
                raise InputError(
                    f"The pack's {patient.id} is not the person who is {twin.id} on this computer, so nothing was "
                    "merged; bring them in under another ID, with --as NEW_ID."
                )
            insert_patient(connection, patient, prescription, file.header.identity, away=not clinic)
        elif clinic:
            connection.execute("UPDATE identities SET away = 0 WHERE patient = ?", (store.patient_key(known.id),))
        merge = _Merge(store, connection, file, Unpacked((known or patient).id, is_new=known is None))
        merge.prescribe(patient, prescription)
        merge.add_rows()
    return merge.result


class _Merge:
    def __init__(self, store: Store, connection: sqlite3.Connection, file: PackFile, result: Unpacked) -> None:
        self.store, self.connection, self.file, self.result = store, connection, file, result
        self.key, header = store.patient_key(result.patient_id) or 0, file.header
        query = "SELECT 1 FROM identities WHERE patient = ? AND away AND clinic_packed <= ?"
        # Whether what a therapist sets is taken from the pack: only at home, and not from an older pack than the last.
        self.leads = header.from_clinic and bool(store.database.rows(query, self.key, header.packed))
        self.profiles = ProfileMerger(connection, self.key, from_clinic=header.from_clinic)
        query = "SELECT identity, key FROM sessions JOIN session_identities ON session = key WHERE patient = ?"
        self.sessions = dict(store.database.rows(query, self.key))

    def prescribe(self, patient: Patient, prescription: Prescription) -> None:
        try:
            differs = self.store.prescription(self.result.patient_id) != prescription
        except DamageError:
            differs = True
            if self.leads:
                self.connection.execute("REINDEX patients")  # or its damaged row could not be written over
        self.result.prescription_taken = differs and self.leads
        self.result.prescription_refused = differs and not self.leads
        if self.leads:
            values = patient.side, patient.notes, PRESCRIPTION.encode(prescription), self.key
            self.connection.execute("UPDATE patients SET side = ?, notes = ?, prescription = ? WHERE key = ?", values)
            statement = "UPDATE identities SET clinic_packed = ? WHERE patient = ?"
            self.connection.execute(statement, (self.file.header.packed, self.key))

    def add_rows(self) -> None:
        session, sessions, own = None, 0, 0  # `session` is the key of the one being added, if it is new here
        of_session = get_args(rows.OfSession)
        for row in self.file.rows():
            if isinstance(row, of_session):
                if not sessions:
                    raise self.file.damaged()
                if session is not None:
                    self._insert(row, "session", session)
            elif isinstance(row, rows.SessionRow):
                if (sessions := sessions + 1) > MOST_SESSIONS:
                    raise self.file.beyond(f"{MOST_SESSIONS:,} sessions")
                session = self._add_session(row)
            else:
                if (own := own + 1) > MOST_OWN_ROWS:
                    raise self.file.beyond(f"{MOST_OWN_ROWS:,} calibrations, tests and scores")
                self._add_own(row)

    def _add_own(self, row: rows.Row) -> None:
        match row:
            case rows.EarlierProfileRow():
                self.profiles.add_earlier(row)
            case rows.CurrentProfileRow():
                self.result.calibration_taken |= self.profiles.offer(row)
            case rows.ScreeningRow() | rows.ReachTestRow():
                query = f"SELECT 1 FROM {row.table()} WHERE patient = ? AND ({row.columns()}) = (?, ?, ?)"
                if not self.store.database.rows(query, self.key, *astuple(row)):
                    self._insert(row, "patient", self.key)
            case rows.AidsRow():
                self._take_if_later(row, "SELECT changed FROM aids WHERE patient = ?")
            case rows.GarageRow():
                self._take_if_later(row, "SELECT changed FROM garages WHERE patient = ? AND origin = ?", row.origin)
            case _:
                self._insert(row, "patient", self.key, replace=self.leads and not isinstance(row, rows.CalibrationRow))

    def _take_if_later(self, row: rows.AidsRow | rows.GarageRow, query: str, *values: object) -> None:
        """These are as much the patient's to choose as the clinic's."""
        if not self.store.database.rows(f"{query} AND changed >= ?", self.key, *values, row.changed):
            self._insert(row, "patient", self.key, replace=True)

    def _add_session(self, row: rows.SessionRow) -> int | None:
        if (key := self.sessions.get(row.identity)) is not None:
            self.result.already_here += 1
            self._add_remarks(key, row)
            return None
        session_id = self.store.lifecycle.free_id(row.id)
        state = SessionState.FINISHED if row.state == SessionState.FINISHED else SessionState.INTERRUPTED
        key = self.sessions[row.identity] = self.connection.execute(
            """INSERT INTO sessions (id, patient, started, origin, source, state, seconds, score, collisions)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)""",
            (session_id, self.key, row.started, row.origin, row.source, state, row.seconds, row.score, row.collisions),
        ).lastrowid
        self.connection.execute("INSERT INTO session_identities VALUES (?, ?, ?)", (key, row.identity, row.at_home))
        self._add_remarks(key, row, is_new=True)
        self.result.added.append(session_id)
        return key

    def _add_remarks(self, key: int | None, row: rows.SessionRow, *, is_new: bool = False) -> None:
        """A blank is filled from either side. Voiding, and a note on both sides, are the clinic's to decide."""
        self.connection.execute("UPDATE sessions SET rating = coalesce(rating, ?) WHERE key = ?", (row.rating, key))
        self.connection.execute(
            """INSERT INTO remarks VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET
            voided = iif(?5, ?2, voided), pain = coalesce(pain, ?3),
            note = iif(note = '' OR ?5 AND ?4 != '', ?4, note)""",
            (key, row.voided and (is_new or self.leads), row.pain, row.note, self.leads),
        )

    def _insert(self, row: rows.Row, owner: str, key: int, *, replace: bool = False) -> None:
        values = astuple(row)
        self.connection.execute(
            f"INSERT OR {'REPLACE' if replace else 'IGNORE'} INTO {row.table()} ({owner}, {row.columns()}) "
            f"VALUES (?{', ?' * len(values)})",
            (key, *values),
        )
