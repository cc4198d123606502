"""How the game looks and sounds on this computer, remembered between launches."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from clinic.records.aids import CuePlace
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
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = path.with_suffix(".new")
        draft.touch(mode=0o600)
        draft.write_text(PREFERENCES_JSON.encode(self, indent=2), encoding="utf-8")
        draft.replace(path)


PREFERENCES_JSON = JsonFormat(Preferences, "The preferences file", "delete it")


class SavedPreferences:
    """The preferences in force. Each change is saved at once."""

    def __init__(self, path: Path) -> None:
        self.current, self._path = Preferences.load(path), path

    def change(self, **changes: Any) -> None:
        self.current = replace(self.current, **changes)
        with suppress(OSError):  # it still holds until the window closes, and the store reports a bad folder
            self.current.save(self._path)
