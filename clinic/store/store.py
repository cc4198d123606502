"""The clinic's records: patients, what is set for them, and their sessions.

    with Store() as store:                  # in MYODRIVE_HOME, or the user's data folder
        store.claim()                       # a game does this; a program that only reads need not
        store.add_patient(Patient("P017", Side.LEFT))
        store.profiles.current("P017", Origin.DEVICE)
        store.sessions("P017")

Whatever comes of a signal is filed under its origin, so the simulator can never stand in for a real arm.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Self
from uuid import uuid4

from clinic.disk.folder import home
from clinic.disk.lock import GameLock
from clinic.disk.shares import on_a_share
from clinic.disk.troubles import RESTORE, explained, share_warning
from clinic.measures.summary import Summary
from clinic.records.patients import Patient, Side, fold
from clinic.records.prescription import Prescription
from clinic.records.sessions import HARDEST_RATING, Bests, Session, SessionState
from clinic.store import copies, mirrors, rows
from clinic.store.assessments import Assessments
from clinic.store.damage import Damage, DamagedItem, reading
from clinic.store.database import Database
from clinic.store.formats import PRESCRIPTION
from clinic.store.homes import Homes
from clinic.store.lifecycle import Lifecycle
from clinic.store.log import Log
from clinic.store.notes import Notes
from clinic.store.players import Players
from clinic.store.profiles import Profiles
from clinic.store.summaries import Summaries
from hmi.errors import DamageError, InputError
from hmi.signal import Origin

PRESCRIBE_AGAIN = "the one that was last driven stands in for it until you prescribe again, or restore a backup"


class Store:
    """Reads and writes a clinic's records.

    Any thread may call it. Whatever a user can put right comes as `InputError`. A list leaves out what is
    damaged, and `warnings` then names it.
    """

    def __init__(self, folder: Path | None = None, copy: Path | None = None) -> None:
        self.folder = folder or home()
        self.database, self.damage = Database(self.folder, copy), Damage()
        self.notes = Notes(self.database, self.patient_key, self.session_key, self.damage)
        self.profiles = Profiles(self.database, self.patient_key, self.damage)
        self.homes = Homes(self.database, self.patient_key, self.damage)
        self.players = Players(self.database, self.patient_key, self.damage)
        self.summaries = Summaries(self.database, self.session_key, self.log, self.damage)
        self.assessments = Assessments(self.database, self.patient_key, self.damage)
        self.lifecycle = Lifecycle(self.database, self.session_key, self.summaries, self.damage)
        self._lock = GameLock(self.folder)
        self._cautions = [share_warning(self.folder)] if on_a_share(self.folder) else []
        try:
            self._look_over()
        except BaseException:
            self.close()
            raise

    @classmethod
    def of_copy(cls, path: Path) -> Self:
        """A backup, to read."""
        return cls(path.parent, path)

    @property
    def warnings(self) -> list[str]:
        """All that the user should be told, so far."""
        return [*self._cautions, *self.damage.sentences]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()
        self._lock.release()

    def claim(self) -> None:
        """Become the one game that plays in this folder, until `close`."""
        if not self._lock.is_mine:
            self.database.write("UPDATE sessions SET state = state WHERE 0")  # a read-only disk should say so now
            self._lock.take()
            self.lifecycle.recover(self.lifecycle.running())

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """For a change that a game, open elsewhere, might be about to undo."""
        borrowed = not self._lock.is_mine
        self.claim()
        try:
            yield
        finally:
            if borrowed:
                self._lock.release()

    # Patients

    def patients(self) -> list[Patient]:
        found = []
        for row in self.database.rows(f"{rows.PATIENTS} ORDER BY folded"):
            with self.damage.skipping("a patient's ID"):
                found.append(rows.to_patient(row, self.damage))
        return found

    def find_patient(self, patient_id: str) -> Patient | None:
        for row in self.database.rows(f"{rows.PATIENTS} WHERE folded = ?", fold(patient_id)):
            with reading("a patient's ID"):
                return rows.to_patient(row, self.damage)
        return None

    def patient(self, patient_id: str) -> Patient:
        if patient := self.find_patient(patient_id):
            return patient
        raise _no_patient(patient_id)

    def add_patient(self, patient: Patient, prescription: Prescription | None = None) -> Patient:
        """With the standard prescription for their side, unless another is given."""
        with self.database.transaction() as connection:
            if twin := self.find_patient(patient.id):
                raise InputError(f"There is already a patient '{twin.id}'; choose another ID.")
            rows.insert_patient(connection, patient, prescription or Prescription.standard(patient.side), uuid4().hex)
        return patient

    def ensure_patient(self, patient_id: str) -> Patient:
        """The patient with this ID, who is added if new."""
        return self.find_patient(patient_id) or self.add_patient(Patient(patient_id))

    def update_patient(self, patient: Patient) -> None:
        """Save a new side and notes. A change of arm mirrors the prescription's steering."""
        mirrored = None
        if (self.patient(patient.id).side is Side.RIGHT) != (patient.side is Side.RIGHT):
            mirrored = PRESCRIPTION.encode(self.prescription(patient.id).mirrored())
        statement = "UPDATE patients SET side = ?, notes = ?, prescription = coalesce(?, prescription) WHERE key = ?"
        self.database.write(statement, patient.side, patient.notes, mirrored, self.patient_key(patient.id))

    def delete_patient(self, patient_id: str) -> None:
        """Remove everything of theirs from the data folder, for good, the automatic backups included. Ask first."""
        key = self.patient_key(patient_id)
        with self.claimed():
            [(identity,)] = self.database.rows("SELECT max(identity) FROM identities WHERE patient = ?", key)
            with explained(self.folder):  # the copies first, so that being killed leaves a patient to delete again
                failed = copies.forget_patient(self.folder, fold(patient_id), identity)
            self.database.overwrite("", "DELETE FROM patients WHERE key = ?", key)
            self.database.scrub()
        self._cautions += [
            f"{path} could not be changed, and may still hold that patient; delete it." for path in failed
        ]

    def prescription(self, patient_id: str) -> Prescription:
        key = self.patient_key(patient_id)
        with reading(f"the prescription of {patient_id}", "prescribe again, or restore a backup"):
            if mirrors.is_altered(self.database, "patients", key):
                raise ValueError("the disk has changed it")
            return PRESCRIPTION.decode(self.database.rows("SELECT prescription FROM patients WHERE key = ?", key)[0][0])

    def prescription_or_last(self, patient_id: str) -> Prescription:
        """To show or to start again from, but not to drive with: if it is damaged, another stands in."""
        try:
            return self.prescription(patient_id)
        except DamagedItem as damaged:
            self.damage.note(DamagedItem(damaged.item, PRESCRIBE_AGAIN))
        for session in self.sessions(patient_id):
            with suppress(DamageError):
                return self.log(session.id).setup.prescription
        return Prescription.standard(self.patient(patient_id).side)

    def prescribe(self, patient_id: str, prescription: Prescription) -> None:
        statement = "UPDATE patients SET prescription = ? WHERE key = ?"
        self.database.overwrite("patients", statement, PRESCRIPTION.encode(prescription), self.patient_key(patient_id))

    # Sessions; `clinic.store.recorder.Recorder` writes them

    def sessions(self, patient_id: str | None = None) -> list[Session]:
        """One patient's or everyone's, newest first."""
        if patient_id is None:
            return self._sessions("")
        return self._sessions("WHERE s.patient = ?", self.patient_key(patient_id))

    def find_session(self, session_id: str) -> Session | None:
        for row in self.database.rows(f"{rows.SESSIONS} WHERE s.id = ?", fold(session_id)):
            with reading(rows.session_named(session_id)):
                return self._session(row)
        return None

    def session(self, session_id: str) -> Session:
        if session := self.find_session(session_id):
            return session
        raise _no_session(session_id)

    def find(self, identifier: str) -> Patient | Session:
        """Whichever has this ID."""
        if found := self.find_patient(identifier) or self.find_session(identifier):
            return found
        raise InputError(
            f"No patient or session has the ID {identifier!r}; see `myodrive patients` or `myodrive sessions`."
        )

    def log(self, session_id: str) -> Log:
        """Its samples, decisions, events and set-up."""
        key = self.session_key(session_id)
        with reading(f"the record of {rows.session_named(session_id)}"):
            return Log(self.database, key)

    def summary(self, session_id: str) -> Summary:
        return self.summaries.of(session_id)

    def history(self, patient_id: str | None, origin: Origin | None = None) -> list[tuple[Session, Summary]]:
        """A patient's or the guests' sessions that have ended, oldest first. Voided ones are among them."""
        return self.with_summaries(self._ended(patient_id, origin))

    def with_summaries(self, sessions: list[Session]) -> list[tuple[Session, Summary]]:
        found = []
        for session in sessions:
            with self.damage.skipping(f"session {session.id}"):
                found.append((session, self.summary(session.id)))
        return found

    def rate(self, session_id: str, rating: int | None) -> None:
        """How hard the patient says it felt, from 0 (not at all) to 10."""
        if rating is not None and rating not in range(HARDEST_RATING + 1):
            raise InputError(f"An effort rating is a whole number from 0 to {HARDEST_RATING}, not {rating}; try again.")
        self.database.write("UPDATE sessions SET rating = ? WHERE key = ?", rating, self.session_key(session_id))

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

    # Keys, for the other parts of the clinic that read and write rows

    def patient_key(self, patient_id: str | None) -> int | None:
        """None for a guest."""
        if patient_id is None:
            return None
        if found := self.database.rows("SELECT key FROM patients WHERE folded = ?", fold(patient_id)):
            return found[0][0]
        raise _no_patient(patient_id)

    def session_key(self, session_id: str) -> int:
        if found := self.database.rows("SELECT key FROM sessions WHERE id = ?", fold(session_id)):
            return found[0][0]
        raise _no_session(session_id)

    def _look_over(self) -> None:
        if self.database.is_new:
            with explained(self.folder):
                if spared := copies.spare_automatic(self.folder):
                    self._cautions.append(
                        f"The records were missing, so these are new; {RESTORE}, such as {spared[0]}."
                    )
        for item in mirrors.altered_lists(self.database):
            self.damage.note(DamagedItem(item))
        # In this order: a session that was running before the lock was seen to be free has no game behind it.
        if not self.database.is_copy and (running := self.lifecycle.running()) and not self._lock.is_held():
            self.lifecycle.recover(running)

    def _sessions(self, where: str, *values: object) -> list[Session]:
        found = []
        for row in self.database.rows(f"{rows.SESSIONS} {where} ORDER BY s.key", *values):
            with self.damage.skipping(rows.session_named(row[0])):
                found.append(self._session(row))
        return rows.in_order(found, lambda each: each.started)[::-1]

    def _session(self, row: tuple[object, ...]) -> Session:
        session = rows.to_session(row, self.damage)
        abandoned = session.state is SessionState.RUNNING and session.id in self.lifecycle.abandoned
        return replace(session, state=SessionState.INTERRUPTED) if abandoned else session

    def _ended(self, patient_id: str | None, origin: Origin | None) -> list[Session]:
        sessions = self._sessions(
            "WHERE s.patient IS ? AND origin = coalesce(?, origin)", self.patient_key(patient_id), origin
        )
        return [each for each in reversed(sessions) if each.state is not SessionState.RUNNING]

    def _rewarded(self, patient_id: str | None, origin: Origin) -> list[Summary]:
        """Oldest first, and with no signal read, since a drive is waiting."""
        summaries = (self.summaries.stored(each.id) for each in self._ended(patient_id, origin) if not each.voided)
        return [each for each in summaries if each and each.earned is not None]


def _no_patient(patient_id: str) -> InputError:
    return InputError(f"There is no patient {patient_id!r}; `myodrive patients` lists them.")


def _no_session(session_id: str) -> InputError:
    return InputError(f"There is no session {session_id!r}; `myodrive sessions` lists them.")
