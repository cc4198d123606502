"""How the game looks and sounds on this computer, remembered between launches."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Self

VERSION = 1


@dataclass(frozen=True)
class Preferences:
    large_text: bool = False
    high_contrast: bool = False
    reduced_motion: bool = False
    muted: bool = False
    full_screen: bool = False
    device: str = ""  # the last `devices.catalog.Setup` that worked, as JSON

    @classmethod
    def load(cls, path: Path) -> Self:
        """Whatever can be read: a damaged file must not keep anyone from the game."""
        with suppress(OSError, ValueError, AttributeError):
            saved = json.loads(path.read_text(encoding="utf-8"))
            names = [field.name for field in fields(cls) if type(saved.get(field.name)) is field.type]
            return cls(**{name: saved[name] for name in names})
        return cls()

    def save(self, path: Path) -> None:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = path.with_suffix(".new")
        draft.touch(mode=0o600)
        draft.write_text(json.dumps({"version": VERSION, **asdict(self)}, indent=2), encoding="utf-8")
        draft.replace(path)
