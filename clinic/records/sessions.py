"""What is kept of a session, besides its samples and decisions."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from clinic.records.prescription import Prescription
from hmi.modes import Adapt
from hmi.signal import Origin, SignalInfo
from hmi.stored_json import Fields

HARDEST_RATING = 10


class SessionState(StrEnum):
    RUNNING = "running"
    FINISHED = "finished"
    INTERRUPTED = "interrupted"  # the game died or the disk failed; all that was written until then is kept


class SessionEvent(StrEnum):
    """Something that happened in the game."""

    COLLISION = "collision"
    SUCCESS = "success"  # one of the road's challenges was met,
    MISS = "miss"  # or was not
    PAUSE = "pause"  # from here to the next RESUME, decisions are stored but not counted
    REST = "rest"  # likewise
    RESUME = "resume"


@dataclass(frozen=True, slots=True)
class Standing:
    """Where the game stood after some samples."""

    sample: int
    seconds: float  # of driving
    score: int
    difficulty: float  # 0 to 1


@dataclass(frozen=True, slots=True)
class Session:
    """A line in a list of sessions."""

    id: str  # the local date and time, as in 20260302-141500
    patient: str | None  # None for a guest
    started: datetime  # with the offset from UTC that the clinic had then
    origin: Origin
    state: SessionState
    seconds: float
    score: int
    collisions: int
    rating: int | None  # how hard it felt, from 0 to HARDEST_RATING
    source: str  # the device, or the file's name

    @property
    def real(self) -> bool:
        """Whether it counts toward a patient's progress."""
        return self.origin is Origin.DEVICE

    def a_minute(self, amount: float) -> float | None:
        """An amount as a rate over the time driven."""
        return amount * 60 / self.seconds if self.seconds else None


@dataclass(frozen=True)
class SessionSetup:
    """All that a session began with, but for its profile."""

    source: str  # the device, or the file's name
    info: SignalInfo
    adapt: Adapt
    prescription: Prescription
    seed: int
    preset: str
    settings: Fields  # every setting that there was then, for the record
    release: str  # of MyoDrive
    decoder: int  # `DECODER_VERSION`


@dataclass(frozen=True)
class Bests:
    """A patient's records on one kind of source. None until there has been a session to set one."""

    score: int | None
    repetitions: int | None
    longest_hold_s: float | None
    throughput_bps: float | None  # in the target-reaching test
