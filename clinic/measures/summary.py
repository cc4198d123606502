"""A session in figures. It is stored when the session ends, so that lists and trends never read a signal."""

from dataclasses import dataclass

from clinic.measures.metrics import ErrorRates
from clinic.records.prescription import Prescription
from hmi.arm.measures import ArmMeasures
from hmi.arm.timing import Timing
from hmi.decision import Change, Fault
from hmi.modes import Adapt
from hmi.movements import Movement
from hmi.signal import SignalInfo


@dataclass(frozen=True)
class Work:
    """What the patient did when the road asked for one movement."""

    movement: Movement
    asked: int
    held: int  # of those calls
    repetitions: int  # held, and then released
    held_s: float  # in the repetitions
    longest_s: float
    effort: float | None  # the median contraction level; 1 is the effort made at calibration


@dataclass(frozen=True)
class FaultyChannel:
    """An electrode that was at fault, or was left out, for some of the session."""

    channel: int  # counted from 0
    fault: Fault  # the one that lasted longest
    faulty_s: float
    excluded_s: float


@dataclass(frozen=True)
class Summary:
    """A session in figures: the patient's, the road's and the decoder's.

    The three groups answer different questions, and reports keep them apart. Pauses and rests are left out.
    """

    # The patient
    prescription: Prescription  # as it was that day
    work: tuple[Work, ...]
    effort: float | None
    in_band: float | None  # the share of the time in contraction that lay within the prescribed effort band
    fatigue: float | None  # the fall in median frequency at its worst (the 95th percentile), since rests reset it
    tired_s: float
    rests: int
    arm: ArmMeasures | None  # None for a release-1 summary, until it is worked out again from the signal
    timing: Timing  # that the next drive should allow
    unreleased: int  # times that the arm stayed tense when asked to let go
    earned: int | None  # these two are None for a release-1 session
    stars: int | None
    limit: float | None  # on co-activation at the end, where selectivity was trained
    warm_up_s: float  # of the time driven, in which no repetition could be made
    # The road
    difficulty: float | None  # the mean over the time driven
    success: float | None  # the share of the road's challenges that were met
    # The decoder
    errors: ErrorRates | None
    rejections: int
    rejected_s: float
    gap_s: float  # stopped for missing samples
    untrusted_s: float  # stopped for want of good electrodes
    troubles: tuple[FaultyChannel, ...]
    adapt: Adapt
    changes: tuple[tuple[Change, int], ...]  # how often adaptation did each thing
    samples_learned: int
    # What it was measured with
    info: SignalInfo | None
    calibration: int | None  # `Profile.fingerprint`

    @property
    def repetitions(self) -> int:
        return sum(work.repetitions for work in self.work)

    @property
    def held_s(self) -> float:
        return sum(work.held_s for work in self.work)

    @property
    def longest_hold_s(self) -> float:
        return max(work.longest_s for work in self.work)

    def work_at(self, movement: Movement) -> Work | None:
        return next((work for work in self.work if work.movement is movement), None)

    def count(self, change: Change) -> int:
        return dict(self.changes).get(change, 0)
