"""Where the electrodes sit now, compared with calibration."""

from dataclasses import dataclass

import numpy as np

from adaptation.arrays import Floats


@dataclass(frozen=True)
class Placement:
    """How the electrodes have moved since calibration: a turn, a flip, and a gain for each."""

    turn: float = 0.0  # in electrodes, round a ring
    mirrored: bool = False  # the band is on the other way up
    log_gains: tuple[float, ...] = ()  # for each channel as it sits now; empty for no change

    def mixing(self, channels: int, *, between: bool = False) -> Floats:
        """The matrix that takes a row of calibration values to where they would be measured now.

        `between` is for values that belong between a channel and the next.
        """
        places = np.arange(channels)
        if self.mirrored:
            places = -places - 1 - between
        apart = (places[:, None] + self.turn - np.arange(channels) + channels / 2) % channels - channels / 2
        return np.maximum(0, 1 - np.abs(apart)) if channels > 1 else np.ones((1, 1))

    def gains(self, channels: int) -> Floats:
        return np.exp(self.log_gains) if self.log_gains else np.ones(channels)

    def distance(self, other: "Placement", channels: int) -> float:
        """How far round the ring one is from the other, in electrodes."""
        if self.mirrored != other.mirrored:
            return channels / 2
        return abs((self.turn - other.turn + channels / 2) % channels - channels / 2)

    def describe(self, before: "Placement", channels: int) -> str:
        if self.mirrored != before.mirrored:
            return "the band is on the other way up"
        if (turned := self.distance(before, channels)) >= 0.5:
            return f"the band has turned by {turned:g} of its {channels} electrodes"
        return "the balance between the electrodes has changed"
