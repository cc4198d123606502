"""How hard the arm is working, as a share of what a movement is known to take."""

import math
from operator import mul

import numpy as np

from adaptation.arrays import Flags, Floats
from hmi.decoding.vote import REST
from hmi.learning.model import Model
from hmi.profile.baseline import Baseline

FAINTEST = 0.07  # a level under this is rest, for a movement that is plain
PLAIN = 5.0  # times the amplitude of rest
HEARD = 2.0  # likewise, for the channels other than the loudest to be expected to hear it


class LevelGauge:
    """Weighs the `counted` channels into one amplitude. Give it each hop's deviations with `hear`, then ask."""

    def __init__(self, model: Model, baseline: Baseline, counted: Flags) -> None:
        weights = counted / (baseline.working + baseline.floor)
        self._scales = np.sqrt(weights).tolist()
        rest, *_ = calibrated = np.sqrt(model.efforts**2 @ weights).tolist()
        self._rest, self._spans = rest, [max(effort - rest, 0.25 * effort, 1e-300) for effort in calibrated]
        self._plain = [effort > PLAIN * rest for effort in calibrated]
        self._usual = np.sqrt(model.usual**2 @ weights).tolist()
        without = np.sqrt((model.usual**2 * weights) @ (1 - np.eye(len(weights))))  # movements x the channel left out
        faintest = without[REST] + FAINTEST * (without - without[REST])
        self._least_of_others = np.where(without > HEARD * without[REST], faintest**2, -np.inf).tolist()
        self._parts: list[float] = []
        self._amplitude = 0.0

    def hear(self, deviation: Floats) -> None:
        self._parts = parts = list(map(mul, deviation.tolist(), self._scales))
        self._amplitude = math.hypot(*parts)

    def level(self, label: int) -> float:
        """0 at rest, and 1 at the calibration effort."""
        above = self._amplitude - self._rest
        return above / self._spans[label] if above > 0 else 0.0

    def strength(self, label: int) -> float:
        """0 at rest, and 1 as the movement is being made today, however faint that is."""
        rest, usual = self._usual[REST], self._usual[label]
        return (self._amplitude - rest) / (usual - rest) if usual > rest else 1.0

    def whispers(self, label: int, level: float) -> bool:
        return level < FAINTEST and self._plain[label]

    def one_channel_alone(self, label: int) -> bool:
        """Whether the others are at rest, though they hear this movement as it is usually made."""
        loudest = max(self._parts)
        return self._amplitude**2 - loudest**2 < self._least_of_others[label][self._parts.index(loudest)]
