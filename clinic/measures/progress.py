"""For each movement: better, worse, no clear change, or too few sessions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from clinic.measures.arm import COACTIVATION, MEASURES, POWER, STRENGTH, Measure
from clinic.measures.days import History, by_day, daily
from clinic.measures.summary import Summary
from clinic.measures.trend import FEWEST_DAYS, Shift, ends, pooled_shift, shift
from clinic.words import count
from hmi.arm.measures import MovementMeasures
from hmi.movements import Movement
from hmi.profile.profile import RATE_SLACK

FEWEST_HOLDS = 2  # in a session, for its measures to count
FEWEST_CALLS = 3  # to say that a movement was not made
MADE, MISSING = 0.4, 0.1  # the share of its calls that were repetitions
LOST_DAYS = 2
SWAMPED = 0.8  # co-activation at which the opposing muscles are all that there is


class Judgement(StrEnum):
    BETTER = "better"
    WORSE = "worse"
    NO_CLEAR_CHANGE = "no clear change"
    TOO_FEW = "too few sessions"


@dataclass(frozen=True)
class Progress:
    """What the records show of one movement."""

    movement: Movement
    verdict: Judgement
    reason: str
    latest: MovementMeasures | None = None  # in the last session that asked for it, and never an older one


def progress(history: History, movement: Movement) -> Progress:
    """`history` has only sessions that count, oldest first."""
    history = [entry for entry in history if entry[1].work_at(movement)]
    telling = [summary for _, summary in history if _asked(summary, movement) >= FEWEST_HOLDS]
    latest = measures_in(telling[-1], movement) if telling else None
    if is_lost(history, movement, LOST_DAYS) and not shows_in_signal(latest):
        return Progress(movement, Judgement.WORSE, "It was being made, and now is not.", latest)
    figures = {measure: series(history, movement, measure)[-1] for measure in MEASURES}
    verdict, reason = judge(figures, series(history, movement, POWER)[-1])
    return Progress(movement, verdict, reason, latest)


def judge(figures: Mapping[Measure, Mapping[int, float]], power_db: Mapping[int, float]) -> tuple[Judgement, str]:
    """From each measure's value on each day, and the holds' own power."""
    days = max(map(len, figures.values()))
    if days < FEWEST_DAYS:
        return Judgement.TOO_FEW, f"Measured on {count(days, 'day')} of the {FEWEST_DAYS} that a trend needs."
    shifts = {measure: found for measure, each in figures.items() if (found := shift(each, measure.least_change))}
    shifts = _borne_out(shifts, power_db) or _borne_out(_drifting_together(figures), power_db)
    if not shifts:
        return Judgement.NO_CLEAR_CHANGE, f"Within its day-to-day scatter over {days} days."
    setbacks = {measure: found for measure, found in shifts.items() if found.sudden and not _gains(measure, found)}
    gains = {_gains(measure, found) for measure, found in (setbacks or shifts).items()}
    told = _told((setbacks or shifts).items())
    if len(gains) > 1:
        return Judgement.NO_CLEAR_CHANGE, f"The measures disagree. {told}"
    return Judgement.BETTER if True in gains else Judgement.WORSE, told


def series(history: History, movement: Movement, measure: Measure) -> list[dict[int, float]]:
    """A measure's daily values, in a group for each set of sessions that can be compared. The latest's comes last."""
    groups: list[list] = []
    for entry in history:
        group = next((each for each in groups if _comparable(measure, each[-1][1], entry[1])), [])
        groups = [*(each for each in groups if each is not group), [*group, entry]]

    def value(_: object, summary: Summary) -> float | None:
        found = measures_in(summary, movement)
        return measure.of(found) if found else None

    return [daily(group, value) for group in groups] or [{}]


def measures_in(summary: Summary, movement: Movement) -> MovementMeasures | None:
    found = (summary.arm or {}).get(movement)
    return found if found and found.holds >= FEWEST_HOLDS else None


def shows_in_signal(found: MovementMeasures | None) -> bool:
    """Whether the muscles made and released a movement, whatever the decoder thought."""
    if found is None:
        return False
    return 2 * (found.answered - found.unreleased) > found.holds and (found.coactivation or 0) < SWAMPED


def shares_made(history: History, movement: Movement) -> list[float]:
    """For each day like the latest, with enough calls for a movement, the share that were held and released."""
    shares = []
    for entries in by_day([entry for entry in history if _same_task(entry[1], history[-1][1])]).values():
        work = [each for _, summary in entries if (each := summary.work_at(movement))]
        if (asked := sum(each.asked for each in work)) >= FEWEST_CALLS:
            shares.append(sum(each.repetitions for each in work) / asked)
    return shares


def is_lost(history: History, movement: Movement, days: int) -> bool:
    """Whether it was missing on each of the latest few days, having been made on as many before."""
    shares = shares_made(history, movement)
    return sum(share >= MADE for share in shares[:-days]) >= days and max(shares[-days:]) <= MISSING


def same_device(one: Summary, other: Summary) -> bool:
    if one.info is None or other.info is None:
        return False
    alike = (one.info.channels, one.info.envelope) == (other.info.channels, other.info.envelope)
    alike &= not one.info.other_channels(other.info)
    return alike and abs(one.info.rate_hz / other.info.rate_hz - 1) <= RATE_SLACK


def _drifting_together(figures: Mapping[Measure, Mapping[int, float]]) -> dict[Measure, Shift]:
    """If the measures as a whole have moved one way, those that did so by enough to matter."""
    figures = {measure: each for measure, each in figures.items() if len(each) >= FEWEST_DAYS}
    pooled = pooled_shift(
        [
            {day: value if measure.higher_is_better else -value for day, value in each.items()}
            for measure, each in figures.items()
        ]
    )
    if pooled is None:
        return {}
    moved = {measure: ends(each) for measure, each in figures.items()}
    return {
        measure: found
        for measure, found in moved.items()
        if _gains(measure, found) == pooled.rose and abs(found.now - found.before) >= measure.least_change
    }


def _borne_out(shifts: Mapping[Measure, Shift], power_db: Mapping[int, float]) -> dict[Measure, Shift]:
    """Strength is a ratio to rest, and a healthy arm's rest drifts for weeks. The hold itself must have changed too."""
    power = shift(power_db, POWER.least_change)
    return {
        measure: found
        for measure, found in shifts.items()
        if measure is not STRENGTH or (power and power.rose == found.rose)
    }


def _comparable(measure: Measure, one: Summary, other: Summary) -> bool:
    """The effort asked for sets both amplitudes, and it is a share of the calibration's, which strength alone feels."""
    same_band = one.prescription.effort_band == other.prescription.effort_band
    if measure in (STRENGTH, POWER) and one.calibration != other.calibration:
        return False
    return same_device(one, other) and (same_band or measure not in (STRENGTH, POWER, COACTIVATION))


def _same_task(one: Summary, other: Summary) -> bool:
    return one is other or (one.prescription.exercise == other.prescription.exercise and same_device(one, other))


def _asked(summary: Summary, movement: Movement) -> int:
    work = summary.work_at(movement)
    return work.asked if work else 0


def _gains(measure: Measure, found: Shift) -> bool:
    return found.rose == measure.higher_is_better


def _told(shifts: Iterable[tuple[Measure, Shift]]) -> str:
    clauses: Sequence[str] = [
        f"{measure.title.lower()} {measure.shown(found.before)} to {measure.shown(found.now)}"
        + (" of late" if found.sudden else "")
        for measure, found in shifts
    ]
    sentence = "; ".join(clauses)
    return f"{sentence[0].upper()}{sentence[1:]}."
