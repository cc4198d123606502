"""What people add to the records: a patient's goal and clinical scores, and remarks on a session."""

from collections.abc import Callable
from datetime import date

from clinic.records.clinical import ClinicalScore, Scale
from clinic.records.patients import plain_text
from clinic.records.sessions import WORST_PAIN
from clinic.store.damage import Damage
from clinic.store.database import Database
from hmi.errors import InputError

LONGEST_GOAL = 300  # it must fit on a report's first page
LONGEST_NOTE = 2_000


class Notes:
    """Reached as `Store.notes`. `who` and `which` give the keys of a patient and a session."""

    def __init__(
        self, database: Database, who: Callable[[str], int | None], which: Callable[[str], int], damage: Damage
    ) -> None:
        self._database, self._who, self._which, self._damage = database, who, which, damage

    def goal(self, patient_id: str) -> str:
        rows = self._database.rows("SELECT goal FROM goals WHERE patient = ?", self._who(patient_id))
        with self._damage.skipping(f"the goal of {patient_id}"):
            return plain_text(rows[0][0], "The goal", LONGEST_GOAL) if rows else ""
        return ""

    def set_goal(self, patient_id: str, goal: str) -> None:
        goal = plain_text(goal, "The goal", LONGEST_GOAL).strip()
        self._database.overwrite("goals", "REPLACE INTO goals VALUES (?, ?)", self._who(patient_id), goal)

    def scores(self, patient_id: str) -> list[ClinicalScore]:
        """Oldest first."""
        query = "SELECT scale, taken, grade FROM clinical_scores WHERE patient = ? ORDER BY taken, scale"
        scores = []
        for scale, taken, grade in self._database.rows(query, self._who(patient_id)):
            with self._damage.skipping(f"a clinical score of {patient_id}"):
                scores.append(ClinicalScore(Scale(scale), date.fromisoformat(taken), grade))
        return scores

    def add_score(self, patient_id: str, score: ClinicalScore) -> None:
        """It replaces any of that day on that scale."""
        values = self._who(patient_id), score.scale, score.taken.isoformat(), score.grade
        self._database.write("REPLACE INTO clinical_scores VALUES (?, ?, ?, ?)", *values)

    def remove_score(self, patient_id: str, score: ClinicalScore) -> None:
        query = "DELETE FROM clinical_scores WHERE patient = ? AND scale = ? AND taken = ?"
        self._database.write(query, self._who(patient_id), score.scale, score.taken.isoformat())

    def set_note(self, session_id: str, note: str) -> None:
        self._remark(session_id, "note", plain_text(note, "The note", LONGEST_NOTE).strip())

    def set_voided(self, session_id: str, voided: bool) -> None:
        """A voided session is kept, and counts toward nothing."""
        self._remark(session_id, "voided", voided)

    def set_pain(self, session_id: str, pain: int | None) -> None:
        if pain is not None and pain not in range(WORST_PAIN + 1):
            raise InputError(f"Pain is a whole number from 0 to {WORST_PAIN}, not {pain}; try again.")
        self._remark(session_id, "pain", pain)

    def _remark(self, session_id: str, column: str, value: object) -> None:
        statement = f"INSERT INTO remarks (session, {column}) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET {column} = ?2"
        self._database.write(statement, self._which(session_id), value)
