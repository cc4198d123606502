"""Whether a figure has changed by more than it scatters from day to day. docs/arm.md gives the rule."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from hmi.signal import Floats

FEWEST_DAYS = 6
CHANCE = 0.003  # for one figure alone; a first page may test 16
POOLED_CHANCE = 0.01  # for a movement's figures together
CLEAR = 2.0  # standard deviations of the scatter, for a trend
SUDDEN = 3.0  # and for a step
FEW = 3  # days at each end


@dataclass(frozen=True)
class Shift:
    """A change: the median of the first few days, and of the latest."""

    before: float
    now: float
    sudden: bool = False  # then `before` is of the days just before the latest

    @property
    def rose(self) -> bool:
        return self.now > self.before


def shift(daily: Mapping[int, float], least: float) -> Shift | None:
    """`daily` has a value for each day's number. A change of under `least` is not worth a word."""
    if len(daily) < FEWEST_DAYS:
        return None
    days, values = np.array(sorted(daily.items()), float).T
    return _step(days, values, least) or _drift(days, values, least)


def pooled_shift(figures: Sequence[Mapping[int, float]]) -> Shift | None:
    """O'Brien's test, for figures that drift the same way though none stands clear alone. Each has an equal say."""
    pooled: dict[int, float] = {}
    for daily in figures:
        values = np.array(list(daily.values()))
        if len(values) >= FEWEST_DAYS and np.ptp(values):
            for day, score in zip(daily, (values - values.mean()) / values.std(), strict=True):
                pooled[day] = pooled.get(day, 0.0) + score
    if not pooled:
        return None
    days, scores = np.array(sorted(pooled.items()), float).T
    return _ends(scores) if _chance_of_slope(days, scores) <= POOLED_CHANCE else None


def ends(daily: Mapping[int, float]) -> Shift:
    """Whether or not it stands clear."""
    return _ends(np.array([daily[day] for day in sorted(daily)]))


def _ends(values: Floats) -> Shift:
    return Shift(float(np.median(values[:FEW])), float(np.median(values[-FEW:])))


def _drift(days: Floats, values: Floats, least: float) -> Shift | None:
    slope, scatter = _line(days, values)
    found = _ends(values)
    change = slope * (days[-1] - days[0])
    stands_clear = abs(change) >= CLEAR * scatter and np.sign(change) * (found.now - found.before) >= least
    return found if stands_clear and _chance_of_order(values) <= CHANCE else None


def _step(days: Floats, values: Floats, least: float) -> Shift | None:
    """The latest few days against those before, and against their trend: weeks of gains must not hide a setback."""
    earlier, latest = values[:-FEW], values[-FEW:]
    if len(earlier) < FEWEST_DAYS:
        return None
    slope, scatter = _line(days[:-FEW], earlier)
    before = float(np.median(earlier[-FEWEST_DAYS:]))
    gaps = latest - before
    one_way = (gaps > 0).all() or (gaps < 0).all()
    carries_on = slope * gaps[0] > 0 and _drift(days, values, least) is not None
    if one_way and np.abs(gaps).min() >= max(2 * least, SUDDEN * scatter) and not carries_on:
        return Shift(before, float(np.median(latest)), sudden=True)
    return None


def _line(days: Floats, values: Floats) -> tuple[float, float]:
    """Theil and Sen's slope, which an odd day does not tilt, and the standard deviation about it."""
    first, second = np.triu_indices(len(days), 1)
    slope = float(np.median((values[second] - values[first]) / (days[second] - days[first])))
    return slope, float(np.std(values - slope * days, ddof=2))


def _chance_of_slope(days: Floats, values: Floats) -> float:
    """How often scatter alone would lie this close to a sloping line."""
    from scipy.special import betainc  # the home screen cannot wait for scipy

    if not np.ptp(values):
        return 1.0
    return float(betainc((len(days) - 2) / 2, 0.5, max(0.0, 1 - np.corrcoef(days, values)[0, 1] ** 2)))


def _chance_of_order(values: Floats) -> float:
    """Mann and Kendall's test: how often shuffled days would rise, or fall, this steadily. A tie counts as half."""
    first, second = np.triu_indices(len(values), 1)
    against = (len(first) - abs(np.sign(values[second] - values[first]).sum())) / 2
    return 2 * float(_inversions(len(values))[: int(np.ceil(against)) + 1].sum())


@cache
def _inversions(count: int) -> Floats:
    """The chance of each number of pairs being out of order in a shuffle."""
    chances = np.ones(1)
    for length in range(2, count + 1):
        total = np.cumsum(np.pad(chances, (length, length - 1)))
        chances = (total[length:] - total[:-length]) / length
    return chances
