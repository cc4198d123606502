"""A multi-class SVM that learns as samples arrive and forgets the oldest."""

from itertools import combinations

import numpy as np

from adaptation.arrays import Floats, Ints
from adaptation.svm.classifier import Classifier
from adaptation.svm.kernel import KernelCache
from adaptation.svm.lasvm import Lasvm
from adaptation.svm.tuning import Tuning

EMPTY = -1


class OnlineSvm:
    """One LASVM for each pair of classes, over one shared kernel cache.

    Each class keeps at most `capacity` samples, so a common class cannot crowd out a rare one,
    and an hour's play costs no more than a minute's.

    >>> svm = OnlineSvm(classes=3, dimensions=1, tuning=Tuning(cost=10, gamma=1), capacity=50)
    >>> svm.learn_many(np.array([[0.0], [2.0], [4.0]]), np.array([0, 1, 2]))
    >>> svm.finish()
    >>> svm.snapshot().predict(np.array([[3.8], [0.3]]))
    array([2, 0])
    """

    def __init__(self, classes: int, dimensions: int, tuning: Tuning, capacity: int) -> None:
        self.classes, self.tuning, self.capacity = classes, tuning, capacity
        self.cache = KernelCache(classes * capacity, dimensions, tuning.gamma)
        self.pairs = {pair: Lasvm(self.cache.values) for pair in combinations(range(classes), 2)}
        self.labels = np.full(classes * capacity, EMPTY)
        self._tags = np.full(classes * capacity, EMPTY)
        self._arrival = np.zeros(classes * capacity)  # infinite for an anchor, which is therefore never the oldest
        self._arrived = 0

    def learn_one(self, point: Floats, label: int) -> None:
        self.learn_many(point[None], np.array([label]))

    def learn_many(self, points: Floats, labels: Ints, *, tags: Ints | None = None, anchor: bool = False) -> None:
        """Insert samples, forgetting the oldest of their class to make room. Anchors are never forgotten that way.

        `tags` lets `unlearn` find them again.
        """
        fits = np.zeros(len(labels), np.bool_)
        for label in np.unique(labels):
            held = np.flatnonzero(self.labels == label)
            room = self.capacity - np.isinf(self._arrival[held]).sum()
            newest = np.flatnonzero(labels == label)[::-1][:room]
            fits[newest] = True
            if (excess := len(held) + len(newest) - self.capacity) > 0:
                self.forget(held[np.argsort(self._arrival[held])[:excess]])
        labels = labels[fits]
        slots = self.cache.add(points[fits])
        self.labels[slots] = labels
        self._tags[slots] = EMPTY if tags is None else tags[fits]
        self._arrival[slots] = np.inf if anchor else self._arrived + np.arange(len(slots))
        self._arrived += len(slots)
        cost = self.tuning.cost
        for (first, second), pair in self.pairs.items():
            concerned = (labels == first) | (labels == second)
            if concerned.any():
                pair.learn_many(slots[concerned], np.where(labels[concerned] == first, cost, -cost).astype(float))

    def forget(self, slots: Ints) -> None:
        for pair in self.pairs.values():
            pair.forget(slots)
        self.cache.remove(slots)
        self.labels[slots] = self._tags[slots] = EMPTY

    def unlearn(self, tags: Ints) -> None:
        self.forget(np.flatnonzero(np.isin(self._tags, tags)))

    def finish(self) -> None:
        for pair in self.pairs.values():
            pair.finish()

    def snapshot(self) -> Classifier:
        coefficients = np.array([pair.alpha for pair in self.pairs.values()])
        support = coefficients.any(axis=0)
        biases = np.array([pair.bias for pair in self.pairs.values()])
        vectors, coefficients = map(np.ascontiguousarray, (self.cache.points[support].T, coefficients[:, support]))
        return Classifier(self.classes, vectors, coefficients, biases, self.tuning.gamma, self.tuning.slope)
