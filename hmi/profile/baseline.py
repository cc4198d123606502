"""What calibration showed of each channel: the yardstick for the features and for trust."""

from dataclasses import dataclass

import numpy as np

from adaptation.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class Baseline:
    """Each field has one value a channel, in the signal's own unit unless its name says otherwise."""

    live: Flags  # it carried a signal; one that did not is never used
    humming: Flags
    zero: Floats  # where an envelope would lie with no activity at all
    floor: Floats  # an amplitude too small to mean anything, which keeps logarithms finite
    rest: Floats  # amplitude with the arm relaxed
    working: Floats  # amplitude in the movement that uses it most
    sway_at_rest: Floats  # how far the short-term mean wanders
    sway_per_roughness: Floats  # and how much further during a contraction
    fewest_crossings_hz: Floats
    most_crossings_hz: Floats  # during a contraction
    longest_still_s: Floats  # on one value, while quiet
    longest_still_loud_s: Floats  # the same during a contraction, where an envelope may saturate
    prominence: Floats  # the most by which it outdid the geometric mean of the other channels, as a ratio

    @property
    def loud(self) -> Floats:
        """The amplitude above which a channel is plainly at work."""
        return np.maximum(0.3 * self.working, 3 * np.maximum(self.rest, self.floor))
