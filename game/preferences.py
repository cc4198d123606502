"""How the game looks and sounds: on this computer, and for the patient who is at it."""

from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from clinic.disk.folder import save_private
from clinic.records.aids import Aids, CuePlace
from clinic.store.players import Players
from hmi.errors import InputError
from hmi.stored_json import JsonFormat


@dataclass(frozen=True)
class Preferences:
    """The look, the sound, the last device and home mode."""

    large_text: bool = False
    high_contrast: bool = False
    reduced_motion: bool = False
    muted: bool = False
    full_screen: bool = False
    device: str = ""  # the last `DeviceSetup` that worked, as JSON
    home_patient: str = ""  # the ID that home mode opens on, if it is on
    language: str = "en"
    calm: bool = False
    cues: CuePlace = CuePlace.LEFT
    music: bool = True

    @classmethod
    def load(cls, path: Path) -> "Preferences":
        """Whatever can be read: a damaged file must not keep anyone from the game."""
        try:
            return PREFERENCES_JSON.salvage(path.read_bytes())
        except OSError:
            return cls()

    def save(self, path: Path) -> None:
        save_private(path, PREFERENCES_JSON.encode(self, indent=2))


PREFERENCES_JSON = JsonFormat(Preferences, "The preferences file", "delete it")
AID_NAMES = frozenset(each.name for each in fields(Aids))


class SavedPreferences:
    """The preferences in force. Each change is saved at once: an aid to the patient, if there is one."""

    def __init__(self, path: Path) -> None:
        self.own = Preferences.load(path)  # the computer's
        self.current = self.own  # with the patient's aids laid over them
        self.patient_id: str | None = None
        self._path = path
        self._players: Players | None = None
        self._aids: Aids | None = None

    def attend_to(self, patient_id: str | None, players: Players | None) -> None:
        """Read a patient's aids, or with no patient go back to the computer's own."""
        self.patient_id, self._players, self._aids = patient_id, players, None
        if patient_id is not None and players:
            with suppress(InputError):  # the screen that needs the records says what is wrong with them
                self._aids = players.aids(patient_id)
        self._overlay()

    def change(self, **changes: Any) -> None:
        patient_id, players = self.patient_id, self._players
        if patient_id is None or players is None:
            self._change_own(changes)
            return
        if own := {name: value for name, value in changes.items() if name not in AID_NAMES}:
            self._change_own(own)
        if len(own) < len(changes):
            self._aids = Aids(**{name: changes.get(name, getattr(self.current, name)) for name in AID_NAMES})
            self._overlay()
            players.keep_aids(patient_id, self._aids)

    def _change_own(self, changes: dict[str, Any]) -> None:
        self.own = replace(self.own, **changes)
        self._overlay()
        with suppress(OSError):  # it still holds until the window closes, and the store reports a bad folder
            self.own.save(self._path)

    def _overlay(self) -> None:
        self.current = replace(self.own, **asdict(self._aids)) if self._aids else self.own
