"""Support vector data description: the smallest sphere round a class (Tax and Duin 2004; Liu and Huang 2009)."""

from dataclasses import dataclass

import numpy as np
from numba import njit
from sklearn.svm import OneClassSVM

from adaptation.arrays import Floats

OUTSIDE = 0.3  # the share of a class's own samples that may fall outside its sphere
GAMMA = 2.0


@dataclass(frozen=True, eq=False)
class Sphere:
    """With an RBF kernel SVDD is the one-class SVM, so scikit-learn solves it.

    >>> sphere = Sphere.fit(np.array([[0.0], [0.1], [0.2], [0.3]]), margin=1)
    >>> sphere.excess(np.array([0.15])) == 0, sphere.excess(np.array([3.0])) > 2
    (True, True)
    """

    vectors: Floats
    weights: Floats  # scaled so that the kernel sum is 1 on the surface
    margin: float  # room outside the surface, in the units of the points: a gate at the surface refuses too much

    @classmethod
    def fit(cls, points: Floats, margin: float) -> "Sphere":
        solved = OneClassSVM(nu=OUTSIDE, gamma=GAMMA).fit(points)
        return cls(np.array(solved.support_vectors_), solved.dual_coef_[0] / solved.offset_[0], margin)

    def excess(self, point: Floats) -> float:
        """How far outside the sphere a point lies, as a share of the margin."""
        return _excess(point, self.vectors, self.weights, GAMMA) / self.margin


@njit(cache=True, nogil=True, fastmath=True)
def _excess(point: Floats, vectors: Floats, weights: Floats, gamma: float) -> float:
    total = 1e-300
    for v in range(len(vectors)):
        distance = 0.0
        for d in range(len(point)):
            distance += (point[d] - vectors[v, d]) ** 2
        total += weights[v] * np.exp(-gamma * distance)
    return np.sqrt(max(0.0, -np.log(total) / gamma))
