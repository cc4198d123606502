"""Six measures of how far detection during attempts stands from detection under the null.

Each takes p1 and p0, the share of each trial that a detector called active, with trials on the last axis.
"""

import numpy as np

from clinic.screening.measure import SeparationMeasure
from hmi.signal import Floats


def separation(measure: SeparationMeasure, p1: Floats, p0: Floats) -> Floats:
    with np.errstate(invalid="ignore", divide="ignore"):
        match measure:
            case SeparationMeasure.DIFFERENCE:
                return np.median(np.maximum(0, p1 - p0), axis=-1)
            case SeparationMeasure.RATIO:
                return _ratio(p1, p0)
            case SeparationMeasure.PDSR:
                # A trial with nothing detected either way separates nothing, so it counts as 0.
                return np.median(np.fmax(0, (p1 - p0) / (p1 + p0)), axis=-1)
    bins = int(measure.removeprefix("tvd"))
    return total_variation(p1, p0, np.arange(1, bins) / bins)


def total_variation(first: Floats, second: Floats, edges: Floats) -> Floats:
    """Half the distance between two histograms along the last axis. The outer bins are open."""

    def histogram(values: Floats) -> Floats:
        return (np.searchsorted(edges, values, "right")[..., None] == np.arange(len(edges) + 1)).mean(axis=-2)

    return np.abs(histogram(first) - histogram(second)).sum(axis=-1) / 2


def _ratio(p1: Floats, p0: Floats) -> Floats:
    """An infinite ratio takes the largest finite one among the trials, where there is one."""
    ratio = np.where(p1 > 0, p1 / p0, 0)
    largest = np.where(np.isfinite(ratio), ratio, 0).max(axis=-1, keepdims=True)
    return np.median(np.where(np.isinf(ratio) & (largest > 0), largest, ratio), axis=-1)
