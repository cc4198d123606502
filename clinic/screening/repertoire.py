"""Which of the movements that show are worth training together."""

from collections.abc import Mapping, Sequence

import numpy as np

from clinic.screening.channel import Channel
from clinic.screening.search import CLEAR_GAIN
from hmi.movements import Movement
from hmi.signal import Floats

LEAST_RECALL = 0.75


def trainable(gains: Mapping[Movement, float], channels: Sequence[Channel]) -> tuple[Movement, ...]:
    """The strongest movement, and each next one that is clear and whose pattern across channels is its own."""
    chosen: list[Movement] = []
    for movement in sorted(gains, key=gains.__getitem__, reverse=True):
        if not chosen or (gains[movement] >= CLEAR_GAIN and _distinct([*chosen, movement], channels)):
            chosen.append(movement)
    return tuple(chosen)


def _distinct(movements: Sequence[Movement], channels: Sequence[Channel]) -> bool:
    """Whether most trials lie nearer to the other trials of their own movement than to any other movement's."""
    groups = [_patterns(movement, channels) for movement in movements]
    for own, patterns in enumerate(groups):
        recognised = 0
        for index, pattern in enumerate(patterns):
            others = [np.delete(each, index, axis=0) if each is patterns else each for each in groups]
            distances = np.array([_distance(pattern, each) for each in others])
            recognised += distances[own] < np.delete(distances, own).min()
        if recognised < LEAST_RECALL * len(patterns):
            return False
    return True


def _patterns(movement: Movement, channels: Sequence[Channel]) -> Floats:
    """Trials x channels of log amplitude; NaN where a channel dropped the trial."""
    sizes = [
        {take.trial.attempt.start: take.size for take in channel.takes if take.trial.code == movement.code}
        for channel in channels
    ]
    starts = sorted({start for each in sizes for start in each})
    return np.log([[each.get(start, np.nan) for each in sizes] for start in starts])


def _distance(pattern: Floats, others: Floats) -> float:
    """The spread of the differences over channels, so that the same movement made harder is no distance away."""
    differences = np.ma.masked_invalid(pattern - others).mean(axis=0).compressed()
    return float(differences.std()) if len(differences) > 1 else np.inf
