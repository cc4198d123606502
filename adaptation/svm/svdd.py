"""Support vector data description: the smallest sphere round a class (Tax and Duin 2004; Liu and Huang)."""

from dataclasses import dataclass

import numpy as np
from numba import njit
from sklearn.svm import OneClassSVM

from adaptation.arrays import Floats

OUTSIDE = 0.3  # the share of a class's own samples that may fall outside its sphere
GAMMA = 2.0
NEARER_FOIL = 0.85  # a point is strange once it is within this share as far from the foil as from the centre
FOIL_FROM = 0.3  # provided that it lies this far outside the sphere


@dataclass(frozen=True, eq=False)
class Sphere:
    """Says how unlike its own class a pattern is.

    With an RBF kernel SVDD is the one-class SVM, so scikit-learn solves it.

    >>> sphere = Sphere.fit(np.array([[0.0], [0.1], [0.2], [0.3]]), margin=1)
    >>> sphere.strangeness(np.array([0.15])) == 0, sphere.strangeness(np.array([3.0])) > 1
    (True, True)
    """

    vectors: Floats
    weights: Floats  # scaled so that the kernel sum is 1 on the surface
    margin: float  # room outside the surface, in the units of the points: a gate at the surface refuses too much
    centre: Floats
    foil: Floats  # a pattern known to be a stranger, toward which the margin is cut short

    @classmethod
    def fit(cls, points: Floats, margin: float, foil: Floats | None = None) -> "Sphere":
        solved = OneClassSVM(nu=OUTSIDE, gamma=GAMMA).fit(points)
        centre = np.median(points, axis=0)
        weights = solved.dual_coef_[0] / solved.offset_[0]
        return cls(np.array(solved.support_vectors_), weights, margin, centre, centre if foil is None else foil)

    def strangeness(self, point: Floats) -> float:
        """0 inside the sphere, and over 1 for a point that should be refused."""
        return _strangeness(point, self.vectors, self.weights, self.margin, self.centre, self.foil)


@njit(cache=True, fastmath=True)
def _squared_distance(a: Floats, b: Floats) -> float:
    total = 0.0
    for d in range(len(a)):
        total += (a[d] - b[d]) ** 2
    return total


@njit(cache=True)
def _strangeness(point: Floats, vectors: Floats, weights: Floats, margin: float, centre: Floats, foil: Floats) -> float:
    total = 1e-300
    for v in range(len(vectors)):
        total += weights[v] * np.exp(-GAMMA * _squared_distance(point, vectors[v]))
    excess = np.sqrt(max(0.0, -np.log(total) / GAMMA))  # the kernel undone, which leaves a distance
    if excess < FOIL_FROM:
        return excess / margin
    ratio = np.sqrt(_squared_distance(point, centre) / (_squared_distance(point, foil) + 1e-12))
    return max(excess / margin, NEARER_FOIL * ratio)
