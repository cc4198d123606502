"""What lets a patient's records live on two computers: who they are, which is the clinic's, and their electrodes."""

from collections.abc import Callable
from dataclasses import replace

from clinic.records.electrodes import ElectrodeMap
from clinic.store.damage import Damage
from clinic.store.database import Database
from clinic.store.formats import ELECTRODES
from hmi.signal import SignalInfo


class Homes:
    """Reached as `Store.homes`. `who` gives a patient's key."""

    def __init__(self, database: Database, who: Callable[[str | None], int | None], damage: Damage) -> None:
        self._database, self._who, self._damage = database, who, damage
        self.home_mode = False  # so a clinic's computer that has been lent out files its sessions as at home

    def is_away(self, patient_id: str | None) -> bool:
        """Whether this is their home's copy of the records, and the clinic's is elsewhere."""
        return bool(self._database.rows("SELECT 1 FROM identities WHERE patient = ? AND away", self._who(patient_id)))

    def electrodes(self, patient_id: str, info: SignalInfo | None) -> ElectrodeMap:
        """As the therapist placed them, as far as that still suits the signal."""
        usual = ElectrodeMap.usual(info)
        with self._damage.skipping(f"the picture of the electrodes of {patient_id}"):
            for (text,) in self._database.rows("SELECT map FROM electrodes WHERE patient = ?", self._who(patient_id)):
                placed = ELECTRODES.decode(text)
                suits = info is None or len(placed.sites) in (0, info.channels)
                return placed if suits else replace(placed, sites=usual.sites)
        return usual

    def place_electrodes(self, patient_id: str, placed: ElectrodeMap) -> None:
        self._database.write("REPLACE INTO electrodes VALUES (?, ?)", self._who(patient_id), ELECTRODES.encode(placed))
