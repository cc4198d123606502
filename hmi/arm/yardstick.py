"""Co-activation: how hard the opposing muscles work, as a share of their amplitude in their own movement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hmi.arm.holds import CuedHold
from hmi.movements import OPPOSITE, Movement
from hmi.signal import Floats


@dataclass(frozen=True, eq=False)
class Yardstick:
    """What each movement looked like on one wearing. It never changes, whatever the decoder learns."""

    rest: Floats
    patterns: Mapping[Movement, Floats]  # each channel's power above rest

    @classmethod
    def of(cls, holds: Sequence[CuedHold], rest: Floats) -> Self:
        answered: dict[Movement, list[Floats]] = {}
        for hold in holds:
            if hold.answered:
                answered.setdefault(hold.movement, []).append(np.maximum(hold.power - rest, 0))
        return cls(rest, {movement: np.median(each, axis=0) for movement, each in answered.items()})

    def coactivation(self, movement: Movement, power: Floats, excluded: Sequence[int] = ()) -> float | None:
        """None without both movements, or without a sound channel that tells their muscles apart."""
        own, opposing = self.patterns.get(movement), self.patterns.get(OPPOSITE[movement])
        if own is None or opposing is None or not own.any() or not opposing.any():
            return None
        # The opposing muscles lie under the channels that have a greater share of their movement than of this one.
        weights = np.maximum(opposing / opposing.sum() - own / own.sum(), 0)
        whole = weights @ opposing
        weights[list(excluded)] = 0
        if weights @ opposing <= whole / 2:
            return None
        return float(np.sqrt(max(weights @ (power - self.rest), 0) / (weights @ opposing)))
