"""Where a journey is kept between drives."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from clinic.disk.folder import save_private
from clinic.disk.outputs import move_aside
from clinic.records.journey import SHORTEST_LEG_S, Garage, Journey, Leg
from clinic.store import Store
from hmi.errors import InputError
from hmi.signal import Origin
from hmi.stored_json import JsonFormat

JOURNEY_JSON = JsonFormat(Journey, "The simulator's journey", "delete it to start again")


class Logbook:
    """Only for as long as the window is open."""

    def __init__(self, journey: Journey) -> None:
        self.journey = journey

    def add(self, leg: Leg | None) -> None:
        self.journey = self.journey.after(leg)

    def keep_garage(self, garage: Garage) -> None:
        self.journey = replace(self.journey, garage=garage)


class PatientLogbook(Logbook):
    """In the records. A leg gets there with its session."""

    def __init__(self, store: Store, patient_id: str, origin: Origin) -> None:
        super().__init__(store.players.journey(patient_id, origin))
        self._store, self._patient_id, self._origin = store, patient_id, origin

    def keep_garage(self, garage: Garage) -> None:
        self._store.players.keep_garage(self._patient_id, self._origin, garage)
        super().keep_garage(garage)


class GuestLogbook(Logbook):
    """The simulator player's, in a file of its own. Trouble with that file keeps nobody from playing."""

    def __init__(self, path: Path) -> None:
        super().__init__(Journey())
        self._path = path
        with suppress(OSError):
            try:
                self.journey = JOURNEY_JSON.decode(path.read_bytes())
            except InputError:
                move_aside(path)

    def add(self, leg: Leg | None) -> None:
        if leg and leg.effort_s >= SHORTEST_LEG_S:  # only the latest ghost is ever raced
            self.journey = replace(self.journey, legs=tuple(replace(each, ghost=()) for each in self.journey.legs))
        super().add(leg)
        self._save()

    def keep_garage(self, garage: Garage) -> None:
        super().keep_garage(garage)
        self._save()

    def _save(self) -> None:
        with suppress(OSError):
            save_private(self._path, JOURNEY_JSON.encode(self.journey))
