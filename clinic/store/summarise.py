"""Working out a session's summary from what was stored of it."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from clinic.measures.spells import spells
from clinic.measures.summary import FaultyChannel, Summary, Work
from clinic.records.answers import FULL_POINTS, Answer
from clinic.records.sessions import SessionEvent
from clinic.store.blocks import FAULTS, HALTS
from clinic.store.log import Log, SessionCourse
from clinic.store.recount import recount
from hmi.arm.measures import FoundHolds
from hmi.decision import Halt
from hmi.movements import Movement

UNSOUND = 0.1  # a channel that was left out for this share of a session is left out of the measures of the arm


def summarise(log: Log) -> Summary:
    summary, unsound = _from_decisions(log)  # hours of those are let go before the signal is read
    found = FoundHolds.of(log.power(), without=unsound)
    return replace(summary, arm=found.measures, timing=found.timing(summary.timing))


def _from_decisions(log: Log) -> tuple[Summary, list[int]]:
    """All but the measures of the arm, and the channels that those should leave out."""
    course, prescription = log.course(), log.setup.prescription
    driven = {name: course.decisions[name][course.driving] for name in ("level", "movement", "fatigue", "tired")}
    levels = _finite(driven["level"][driven["movement"] != Movement.REST.code])
    low, high = prescription.effort_band
    fatigue = _finite(driven["fatigue"])
    events = Counter(event for _, event in log.events)
    challenges = events[SessionEvent.SUCCESS] + events[SessionEvent.MISS]
    halted = {halt: (course.decisions["halt"] == HALTS.index(halt)) & course.driving for halt in Halt}
    rewarded = log.setup.rewarded
    answers = [answer for _, answer in log.answers] if rewarded else recount(course)
    excluded = course.decisions["excluded"].sum(axis=0)
    summary = Summary(
        prescription=prescription,
        work=tuple(_work(course, movement, answers) for movement in prescription.commands),
        effort=_median(levels),
        in_band=float(np.mean((levels >= low) & (levels <= high))) if len(levels) else None,
        fatigue=max(0.0, float(np.percentile(fatigue, 95))) if len(fatigue) else None,
        tired_s=_seconds(course, driven["tired"]),
        rests=events[SessionEvent.REST],
        arm=None,
        timing=log.setup.timing,
        unreleased=events[SessionEvent.UNRELEASED]
        if rewarded
        else sum(not each.released for each in answers if each.held_s),
        earned=sum(answer.points for answer in answers) if rewarded else None,
        stars=sum(answer.points == FULL_POINTS for answer in answers) if rewarded else None,
        limit=answers[-1].limit if answers else None,
        warm_up_s=_warm_up_s(log),
        difficulty=_mean_difficulty(log),
        success=events[SessionEvent.SUCCESS] / challenges if challenges else None,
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
        info=log.setup.info,
        calibration=starting.fingerprint if (starting := log.profile()) else None,
    )
    return summary, np.flatnonzero(excluded > UNSOUND * len(course.decisions)).tolist()


def _work(course: SessionCourse, movement: Movement, answers: list[Answer]) -> Work:
    answers = [answer for answer in answers if answer.movement is movement]
    holds_s = [answer.held_s for answer in answers if answer.is_repetition]
    as_asked = (course.decisions["movement"] == movement.code) & (course.asked == movement.code) & course.driving
    return Work(
        movement=movement,
        asked=len(answers),
        held=sum(answer.held_s > 0 for answer in answers),
        repetitions=len(holds_s),
        held_s=round(sum(holds_s), 3),
        longest_s=max(holds_s, default=0.0),
        effort=_median(_finite(course.decisions["level"][as_asked])) if holds_s else None,
    )


def _troubles(course: SessionCourse) -> tuple[FaultyChannel, ...]:
    troubles = []
    channels = zip(course.decisions["faults"].T, course.decisions["excluded"].T, strict=True)
    for channel, (faults, excluded) in enumerate(channels):
        if faults.any() or excluded.any():
            worst = FAULTS[np.bincount(faults[faults > 0], minlength=1).argmax()]
            troubles.append(FaultyChannel(channel, worst, _seconds(course, faults > 0), _seconds(course, excluded)))
    return tuple(troubles)


def _warm_up_s(log: Log) -> float:
    """As planned, unless a second try made it longer."""
    samples = {event: sample for sample, event in log.events}
    if SessionEvent.ASKED_AGAIN not in samples or not log.standings:
        return log.setup.warm_up_s
    at, seconds = zip(*((each.sample, each.seconds) for each in log.standings), strict=True)
    return round(float(np.interp(samples.get(SessionEvent.SET_OFF, log.samples), at, seconds)), 2)


def _mean_difficulty(log: Log) -> float | None:
    spans_s = np.diff([standing.seconds for standing in log.standings], prepend=0)
    if spans_s.sum() <= 0:
        return None
    return float(np.average([standing.difficulty for standing in log.standings], weights=spans_s))


def _seconds(course: SessionCourse, chosen: NDArray[np.bool_]) -> float:
    return round(int(chosen.sum()) * course.hop_s, 3)


def _finite(values: NDArray) -> NDArray:
    return values[np.isfinite(values)]


def _median(values: NDArray) -> float | None:
    return float(np.median(values)) if len(values) else None
