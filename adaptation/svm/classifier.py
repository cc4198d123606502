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
    vectors: Floats  # dimensions x support vectors, which lets the processor take several at once
    coefficients: Floats  # pairs x support vectors
    biases: Floats
    gamma: float
    slope: float  # Platt's: log-odds for a margin of 1

    def margins(self, points: Floats) -> Floats:
        return _margins(points, self.vectors, self.coefficients, self.biases, self.gamma)

    def predict_proba(self, points: Floats) -> Floats:
        return couple(self.margins(points), self.classes, self.slope)

    def predict_proba_one(self, point: Floats) -> list[float]:
        return _probabilities_of_one(
            point, self.vectors, self.coefficients, self.biases, self.gamma, self.classes, self.slope
        )

    def predict(self, points: Floats) -> Ints:
        return self.predict_proba(points).argmax(axis=1)


@njit(cache=True, fastmath=True)
def _margins(points: Floats, vectors: Floats, coefficients: Floats, biases: Floats, gamma: float) -> Floats:
    margins = np.empty((len(points), len(biases)))
    kernel = np.empty(vectors.shape[1])
    for n in range(len(points)):
        kernel[:] = 0.0
        for d in range(points.shape[1]):
            for v in range(len(kernel)):
                kernel[v] += (points[n, d] - vectors[d, v]) ** 2
        for v in range(len(kernel)):
            kernel[v] = np.exp(-gamma * kernel[v])
        for pair in range(len(biases)):
            total = biases[pair]
            for v in range(len(kernel)):
                total += coefficients[pair, v] * kernel[v]
            margins[n, pair] = total
    return margins


@njit(cache=True)
def _probabilities_of_one(
    point: Floats, vectors: Floats, coefficients: Floats, biases: Floats, gamma: float, classes: int, slope: float
) -> list[float]:
    return list(couple(_margins(point[None], vectors, coefficients, biases, gamma), classes, slope)[0])


@njit(cache=True)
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
