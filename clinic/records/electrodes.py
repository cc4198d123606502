"""Where one patient's electrodes go, so that they can be put on at home as they were in the clinic."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from clinic.records.patients import plain_text
from hmi.errors import InputError
from hmi.signal import SignalInfo

MOST_PAIRS = 6  # any more go evenly round the arm, like a band
FROM_ELBOW_CM = range(3, 21)
LONGEST_REMINDER = 120


class Site(StrEnum):
    """A place round the forearm."""

    PALM_THUMB = "palm side, toward the thumb"
    PALM = "palm side, in the middle"
    PALM_LITTLE = "palm side, toward the little finger"
    BACK_LITTLE = "back, toward the little finger"
    BACK = "back, in the middle"
    BACK_THUMB = "back, toward the thumb"


_USUAL = {
    1: (Site.BACK,),
    2: (Site.PALM, Site.BACK),
    3: (Site.PALM, Site.BACK_LITTLE, Site.BACK_THUMB),
    4: (Site.PALM_THUMB, Site.PALM_LITTLE, Site.BACK_LITTLE, Site.BACK_THUMB),
    5: (Site.PALM_THUMB, Site.PALM_LITTLE, Site.BACK_LITTLE, Site.BACK_THUMB, Site.BACK),
    6: tuple(Site),
}


@dataclass(frozen=True)
class ElectrodeMap:
    sites: tuple[Site, ...] = ()  # of each channel's pair; none for a band
    from_elbow_cm: int = 8
    reminder: str = ""  # in the therapist's words

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "reminder", " ".join(plain_text(self.reminder, "A reminder", LONGEST_REMINDER).split())
        )
        if len(self.sites) > MOST_PAIRS or self.from_elbow_cm not in FROM_ELBOW_CM:
            raise InputError("Those electrodes would not fit on a forearm; place them again.")

    @classmethod
    def usual(cls, info: SignalInfo | None) -> Self:
        """As docs/electrodes.md advises for such a signal."""
        return cls(_USUAL.get(info.channels if info else 4, ()))
