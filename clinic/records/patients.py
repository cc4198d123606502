"""Who trains. A patient is an ID, a side and notes; no name is needed."""

import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from hmi.errors import InputError

LONGEST_ID = 64
LONGEST_NOTES = 20_000


class Side(StrEnum):
    """The affected arm."""

    RIGHT = "right"
    LEFT = "left"
    UNSTATED = "unstated"


@dataclass(frozen=True)
class Patient:
    """Somebody who trains."""

    id: str
    side: Side = Side.UNSTATED
    notes: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "id", unicodedata.normalize("NFC", self.id).strip())
        object.__setattr__(self, "side", Side(self.side))
        object.__setattr__(self, "notes", plain_text(self.notes, "The notes", LONGEST_NOTES))
        if not 1 <= len(self.id) <= LONGEST_ID:
            raise InputError(f"A patient's ID needs 1 to {LONGEST_ID} characters; use a short code such as P017.")
        if _has_controls(self.id):
            raise InputError("That ID holds a line break or another control character; type it again without.")


def plain_text(text: str, subject: str, longest: int) -> str:
    """Somebody's lines of text, ready to be stored."""
    text = text.replace("\r\n", "\n")
    if len(text) > longest:
        raise InputError(f"{subject} cannot run past {longest:,} characters; shorten the text.")
    if _has_controls(text.replace("\n", "").replace("\t", "")):
        raise InputError(f"{subject} cannot hold a control character; type it again as plain text.")
    return text


def fold(patient_id: str) -> str:
    """What two IDs share when they name the same person: p017 must not start a second record beside P017."""
    typeable = patient_id.encode(errors="replace").decode()
    return unicodedata.normalize("NFC", typeable.strip().casefold())


def _has_controls(text: str) -> bool:
    """Controls could drive a terminal, and a lone surrogate cannot be saved."""
    return any(unicodedata.category(character) in ("Cc", "Cs") for character in text)
