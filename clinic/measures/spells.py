"""Stretches of activity among a run of decisions."""

import numpy as np
from numpy.typing import NDArray

BRIEF_S = 0.25


def spells(active: NDArray[np.bool_], hop_s: float, lapse_s: float = BRIEF_S) -> NDArray:
    """The start and stop of each stretch of activity, bridging brief lapses."""
    starts, stops = np.flatnonzero(np.diff(active, prepend=False, append=False)).reshape(-1, 2).T
    apart = (starts[1:] - stops[:-1]) * hop_s > lapse_s + 1e-9
    return np.column_stack([np.append(starts[:1], starts[1:][apart]), np.append(stops[:-1][apart], stops[-1:])])
