"""What is kept of a session, besides its samples and decisions."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from clinic.records.prescription import Prescription
from hmi.arm.timing import Timing
from hmi.modes import Adapt
from hmi.signal import Origin, SignalInfo
from hmi.stored_json import Fields

HARDEST_RATING = 10
WORST_PAIN = 10
NOTABLE_PAIN = 4
SLACK_S = 1.0  # a drive that stops this near its end has not ended early


class SessionState(StrEnum):
    RUNNING = "running"
    FINISHED = "finished"
    INTERRUPTED = "interrupted"  # the game died or the disk failed; all that was written until then is kept


class SessionEvent(StrEnum):
    """Something that happened in the game."""

    COLLISION = "collision"
    SUCCESS = "success"  # one of the road's challenges was met,
    MISS = "miss"  # or was not
    UNRELEASED = "unreleased"  # the arm stayed tense through a whole wait for it to let go
    PAUSE = "pause"  # from here to the next RESUME, decisions are stored but not counted
    REST = "rest"  # likewise
    RESUME = "resume"
    ASKED_AGAIN = "asked again"  # the warm-up left a movement unclear, and goes on,
    SET_OFF = "set off"  # until here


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
    prescribed_s: float = 0.0
    pain: int | None = None  # from 0 to WORST_PAIN
    note: str = ""  # the therapist's
    voided: bool = False
    at_home: bool = False

    @property
    def real(self) -> bool:
        """Whether it came from electrodes on a person."""
        return self.origin is Origin.DEVICE

    @property
    def counts(self) -> bool:
        """Toward a patient's progress."""
        return self.real and not self.voided

    @property
    def ended_early(self) -> bool:
        return self.state is not SessionState.RUNNING and self.seconds < self.prescribed_s - SLACK_S

    @property
    def outcome(self) -> str:
        """How it ended, in a word or two."""
        if self.voided:
            return "voided"
        return "ended early" if self.ended_early and self.state is SessionState.FINISHED else self.state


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
    timing: Timing  # how long the road and the error rates waited for the arm
    rewarded: bool  # whether the road kept the patient's answers, which it did not in release 1
    warm_up_s: float  # 0 in release 1, where the warm-up's calls counted too; as planned, so without a second try


@dataclass(frozen=True)
class Bests:
    """The most that a patient has done in one drive of an exercise."""

    earned: int
    stars: int
    repetitions: int
