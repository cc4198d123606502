"""The outcome of the target-reaching test: a measure of control that the road's difficulty does not touch."""

from dataclasses import dataclass
from datetime import datetime
from typing import Self

from hmi.movements import Movement
from hmi.signal import Origin


@dataclass(frozen=True)
class ReachResult:
    """The three means are over the targets that were reached, and None when none was."""

    completion_rate: float  # the share of targets reached and held in time
    time_s: float | None  # to reach a target
    path_efficiency: float | None  # the shortest path as a share of the path taken
    throughput_bps: float | None  # Fitts' index of difficulty over time, in bits a second
    protocol: int = 1  # results compare only within one version of the test,
    movements: tuple[Movement, ...] = ()  # and only with the same movements
    targets: int = 0  # how many were shown

    def compares_with(self, other: Self) -> bool:
        return (self.protocol, set(self.movements)) == (other.protocol, set(other.movements))


@dataclass(frozen=True)
class ReachTest:
    """A result as the store keeps it."""

    taken: datetime
    origin: Origin
    result: ReachResult
