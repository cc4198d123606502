"""Grid search for the SVM's cost and kernel width, and the calibration of its probabilities."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from adaptation.arrays import Floats, Ints
from adaptation.svm.classifier import couple
from adaptation.svm.online import OnlineSvm
from adaptation.svm.tuning import Tuning

FOLDS = 3
SLOPES = np.geomspace(0.5, 12, 40)
NEAR_ENOUGH = 0.005  # recall that is not worth a more wrinkled boundary


@dataclass(frozen=True, eq=False)
class SearchResult:
    """The tuning that the search chose, and how well it did."""

    tuning: Tuning
    confusion: Floats  # on held-out blocks; each row is a true class, and sums to 1


def search(
    points: Floats, trials: Floats, labels: Ints, costs: Sequence[float], gammas: Sequence[float]
) -> SearchResult:
    """The smoothest setting that does as well as any. Samples must come in order of time.

    Each fold learns from `points` and is judged on `trials`: the same samples, as they might come another time.
    """
    classes = int(labels.max()) + 1
    grid = [Tuning(cost, gamma) for gamma, cost in product(sorted(gammas), sorted(costs))]
    margins = [_held_out_margins(points, trials, labels, classes, tuning) for tuning in grid]
    confusions = [confusion(labels, couple(held_out, classes, 3.0).argmax(axis=1), classes) for held_out in margins]
    recalls = np.array([matrix.diagonal().mean() for matrix in confusions])
    best = int(np.argmax(recalls >= recalls.max() - NEAR_ENOUGH))
    return SearchResult(replace(grid[best], slope=_slope(margins[best], labels, classes)), confusions[best])


def confusion(labels: Ints, predicted: Ints, classes: int) -> Floats:
    counts = np.bincount(labels * classes + predicted, minlength=classes**2).reshape(classes, classes)
    return counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)


def _held_out_margins(points: Floats, trials: Floats, labels: Ints, classes: int, tuning: Tuning) -> Floats:
    """Neighbouring windows are near copies, so each fold is a block of time from each class."""
    folds = np.zeros(len(labels), int)
    for label, count in enumerate(np.bincount(labels)):
        folds[labels == label] = np.arange(count) * FOLDS // count
    margins = np.zeros((len(labels), classes * (classes - 1) // 2))
    for fold in range(FOLDS):
        taught = folds != fold
        svm = OnlineSvm(classes, points.shape[1], tuning, capacity=int(np.bincount(labels[taught]).max()))
        svm.learn_many(points[taught], labels[taught])
        svm.finish()
        margins[~taught] = svm.snapshot().margins(trials[~taught])
    return margins


def _slope(margins: Floats, labels: Ints, classes: int) -> float:
    """Platt scaling with one slope for every pair. Margins keep their scale as the SVM adapts, so it stays true."""
    doubt = 1 / (np.bincount(labels)[labels, None] + 2)  # Platt's soft targets keep a clean calibration modest
    targets = np.where(np.arange(classes) == labels[:, None], 1 - doubt, doubt / (classes - 1))
    losses = [-(targets * np.log(couple(margins, classes, slope))).sum() for slope in SLOPES]
    return float(SLOPES[np.argmin(losses)])
