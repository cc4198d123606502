"""A trained SVM, frozen: all that a decision needs, and nothing that learning changes."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from adaptation.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Classifier:
    """Gives a point's probability of being each class.

    One against one. Pairs come in the order of `itertools.combinations`, and a positive margin favours the first.
    """

    classes: int
    vectors: Floats  # support vectors x dimensions
    coefficients: Floats  # pairs x support vectors
    biases: Floats
    gamma: float
    slope: float  # Platt's: log-odds for a margin of 1

    def margins(self, points: Floats) -> Floats:
        return _margins(points, self.vectors, self.coefficients, self.biases, self.gamma)

    def predict_proba(self, points: Floats) -> Floats:
        return _probabilities(
            points, self.vectors, self.coefficients, self.biases, self.gamma, self.classes, self.slope
        )

    def predict(self, points: Floats) -> Ints:
        return self.predict_proba(points).argmax(axis=1)


@njit(cache=True, nogil=True, fastmath=True)
def _margins(points: Floats, vectors: Floats, coefficients: Floats, biases: Floats, gamma: float) -> Floats:
    margins = np.empty((len(points), len(biases)))
    kernel = np.empty(len(vectors))
    for n in range(len(points)):
        for v in range(len(vectors)):
            distance = 0.0
            for d in range(points.shape[1]):
                distance += (points[n, d] - vectors[v, d]) ** 2
            kernel[v] = np.exp(-gamma * distance)
        for pair in range(len(biases)):
            total = biases[pair]
            for v in range(len(vectors)):
                total += coefficients[pair, v] * kernel[v]
            margins[n, pair] = total
    return margins


@njit(cache=True, nogil=True)
def _probabilities(
    points: Floats, vectors: Floats, coefficients: Floats, biases: Floats, gamma: float, classes: int, slope: float
) -> Floats:
    return couple(_margins(points, vectors, coefficients, biases, gamma), classes, slope)


@njit(cache=True, nogil=True)
def couple(margins: Floats, classes: int, slope: float) -> Floats:
    """Class probabilities from the odds within each pair, in the closed form of Price et al. (1995)."""
    probabilities = np.ones((len(margins), classes))
    for n in range(len(margins)):
        row, pair = probabilities[n], 0
        for first in range(classes):
            for second in range(first + 1, classes):
                odds = np.exp(min(max(slope * margins[n, pair], -50.0), 50.0))
                row[first] += 1 / odds
                row[second] += odds
                pair += 1
        total = 0.0
        for k in range(classes):
            total += 1 / row[k]
        for k in range(classes):
            row[k] = 1 / (row[k] * total)
    return probabilities
