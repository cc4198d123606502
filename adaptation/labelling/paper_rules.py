"""Oskoei and Hu's two rules for choosing samples to learn from."""

import numpy as np
from scipy.special import entr

from adaptation.labelling.observation import NO_CALL, Observation

STEADY_S = 0.29  # three segments
CONTINUOUS_S = 0.49  # five
MOST_ENTROPY = 0.15


def supervised_label(observation: Observation) -> int | None:
    """A steady sample that the classifier gets wrong."""
    mistaken = observation.call not in (NO_CALL, observation.output)
    return observation.call if mistaken and observation.agreed_s >= STEADY_S else None


def unsupervised_label(observation: Observation) -> int | None:
    """A sample that the classifier has been sure of for some time."""
    sure = np.sum(entr(observation.probabilities)) < MOST_ENTROPY
    return observation.output if sure and observation.agreed_s >= CONTINUOUS_S else None
