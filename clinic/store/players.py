"""What is a patient's as a player: their journey, their garage, and what they need of a screen."""

import time
from collections.abc import Callable
from dataclasses import replace

from clinic.records.aids import Aids
from clinic.records.journey import Garage, Journey, Leg
from clinic.store import mirrors
from clinic.store.damage import Damage
from clinic.store.database import Database
from clinic.store.formats import AIDS, GARAGE, LEG
from hmi.signal import Origin

_LEGS = """SELECT key, id, voided, leg FROM legs JOIN sessions ON key = legs.session
    LEFT JOIN remarks ON key = remarks.session"""
# A pack's choice is taken if it is the later, so a change must be later than the last even if the clock went back.
_LATER = "changed = max(changed + 0.001, excluded.changed)"


class Players:
    """Reached as `Store.players`. `who` gives a patient's key."""

    def __init__(self, database: Database, who: Callable[[str | None], int | None], damage: Damage) -> None:
        self._database, self._who, self._damage = database, who, damage

    def journey(self, patient_id: str, origin: Origin) -> Journey:
        """Each kind of source has its own, so that practice on the simulator takes nobody along the road."""
        key, garage, legs = self._who(patient_id), Garage(), []
        with self._damage.skipping(f"the garage of {patient_id}"):
            query = "SELECT garage FROM garages WHERE patient = ? AND origin = ?"
            for (text,) in self._database.rows(query, key, origin):
                garage = GARAGE.decode(text)
        with self._damage.skipping(f"the journey of {patient_id}"):
            query = f"{_LEGS} WHERE patient = ? AND origin = ? ORDER BY julianday(started), key"
            legs = [self._leg(*row) for row in self._database.rows(query, key, origin)]
        return Journey(tuple(filter(None, legs)), garage)

    def leg(self, session_id: str) -> Leg | None:
        """None for a session on the plain road."""
        found = self._database.rows(f"{_LEGS} WHERE id = ?", session_id)
        return self._leg(found[0][0], session_id, False, found[0][3]) if found else None

    def keep_garage(self, patient_id: str, origin: Origin, garage: Garage) -> None:
        statement = f"INSERT INTO garages VALUES (?, ?, ?, ?4) ON CONFLICT DO UPDATE SET {_LATER}, garage = ?4"
        self._database.overwrite(
            "garages", statement, self._who(patient_id), origin, time.time(), GARAGE.encode(garage)
        )

    def aids(self, patient_id: str) -> Aids | None:
        """None until somebody has chosen."""
        with self._damage.skipping(f"the choice of settings of {patient_id}"):
            for (text,) in self._database.rows("SELECT aids FROM aids WHERE patient = ?", self._who(patient_id)):
                return AIDS.decode(text)
        return None

    def keep_aids(self, patient_id: str, aids: Aids) -> None:
        statement = f"INSERT INTO aids VALUES (?, ?, ?3) ON CONFLICT DO UPDATE SET {_LATER}, aids = ?3"
        self._database.overwrite("aids", statement, self._who(patient_id), time.time(), AIDS.encode(aids))

    def _leg(self, key: int, session_id: str, voided: bool | None, text: str) -> Leg | None:
        """A voided session takes nothing back from the player, but says nothing of what they can do."""
        with self._damage.skipping(f"the stage reached in session {session_id}"):
            if mirrors.is_altered(self._database, "legs", key):
                raise ValueError("the disk has changed it")
            leg = LEG.decode(text)
            return replace(leg, skills={}, runs={}, ghost=()) if voided else leg
        return None
