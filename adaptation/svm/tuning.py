"""What the grid search settles."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    cost: float  # C
    gamma: float
    slope: float = 3.0  # Platt's: log-odds for a margin of 1
