"""A session in figures. It is stored when the session ends, so that lists and trends never read a signal."""

import json
from collections import Counter
from dataclasses import asdict, dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from clinic.blocks import FAULTS, HALTS
from clinic.log import Course, Log
from clinic.metrics import ErrorRates, Reference
from clinic.prescription import Prescription
from clinic.sessions import Event
from hmi.decision import Change, Fault, Halt
from hmi.modes import Adapt
from hmi.movements import Movement

SHORTEST_HOLD_S = 0.5  # anything briefer is a flicker, not a repetition
LONGEST_LAPSE_S = 0.25  # a hold survives a dropout this long


@dataclass(frozen=True)
class Work:
    """What the patient did with one movement, as the decoder saw it."""

    movement: Movement
    repetitions: int
    held_s: float
    longest_s: float
    effort: float | None  # the median contraction level; 1 is the effort made at calibration


@dataclass(frozen=True)
class Trouble:
    """An electrode that was at fault, or was left out, for some of the session."""

    channel: int  # counted from 0
    fault: Fault  # the one that lasted longest
    faulty_s: float
    excluded_s: float


@dataclass(frozen=True)
class Summary:
    """The three groups answer different questions, and reports keep them apart. Pauses and rests are left out."""

    # The patient
    prescription: Prescription  # as it was that day
    work: tuple[Work, ...]
    effort: float | None
    in_band: float | None  # the share of the time in contraction that lay within the prescribed effort band
    fatigue: float | None  # the fall in median frequency at its worst (the 95th percentile), since rests reset it
    tired_s: float
    rests: int
    # The road
    difficulty: float | None  # the mean over the time driven
    success: float | None  # the share of the road's challenges that were met
    # The decoder
    errors: ErrorRates | None
    rejections: int
    rejected_s: float
    gap_s: float  # stopped for missing samples
    untrusted_s: float  # stopped for want of good electrodes
    troubles: tuple[Trouble, ...]
    adapt: Adapt
    changes: tuple[tuple[Change, int], ...]  # how often adaptation did each thing
    samples_learned: int

    @property
    def repetitions(self) -> int:
        return sum(work.repetitions for work in self.work)

    @property
    def held_s(self) -> float:
        return sum(work.held_s for work in self.work)

    @property
    def longest_hold_s(self) -> float:
        return max(work.longest_s for work in self.work)

    @property
    def mean_hold_s(self) -> float | None:
        return self.held_s / self.repetitions if self.repetitions else None

    def count(self, change: Change) -> int:
        return dict(self.changes).get(change, 0)

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        fields["prescription"] = Prescription(**fields["prescription"])
        fields["work"] = tuple(Work(**each | {"movement": Movement(each["movement"])}) for each in fields["work"])
        fields["troubles"] = tuple(Trouble(**each | {"fault": Fault(each["fault"])}) for each in fields["troubles"])
        fields["adapt"] = Adapt(fields["adapt"])
        fields["changes"] = tuple((Change(change), count) for change, count in fields["changes"])
        if errors := fields["errors"]:
            errors |= {"reference": Reference(errors["reference"]), "confusion": tuple(map(tuple, errors["confusion"]))}
            fields["errors"] = ErrorRates(**errors)
        return cls(**fields)


def summarise(log: Log) -> Summary:
    course, prescription = log.course(), log.setup.prescription
    driven = course.decisions[course.driving]
    levels = _finite(driven["level"][driven["movement"] != Movement.REST.code])
    low, high = prescription.effort_band
    fatigue = _finite(driven["fatigue"])
    events = Counter(event for _, event in log.events)
    challenges = events[Event.SUCCESS] + events[Event.MISS]
    halted = {halt: (course.decisions["halt"] == HALTS.index(halt)) & course.driving for halt in Halt}
    return Summary(
        prescription=prescription,
        work=tuple(_work(course, movement) for movement in prescription.commands),
        effort=_median(levels),
        in_band=float(np.mean((levels >= low) & (levels <= high))) if len(levels) else None,
        fatigue=max(0.0, float(np.percentile(fatigue, 95))) if len(fatigue) else None,
        tired_s=_seconds(course, driven["tired"]),
        rests=events[Event.REST],
        difficulty=_mean_difficulty(log),
        success=events[Event.SUCCESS] / challenges if challenges else None,
        errors=course.marks.rates() if course.marks else None,
        rejections=len(spells(halted[Halt.REJECTED], course.hop_s)),
        rejected_s=_seconds(course, halted[Halt.REJECTED]),
        # A gap or a bad electrode pauses the game, so these count the pauses too.
        gap_s=_seconds(course, course.decisions["halt"] == HALTS.index(Halt.GAP)),
        untrusted_s=_seconds(course, course.decisions["halt"] == HALTS.index(Halt.SENSORS)),
        troubles=_troubles(course),
        adapt=log.setup.adapt,
        changes=tuple(Counter(adaptation.change for adaptation in log.adaptations).items()),
        samples_learned=sum(adaptation.samples_learned for adaptation in log.adaptations),
    )


def spells(active: NDArray[np.bool_], hop_s: float) -> NDArray:
    """The start and stop of each stretch of activity, bridging brief lapses."""
    starts, stops = np.flatnonzero(np.diff(active, prepend=False, append=False)).reshape(-1, 2).T
    apart = (starts[1:] - stops[:-1]) * hop_s > LONGEST_LAPSE_S + 1e-9
    return np.column_stack([np.append(starts[:1], starts[1:][apart]), np.append(stops[:-1][apart], stops[-1:])])


def _work(course: Course, movement: Movement) -> Work:
    active = (course.decisions["movement"] == movement.code) & course.driving
    lengths_s = np.round(np.diff(spells(active, course.hop_s)).ravel() * course.hop_s, 3)
    holds_s = lengths_s[lengths_s >= SHORTEST_HOLD_S]
    effort = _median(_finite(course.decisions["level"][active])) if len(holds_s) else None
    return Work(movement, len(holds_s), round(float(holds_s.sum()), 3), float(holds_s.max(initial=0)), effort)


def _troubles(course: Course) -> tuple[Trouble, ...]:
    troubles = []
    channels = zip(course.decisions["faults"].T, course.decisions["excluded"].T, strict=True)
    for channel, (faults, excluded) in enumerate(channels):
        if faults.any() or excluded.any():
            worst = FAULTS[np.bincount(faults[faults > 0], minlength=1).argmax()]
            troubles.append(Trouble(channel, worst, _seconds(course, faults > 0), _seconds(course, excluded)))
    return tuple(troubles)


def _mean_difficulty(log: Log) -> float | None:
    spans_s = np.diff([standing.seconds for standing in log.standings], prepend=0)
    if spans_s.sum() <= 0:
        return None
    return float(np.average([standing.difficulty for standing in log.standings], weights=spans_s))


def _seconds(course: Course, chosen: NDArray[np.bool_]) -> float:
    return round(int(chosen.sum()) * course.hop_s, 3)


def _finite(values: NDArray) -> NDArray:
    return values[np.isfinite(values)]


def _median(values: NDArray) -> float | None:
    return float(np.median(values)) if len(values) else None
