"""Reading a copy of the store from end to end, to see whether it could be relied on."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from clinic.store import Store, blocks
from clinic.store.damage import DamagedItem, check_archive
from clinic.words import count, day, listed
from hmi.signal import Origin

MOST_NAMED = 3
_PROFILES = {"profiles": "a calibration", "earlier_profiles": "an earlier calibration", "calibrations": "a kept signal"}


@dataclass(frozen=True)
class Audit:
    patients: int
    sessions: int
    latest: datetime | None  # of the sessions
    damaged: tuple[str, ...]  # the items

    @property
    def contents(self) -> str:
        latest = f", the latest on {day(self.latest)}" if self.latest else ""
        return f"{count(self.patients, 'patient')} and {count(self.sessions, 'session')}{latest}"

    @property
    def damage(self) -> str:
        more = len(self.damaged) - MOST_NAMED
        return listed([*self.damaged[:MOST_NAMED], *([f"{more} more"] if more > 0 else [])])


def audit(path: Path) -> Audit:
    """A copy that cannot even be opened is a `DamageError`."""
    with Store.of_copy(path) as copy:
        patients, sessions = copy.patients(), copy.sessions()
        for patient in patients:
            with copy.damage.skipping(f"the record of {patient.id}"):
                _read_patient(copy, patient.id)
        copy.assessments.reach_tests(None)
        for session in sessions:
            with copy.damage.skipping(f"the signal of session {session.id}"):
                _read_session(copy, session.id)
        with copy.damage.skipping("the file itself"):
            sound = copy.database.rows("PRAGMA integrity_check(1)") == [("ok",)]
            if not copy.damage.items and (not sound or copy.database.rows("PRAGMA foreign_key_check")):
                raise DamagedItem("the file itself")
        return Audit(len(patients), len(sessions), sessions[0].started if sessions else None, tuple(copy.damage.items))


def _read_patient(copy: Store, patient_id: str) -> None:
    copy.prescription_or_last(patient_id)
    copy.assessments.screenings(patient_id)
    copy.assessments.reach_tests(patient_id)
    copy.notes.goal(patient_id)
    copy.notes.scores(patient_id)
    copy.homes.electrodes(patient_id, None)
    copy.players.aids(patient_id)
    for origin in Origin:
        copy.players.journey(patient_id, origin)
    copy.profiles.earlier(patient_id)
    for table, item in _PROFILES.items():
        for (row,) in copy.database.rows(f"SELECT rowid FROM {table} WHERE patient = ?", copy.patient_key(patient_id)):
            with copy.damage.skipping(f"{item} of {patient_id}"):
                check_archive(copy.database.rows(f"SELECT profile FROM {table} WHERE rowid = ?", row)[0][0])


def _read_session(copy: Store, session_id: str) -> None:
    copy.summaries.stored(session_id)
    log = copy.log(session_id)
    with copy.damage.skipping(f"the starting calibration of session {session_id}"):
        check_archive(log.starting_profile)
    for packed in log.packed():
        blocks.inflate(packed)
