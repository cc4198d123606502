"""The clinic's records: patients, what is set for them, and their sessions.

    with Store() as store:                  # in MYODRIVE_HOME, or the user's data folder
        store.claim()                       # a game does this; a program that only reads need not
        store.add_patient(Patient("P017", Side.LEFT))
        store.profiles.current("P017", Origin.DEVICE)
        store.sessions("P017")

Whatever comes of a signal is filed under its origin, so the simulator can never stand in for a real arm.
"""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from clinic.measures.summary import Summary
from clinic.records.patients import Patient, Side, fold
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult, ReachTest
from clinic.records.sessions import HARDEST_RATING, Bests, Session, SessionSetup, SessionState
from clinic.screening import Screening
from clinic.store.database import Database, home, stamp
from clinic.store.files import written
from clinic.store.formats import PRESCRIPTION, REACH_RESULT, SCREENING, SETUP, SUMMARY
from clinic.store.lock import GameLock
from clinic.store.log import Log
from clinic.store.notes import Notes
from clinic.store.profiles import Profiles
from clinic.store.summarise import summarise
from hmi.errors import InputError
from hmi.signal import Origin

_SESSIONS = """SELECT s.id, p.id, started, origin, state, seconds, score, collisions, rating, source,
        coalesce(CASE WHEN json_valid(setup) THEN json_extract(setup, '$.prescription.duration_s') END, 0),
        pain, coalesce(note, ''), coalesce(voided, 0)
    FROM sessions s LEFT JOIN patients p ON p.key = s.patient
    LEFT JOIN setups u ON u.session = s.key LEFT JOIN remarks r ON r.session = s.key"""


class Store:
    """Reads and writes a clinic's records.

    Any thread may call it. Whatever a user can put right comes as `InputError`.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or home()
        self._database = Database(self.folder)
        self.notes = Notes(self._database, self._who, self._which)
        self.profiles = Profiles(self._database, self._who)
        self._lock = GameLock(self.folder)
        self._abandoned: set[str] = set()
        # In this order: a session that was running before the lock was seen to be free has no game behind it.
        if (running := self._running()) and not self._lock.is_held():
            self._recover(running)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()
        self._lock.release()

    def claim(self) -> None:
        """Become the one game that plays in this folder, until `close`."""
        if not self._lock.is_mine:
            self._database.write("UPDATE sessions SET state = state WHERE 0")  # a read-only disk should say so now
            self._lock.take()
            self._recover(self._running())

    def backup(self, path: Path) -> None:
        with written(path) as draft:
            self._database.copy_to(draft)

    # Patients

    def patients(self) -> list[Patient]:
        return [Patient(*row) for row in self._database.rows("SELECT id, side, notes FROM patients ORDER BY folded")]

    def find_patient(self, patient_id: str) -> Patient | None:
        rows = self._database.rows("SELECT id, side, notes FROM patients WHERE folded = ?", fold(patient_id))
        return Patient(*rows[0]) if rows else None

    def patient(self, patient_id: str) -> Patient:
        return Patient(
            *self._database.rows("SELECT id, side, notes FROM patients WHERE key = ?", self._who(patient_id))[0]
        )

    def add_patient(self, patient: Patient, prescription: Prescription | None = None) -> Patient:
        """With the standard prescription for their side, unless another is given."""
        with self._database.transaction() as connection:
            if twin := self.find_patient(patient.id):
                raise InputError(f"There is already a patient '{twin.id}'; choose another ID.")
            connection.execute(
                "INSERT INTO patients (id, folded, side, prescription, notes) VALUES (?, ?, ?, ?, ?)",
                (
                    patient.id,
                    fold(patient.id),
                    patient.side,
                    PRESCRIPTION.encode(prescription or Prescription.standard(patient.side)),
                    patient.notes,
                ),
            )
        return patient

    def ensure_patient(self, patient_id: str) -> Patient:
        """The patient with this ID, who is added if new."""
        return self.find_patient(patient_id) or self.add_patient(Patient(patient_id))

    def update_patient(self, patient: Patient) -> None:
        """Save a new side and notes. A change of arm mirrors the prescription's steering."""
        prescription = self.prescription(patient.id)
        if (self.patient(patient.id).side is Side.RIGHT) != (patient.side is Side.RIGHT):
            prescription = prescription.mirrored()
        self._database.write(
            "UPDATE patients SET side = ?, notes = ?, prescription = ? WHERE key = ?",
            patient.side,
            patient.notes,
            PRESCRIPTION.encode(prescription),
            self._who(patient.id),
        )

    def delete_patient(self, patient_id: str) -> None:
        """Remove everything of theirs from the disk, for good. Ask first."""
        key, borrowed = self._who(patient_id), not self._lock.is_mine
        if borrowed:
            self.claim()  # a game that is open elsewhere may be about to save something of theirs
        try:
            self._database.write("DELETE FROM patients WHERE key = ?", key)
            self._database.scrub()
        finally:
            if borrowed:
                self._lock.release()

    def prescription(self, patient_id: str) -> Prescription:
        [(text,)] = self._database.rows("SELECT prescription FROM patients WHERE key = ?", self._who(patient_id))
        return PRESCRIPTION.decode(text)

    def prescribe(self, patient_id: str, prescription: Prescription) -> None:
        query = "UPDATE patients SET prescription = ? WHERE key = ?"
        self._database.write(query, PRESCRIPTION.encode(prescription), self._who(patient_id))

    def screening(self, patient_id: str, origin: Origin) -> Screening | None:
        """The latest on this kind of source."""
        screenings = self.screenings(patient_id)
        return next((screening for _, made_on, screening in reversed(screenings) if made_on is origin), None)

    def screenings(self, patient_id: str) -> list[tuple[datetime, Origin, Screening]]:
        """Oldest first."""
        query = "SELECT taken, origin, screening FROM screenings WHERE patient = ? ORDER BY rowid"
        return [
            (datetime.fromisoformat(taken), Origin(origin), SCREENING.decode(text))
            for taken, origin, text in self._database.rows(query, self._who(patient_id))
        ]

    def save_screening(self, patient_id: str, origin: Origin, screening: Screening) -> None:
        values = self._who(patient_id), origin, stamp(), SCREENING.encode(screening)
        self._database.write("INSERT INTO screenings VALUES (?, ?, ?, ?)", *values)

    def reach_tests(self, patient_id: str | None, origin: Origin | None = None) -> list[ReachTest]:
        """A patient's or the guests', oldest first."""
        query = "SELECT taken, origin, result FROM reach_tests WHERE patient IS ? AND origin = coalesce(?, origin)"
        rows = self._database.rows(f"{query} ORDER BY rowid", self._who(patient_id), origin)
        return [ReachTest(datetime.fromisoformat(at), Origin(on), REACH_RESULT.decode(text)) for at, on, text in rows]

    def save_reach_test(
        self, patient_id: str | None, origin: Origin, result: ReachResult, taken: datetime | None = None
    ) -> None:
        values = self._who(patient_id), origin, stamp(taken), REACH_RESULT.encode(result)
        self._database.write("INSERT INTO reach_tests VALUES (?, ?, ?, ?)", *values)

    # Sessions; `clinic.store.recorder.Recorder` writes them

    def sessions(self, patient_id: str | None = None) -> list[Session]:
        """One patient's or everyone's, newest first."""
        if patient_id is None:
            return self._sessions("")
        return self._sessions("WHERE s.patient = ?", self._who(patient_id))

    def find_session(self, session_id: str) -> Session | None:
        return next(iter(self._sessions("WHERE s.id = ?", fold(session_id))), None)

    def session(self, session_id: str) -> Session:
        return self._sessions("WHERE s.key = ?", self._which(session_id))[0]

    def find(self, identifier: str) -> Patient | Session:
        """Whichever has this ID."""
        if found := self.find_patient(identifier) or self.find_session(identifier):
            return found
        raise InputError(
            f"No patient or session has the ID {identifier!r}; see `myodrive patients` or `myodrive sessions`."
        )

    def log(self, session_id: str) -> Log:
        """Its samples, decisions, events and set-up."""
        return Log(self._database, self._which(session_id))

    def summary(self, session_id: str) -> Summary:
        """That of a release-1 session is worked out again from its signal, once."""
        stored = self._stored_summary(session_id)
        if stored is None:
            return summarise(self.log(session_id))
        if stored.arm is None:
            with suppress(InputError):  # a damaged signal leaves the old figures, and a read-only disk saves nothing
                stored = summarise(self.log(session_id))
                query = "UPDATE summaries SET summary = ? WHERE session = ?"
                self._database.write(query, SUMMARY.encode(stored), self._which(session_id))
        return stored

    def history(self, patient_id: str | None, origin: Origin | None = None) -> list[tuple[Session, Summary]]:
        """A patient's or the guests' sessions that have ended, oldest first. Voided ones are among them."""
        return [(each, self.summary(each.id)) for each in self._ended(patient_id, origin)]

    def rate(self, session_id: str, rating: int | None) -> None:
        """How hard the patient says it felt, from 0 (not at all) to 10."""
        if rating is not None and rating not in range(HARDEST_RATING + 1):
            raise InputError(f"An effort rating is a whole number from 0 to {HARDEST_RATING}, not {rating}; try again.")
        self._database.write("UPDATE sessions SET rating = ? WHERE key = ?", rating, self._which(session_id))

    def bests(self, patient_id: str | None, origin: Origin, prescription: Prescription) -> Bests | None:
        """Over the drives of this exercise and length; None until there has been one."""
        like = prescription.exercise, prescription.duration_s
        summaries = self._rewarded(patient_id, origin)
        alike = [each for each in summaries if (each.prescription.exercise, each.prescription.duration_s) == like]
        figures = [(each.earned or 0, each.stars or 0, each.repetitions) for each in alike]
        return Bests(*map(max, zip(*figures, strict=True))) if figures else None

    def last_limit(self, patient_id: str, origin: Origin) -> float | None:
        """On co-activation, where the latest training of selectivity left it."""
        return next((each.limit for each in reversed(self._rewarded(patient_id, origin)) if each.limit), None)

    def begin(
        self,
        patient_id: str | None,
        origin: Origin,
        setup: SessionSetup,
        profile: bytes,
        started: datetime | None = None,
    ) -> tuple[int, str]:
        """Open a session for a recorder; its key and its ID."""
        self.claim()
        started = started or datetime.now()
        with self._database.transaction() as connection:
            session_id, twins = f"{started:%Y%m%d-%H%M%S}", 1
            while self.find_session(session_id):
                twins += 1
                session_id = f"{started:%Y%m%d-%H%M%S}-{twins}"
            connection.execute(
                "INSERT INTO sessions (id, patient, started, origin, source, state) VALUES (?, ?, ?, ?, ?, ?)",
                (session_id, self._who(patient_id), stamp(started), origin, setup.source, SessionState.RUNNING),
            )
            key = self._which(session_id)
            connection.execute("INSERT INTO setups VALUES (?, ?, ?)", (key, SETUP.encode(setup), profile))
        return key, session_id

    def conclude(self, session_id: str, state: SessionState) -> None:
        """End a running session, with a summary of all that reached the disk."""
        key, summary = self._which(session_id), summarise(self.log(session_id))
        with self._database.transaction() as connection:
            connection.execute(
                "UPDATE sessions SET state = ? WHERE key = ? AND state = ?", (state, key, SessionState.RUNNING)
            )
            connection.execute("INSERT OR IGNORE INTO summaries VALUES (?, ?)", (key, SUMMARY.encode(summary)))

    def _running(self) -> list[str]:
        return [
            found for (found,) in self._database.rows("SELECT id FROM sessions WHERE state = ?", SessionState.RUNNING)
        ]

    def _recover(self, session_ids: list[str]) -> None:
        self._abandoned.update(session_ids)  # on a disk that cannot be written, they still show as interrupted
        for session_id in session_ids:
            with suppress(InputError):
                self.conclude(session_id, SessionState.INTERRUPTED)

    def _sessions(self, where: str, *values: object) -> list[Session]:
        rows = self._database.rows(f"{_SESSIONS} {where} ORDER BY s.key DESC", *values)
        return [self._session(*row) for row in rows]

    def _session(
        self, session_id: str, patient: str | None, started: str, origin: str, state: str, *rest: Any
    ) -> Session:
        abandoned = state == SessionState.RUNNING and session_id in self._abandoned
        state = SessionState.INTERRUPTED if abandoned else SessionState(state)
        session = Session(session_id, patient, datetime.fromisoformat(started), Origin(origin), state, *rest)
        return replace(session, voided=bool(session.voided))  # SQLite has only integers

    def _ended(self, patient_id: str | None, origin: Origin | None) -> list[Session]:
        sessions = self._sessions(
            "WHERE s.patient IS ? AND origin = coalesce(?, origin)", self._who(patient_id), origin
        )
        return [each for each in reversed(sessions) if each.state is not SessionState.RUNNING]

    def _stored_summary(self, session_id: str) -> Summary | None:
        rows = self._database.rows("SELECT summary FROM summaries WHERE session = ?", self._which(session_id))
        return SUMMARY.decode(rows[0][0]) if rows else None

    def _rewarded(self, patient_id: str | None, origin: Origin) -> list[Summary]:
        """Oldest first, and with no signal read, since a drive is waiting."""
        summaries = (self._stored_summary(each.id) for each in self._ended(patient_id, origin) if not each.voided)
        return [each for each in summaries if each and each.earned is not None]

    def _who(self, patient_id: str | None) -> int | None:
        if patient_id is None:
            return None
        if rows := self._database.rows("SELECT key FROM patients WHERE folded = ?", fold(patient_id)):
            return rows[0][0]
        raise InputError(f"There is no patient {patient_id!r}; `myodrive patients` lists them.")

    def _which(self, session_id: str) -> int:
        if rows := self._database.rows("SELECT key FROM sessions WHERE id = ?", fold(session_id)):
            return rows[0][0]
        raise InputError(f"There is no session {session_id!r}; `myodrive sessions` lists them.")
