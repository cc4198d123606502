"""What the grid search settles."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """The SVM's cost and kernel width, and the slope that turns its margins into probabilities."""

    cost: float  # C
    gamma: float
    slope: float = 3.0  # Platt's: log-odds for a margin of 1
