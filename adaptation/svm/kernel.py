"""The RBF kernel, cached over a fixed number of slots."""

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats, Ints


class KernelCache:
    """Samples in numbered slots, with the kernel between every two. Each value is computed once, on arrival."""

    def __init__(self, slots: int, dimensions: int, gamma: float) -> None:
        self.gamma = gamma
        self.points = np.zeros((slots, dimensions))
        self.filled = np.zeros(slots, np.bool_)
        self.values = np.zeros((slots, slots))

    def add(self, points: Floats) -> Ints:
        """Put samples in free slots, and say which."""
        slots = np.flatnonzero(~self.filled)[: len(points)]
        self.points[slots] = points
        self.filled[slots] = True
        _fill(self.values, self.points, self.filled, slots, self.gamma)
        return slots

    def remove(self, slots: Ints) -> None:
        self.filled[slots] = False


@njit(cache=True, nogil=True, fastmath=True)
def _fill(values: Floats, points: Floats, filled: Flags, slots: Ints, gamma: float) -> None:
    for i in slots:
        for j in range(len(points)):
            if filled[j]:
                distance = 0.0
                for d in range(points.shape[1]):
                    distance += (points[i, d] - points[j, d]) ** 2
                values[i, j] = values[j, i] = np.exp(-gamma * distance)
