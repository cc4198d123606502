"""What the decoder tells the rest of the program."""

from dataclasses import dataclass
from enum import StrEnum

from hmi.movements import Command, Movement


class Fault(StrEnum):
    """What is wrong with an electrode."""

    NONE = "none"
    TAP = "tap"
    DRIFT = "drift"
    NOISE = "noise"
    HUM = "hum"
    FLAT = "flat"
    RAILED = "railed"

    @property
    def words(self) -> str:
        """The fault as a patient would put it."""
        return _FAULT_WORDS[self]


_FAULT_WORDS = {
    Fault.NONE: "good",
    Fault.TAP: "knocked",
    Fault.DRIFT: "slipping",
    Fault.NOISE: "noisy",
    Fault.HUM: "mains hum",
    Fault.FLAT: "no signal",
    Fault.RAILED: "overloaded",
}


class Halt(StrEnum):
    """Why a guard stopped the car."""

    GAP = "gap"  # samples are missing or not finite
    REJECTED = "rejected"  # the pattern is none of the taught movements
    SENSORS = "sensors"  # too few electrodes can be trusted


@dataclass(frozen=True, slots=True)
class Decision:
    """What the arm is doing and what the car should do, at one hop."""

    sample: int  # how many samples the decoder had taken in
    time_s: float  # of the newest of them, from the first
    movement: Movement  # after the vote and every guard; rest when stopped for any reason
    command: Command
    speed: float  # 0 when stopped, 1 for the car's ordinary pace, 2 at most
    level: float  # contraction: 0 at rest, 1 at the calibration effort
    confidence: float
    probabilities: tuple[float, ...]  # in the order of MOVEMENTS; 0 for one that was not taught
    halt: Halt | None
    trust: tuple[float, ...]  # for each channel, 0 to 1
    faults: tuple[Fault, ...]
    excluded: tuple[int, ...]  # channels left out, counted from 0
    fatigue: float | None  # the share by which median frequency has fallen; None until it can be told
    tired: bool  # it has fallen far enough to suggest a rest

    @property
    def rejected(self) -> bool:
        return self.halt is Halt.REJECTED


class Change(StrEnum):
    LEARNED = "learned"  # new samples moved the boundaries
    REALIGNED = "realigned"  # the electrodes had turned or changed gain, and the model followed
    REVERTED = "reverted"  # an update was undone; only decoder 1 did that, and its sessions keep the record
    CHANNELS = "channels"  # retrained because a channel left or returned
    LOST = "lost"  # it cannot recover: offer a short recalibration
    FOUND = "found"  # it has recovered after all


@dataclass(frozen=True, slots=True)
class Adaptation:
    """A new model taking effect. A session's list of these is enough to replay it to the same decisions."""

    sample: int  # decisions after this many samples use the new model
    lesson: int  # which of the learner's jobs made it, counted from 0
    change: Change
    samples_learned: int
    detail: str = ""  # in plain words, such as "the band has turned by 1.25 electrodes"


@dataclass(frozen=True, slots=True)
class Output:
    """All that came of one chunk."""

    decisions: list[Decision]
    adaptations: list[Adaptation]
