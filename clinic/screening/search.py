"""The grid search for the detector that best separates one channel's attempts from the null, and its guards."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from clinic.screening.channel import Take
from clinic.screening.cost import detection_cost, likely_activity
from clinic.screening.measure import SeparationMeasure
from clinic.screening.result import SUFFICIENT_PDSR
from clinic.screening.separation import separation
from hmi.onset import DetectorKind, Parameters
from hmi.onset.designs import ALPHAS, DESIGNS, Design, threshold
from hmi.onset.stages import Flags
from hmi.signal import Floats

LEAST_P1 = 0.1  # without it, one stray crossing against a silent null scores a PDSR of 1
LEAST_GAIN, PLAIN_GAIN = 1.08, 2.0
CLEAR_GAIN = 1.5  # more than a resting arm tends to wander, and enough for a classifier to read in 150 ms
NEAR_BEST = 0.95


@dataclass(frozen=True, eq=False)
class DetectorSearch:
    """Every setting of one kind of detector, tried on every trial. The arrays are settings x trials."""

    settings: list[tuple[Parameters, float]]  # with alpha
    p1: Floats
    p0: Floats
    cost: Floats

    def choose(self, measure: SeparationMeasure) -> int | None:
        """The best of the settings that detect a fair share of the attempts, if any does.

        Many settings separate about equally, and the strictest of them is sluggish to play with. So among those near
        the best, it takes the one that costs least and misses least.
        """
        admitted = np.median(self.p1, axis=1) >= LEAST_P1
        if not admitted.any():
            return None
        score = separation(measure, self.p1, self.p0)
        near = admitted & (score >= NEAR_BEST * score[admitted].max())
        passing = near & (separation(SeparationMeasure.PDSR, self.p1, self.p0) >= SUFFICIENT_PDSR)
        merit = (self.p1 - self.p0 - self.cost).mean(axis=1)
        return int(np.where(passing if passing.any() else near, merit, -np.inf).argmax())


def search(takes: Sequence[Take], kind: DetectorKind, rate_hz: float) -> DetectorSearch:
    design = DESIGNS[kind]
    figures = np.empty((3, len(design.grid), len(ALPHAS), len(takes)))
    for column, take in enumerate(takes):
        cued, samples = len(take.attempt), np.concatenate([take.attempt, take.release])
        truth = likely_activity(samples, take.baseline, cued)
        for row, parameters in enumerate(design.grid):
            active = _detect(design, parameters, take.baseline, samples, rate_hz)
            null = _detect(design, parameters, take.null_baseline, take.null, rate_hz)
            cost = detection_cost(active, truth, rate_hz)
            figures[:, row, :, column] = active[:, :cued].mean(axis=1), null.mean(axis=1), cost
    settings = [(parameters, alpha) for parameters in design.grid for alpha in ALPHAS]
    return DetectorSearch(settings, *figures.reshape(3, len(settings), len(takes)))


def chance_of_rise(takes: Sequence[Take]) -> float:
    """A one-sided t-test that attempts are louder than the rests beside them. Attempts that share a rest count once."""
    gains = np.log([take.gain for take in takes])
    rests = np.array([take.trial.baseline.start for take in takes])
    rises = np.array([gains[rests == rest].mean() for rest in np.unique(rests)])
    if len(rises) < 2:
        return 1.0
    error = max(1e-12, rises.std(ddof=1)) / math.sqrt(len(rises))
    return float(stdtr(len(rises) - 1, -rises.mean() / error))


def rises(gain: float, chance: float, comparisons: int) -> bool:
    """A resting arm's level wanders, which a stationary null cannot do: a rise must be plain, or else consistent."""
    return gain >= PLAIN_GAIN or (gain >= LEAST_GAIN and chance <= min(0.01, 0.05 / comparisons))


def _detect(design: Design, parameters: Parameters, baseline: Floats, samples: Floats, rate_hz: float) -> Flags:
    """Alphas x samples, through the same stages as `OnsetStream`."""
    statistic = design.statistic(parameters, baseline, rate_hz)
    thresholds = threshold(statistic.process(baseline), np.array(ALPHAS)[:, None])
    return design.rule(parameters, rate_hz).process(statistic.process(samples) > thresholds)
