"""A profile that is no longer the one in use."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from clinic.words import count
from hmi.profile import Profile
from hmi.signal import Origin


class Reason(StrEnum):
    """Why it was put aside."""

    DRIVE = "drive"
    CALIBRATION = "calibration"
    GOING_BACK = "going back"
    PACK = "pack"  # it or its rival came from another computer
    PRESET = "preset"  # it was never in use: a drive with another preset made it

    @property
    def words(self) -> str:
        return _WORDS[self]


_WORDS = {
    Reason.DRIVE: "Before a drive",
    Reason.CALIBRATION: "Before recalibrating",
    Reason.GOING_BACK: "Before going back",
    Reason.PACK: "Before a pack",
    Reason.PRESET: "From another preset",
}


@dataclass(frozen=True)
class EarlierProfile:
    number: int  # counts up from 1 for each patient
    origin: Origin
    kept: datetime
    reason: Reason


def describe(profile: Profile | None) -> str:
    """In a few words. None is one that cannot be read."""
    if profile is None:
        return "Damaged"
    if profile.detector:
        return "One muscle"
    learned = f"{count(len(profile.recent), 'sample')} learned" if len(profile.recent) else "as calibrated"
    preset = ", paper preset" if profile.settings.published_rules else ""
    return f"{count(len(profile.movements) - 1, 'movement')}, {learned}{preset}"
