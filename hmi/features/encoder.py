"""From a window's measures to the points that the classifier and the spheres see."""

from dataclasses import dataclass, replace

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats, Ints
from hmi.features.window import LINK, MAV, WL, ZC
from hmi.profile.baseline import Baseline

# What each kind of feature counts for, beside the pattern of log amplitudes.
SHRILLNESS, LINKS, SIZE = 1.5, 1.3, 2.0
LINKS_IN_SHAPE, SIZE_IN_SHAPE = 1.5, 0.75
EVENING = 0.75  # how far the channels are evened out in a shape, so that a quiet one still counts


@dataclass(frozen=True, eq=False)
class Encoder:
    """Turns measures into the points that the classifier and the spheres take.

    Encodes the usable channels alone: one that is left out has no place in the points at all.
    """

    channels: Ints
    floor: Floats
    balance: Floats
    logarithmic: bool
    scale: Floats

    @classmethod
    def fit(cls, measures: Floats, baseline: Baseline, usable: Flags, logarithmic: bool) -> "Encoder":
        """Scaled so that the features of these measures have a total variance of 1."""
        balance = (baseline.working + baseline.floor) ** -EVENING
        unscaled = cls(np.flatnonzero(usable), baseline.floor, balance, logarithmic, np.ones(3 * usable.sum() + 1))
        variance = unscaled.encode(measures)[0].var(axis=0)
        if logarithmic:  # logarithms share a unit already, and scaling each apart would magnify the dull ones
            variance = np.full_like(variance, variance.mean())
        return replace(unscaled, scale=1 / np.sqrt(np.where(variance > 0, variance, 1) * len(variance)))

    def encode(self, measures: Floats) -> tuple[Floats, Floats]:
        """For windows x measures x channels: the features to classify, and the shapes to hold against the spheres."""
        features, shapes = (np.zeros((len(measures), width)) for width in self.widths)
        _describe_each(
            measures, self.channels, self.floor, self.balance, self.logarithmic, self.scale, features, shapes
        )
        return features, shapes

    def encode_into(self, measures: Floats, features: Floats, shape: Floats) -> None:
        """The same for one window, into arrays that began as zeros. Making them anew would take most of the time."""
        _describe(measures, self.channels, self.floor, self.balance, self.logarithmic, self.scale, features, shape)

    @property
    def widths(self) -> tuple[int, int]:
        """Of the features, and of a shape."""
        return 3 * len(self.channels) + 1, 2 * len(self.channels) + 1


def log_amplitudes(measures: Floats, floor: Floats) -> Floats:
    return np.log((measures[..., MAV, :] + floor) * (measures[..., WL, :] + floor)) / 2


@njit(cache=True)
def _describe_each(
    measures: Floats,
    channels: Ints,
    floor: Floats,
    balance: Floats,
    logarithmic: bool,
    scale: Floats,
    features: Floats,
    shapes: Floats,
) -> None:
    for n in range(len(measures)):
        _describe(measures[n], channels, floor, balance, logarithmic, scale, features[n], shapes[n])


@njit(cache=True)
def _describe(
    measures: Floats,
    channels: Ints,
    floor: Floats,
    balance: Floats,
    logarithmic: bool,
    scale: Floats,
    features: Floats,
    shape: Floats,
) -> None:
    """A shape and logarithmic features give the pattern across channels apart from its size, which comes last."""
    used, fitted = len(channels), measures.shape[1]
    size = energy = 0.0
    for i, c in enumerate(channels):
        mav, wl = measures[MAV, c] + floor[c], measures[WL, c] + floor[c]
        features[i] = np.log(mav * wl) / 2
        features[used + i] = SHRILLNESS * np.log(wl / mav)
        shape[i] = np.sqrt(mav * wl) * balance[c]
        if used > 1 and channels[(i + 1) % used] == (c + 1) % fitted:
            features[2 * used + i] = LINKS * measures[LINK, c]
            shape[used + i] = LINKS_IN_SHAPE * measures[LINK, c]
        size += features[i] / used
        energy += shape[i] ** 2 / used
    for i in range(used):
        features[i] -= size
        shape[i] /= np.sqrt(energy)
    features[-1], shape[-1] = SIZE * size, SIZE_IN_SHAPE * size
    if not logarithmic:
        features[-1] = 0.0
        for i, c in enumerate(channels):
            for place, row in enumerate((MAV, WL, ZC)):
                features[place * used + i] = measures[row, c]
    for i in range(len(scale)):
        features[i] *= scale[i]
