"""The results of a patient's screenings and reach tests."""

from collections.abc import Callable
from datetime import datetime

from clinic.records.reach import ReachResult, ReachTest
from clinic.screening import Screening
from clinic.store import rows
from clinic.store.damage import Damage
from clinic.store.database import Database, stamp
from clinic.store.formats import REACH_RESULT, SCREENING
from hmi.signal import Origin


class Assessments:
    """Reached as `Store.assessments`. `who` gives a patient's key."""

    def __init__(self, database: Database, who: Callable[[str | None], int | None], damage: Damage) -> None:
        self._database, self._who, self._damage = database, who, damage

    def screening(self, patient_id: str, origin: Origin) -> Screening | None:
        """The latest on this kind of source."""
        screenings = self.screenings(patient_id)
        return next((screening for _, made_on, screening in reversed(screenings) if made_on is origin), None)

    def screenings(self, patient_id: str) -> list[tuple[datetime, Origin, Screening]]:
        """Oldest first."""
        query = "SELECT taken, origin, screening FROM screenings WHERE patient = ? ORDER BY rowid"
        found = []
        for taken, origin, text in self._database.rows(query, self._who(patient_id)):
            with self._damage.skipping(f"a screening of {patient_id}"):
                found.append((rows.moment(taken), Origin(origin), SCREENING.decode(text)))
        return rows.in_order(found, lambda each: each[0])

    def save_screening(self, patient_id: str, origin: Origin, screening: Screening) -> None:
        values = self._who(patient_id), origin, stamp(), SCREENING.encode(screening)
        self._database.write("INSERT INTO screenings VALUES (?, ?, ?, ?)", *values)

    def reach_tests(self, patient_id: str | None, origin: Origin | None = None) -> list[ReachTest]:
        """A patient's or the guests', oldest first."""
        query = "SELECT taken, origin, result FROM reach_tests WHERE patient IS ? AND origin = coalesce(?, origin)"
        found = []
        for at, on, text in self._database.rows(f"{query} ORDER BY rowid", self._who(patient_id), origin):
            with self._damage.skipping(f"a reach test of {patient_id or 'a guest'}"):
                found.append(ReachTest(rows.moment(at), Origin(on), rows.believable(REACH_RESULT.decode(text))))
        return rows.in_order(found, lambda each: each.taken)

    def save_reach_test(
        self, patient_id: str | None, origin: Origin, result: ReachResult, taken: datetime | None = None
    ) -> None:
        values = self._who(patient_id), origin, stamp(taken), REACH_RESULT.encode(result)
        self._database.write("INSERT INTO reach_tests VALUES (?, ?, ?, ?)", *values)
