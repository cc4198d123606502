"""LASVM, the online solver for a two-class SVM (Bordes, Ertekin, Weston and Bottou, JMLR 2005).

Coefficients are signed: a_i lies between 0 and C y_i, and they sum to zero. The gradient of the dual
objective is g_i = y_i - sum_s a_s K(i, s), and is kept up to date for the members of the working set.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats, Ints

TOLERANCE = 1e-3
MOST_STEPS = 100_000  # bounds the finishing step, whatever the data


class SolverState(NamedTuple):
    """What the compiled steps work on, with an entry for each slot of the kernel cache."""

    kernel: Floats
    bound: Floats  # C y; 0 for a slot that belongs to neither class
    alpha: Floats
    gradient: Floats
    member: Flags


class Lasvm:
    """One two-class problem over samples that sit in a kernel cache, which other problems may share.

    >>> svm = Lasvm(kernel=np.eye(2))
    >>> svm.learn_many(slots=np.array([0, 1]), bounds=np.array([10.0, -10.0]))
    >>> svm.finish()
    >>> svm.alpha
    array([ 1., -1.])
    """

    def __init__(self, kernel: Floats) -> None:
        slots = len(kernel)
        self.state = SolverState(kernel, np.zeros(slots), np.zeros(slots), np.zeros(slots), np.zeros(slots, np.bool_))
        self.alpha = self.state.alpha
        self.bias = 0.0

    def learn_many(self, slots: Ints, bounds: Floats) -> None:
        """PROCESS then REPROCESS for each sample. Its bound is its cost C, with the sign of its class."""
        self.state.bound[slots] = bounds
        self.bias = _learn(self.state, slots)

    def finish(self) -> None:
        """REPROCESS until no pair violates, recalling any dropped sample that has come to matter again."""
        self.bias = _finish(self.state)

    def forget(self, slots: Ints) -> None:
        """Take samples out. Their coefficients pass to their nearest neighbours, so the sum stays zero."""
        _forget(self.state, slots)

    def objective(self) -> float:
        return float(np.abs(self.alpha).sum() - self.alpha @ self.state.kernel @ self.alpha / 2)


@njit(cache=True, nogil=True, inline="always")
def _room(bound: float, alpha: float, direction: float) -> float:
    """How far a coefficient can rise (direction 1) or fall (direction -1)."""
    return max(0.0, direction * bound) - direction * alpha


@njit(cache=True, nogil=True)
def _extremes(s: SolverState) -> tuple[int, int]:
    """The member with the greatest gradient that can rise, and the one with the least that can fall; -1 for none."""
    _, bound, alpha, gradient, member = s
    up = down = -1
    highest, lowest = -np.inf, np.inf
    for i in range(len(alpha)):
        if member[i]:
            if gradient[i] > highest and _room(bound[i], alpha[i], 1.0) > 0:
                up, highest = i, gradient[i]
            if gradient[i] < lowest and _room(bound[i], alpha[i], -1.0) > 0:
                down, lowest = i, gradient[i]
    return up, down


@njit(cache=True, nogil=True, fastmath=True)
def _move(s: SolverState, up: int, down: int, amount: float) -> None:
    """Raise one coefficient and lower another by as much, or as far as their bounds allow."""
    kernel, bound, alpha, gradient, _ = s
    rise, fall = _room(bound[up], alpha[up], 1.0), _room(bound[down], alpha[down], -1.0)
    amount = min(amount, rise, fall)
    # Landing on a bound exactly keeps rounding from leaving a sliver of room behind.
    alpha[up] = max(0.0, bound[up]) if amount == rise else alpha[up] + amount
    alpha[down] = min(0.0, bound[down]) if amount == fall else alpha[down] - amount
    for i in range(len(alpha)):
        gradient[i] -= amount * (kernel[up, i] - kernel[down, i])


@njit(cache=True, nogil=True)
def _step(s: SolverState, up: int, down: int) -> bool:
    """Optimise along one pair, if it violates."""
    if up < 0 or down < 0 or s.gradient[up] - s.gradient[down] <= TOLERANCE:
        return False
    curvature = s.kernel[up, up] + s.kernel[down, down] - 2 * s.kernel[up, down]
    _move(s, up, down, (s.gradient[up] - s.gradient[down]) / max(curvature, 1e-12))
    return True


@njit(cache=True, nogil=True, fastmath=True)
def _admit(s: SolverState, slot: int) -> None:
    kernel, bound, alpha, gradient, member = s
    total = 0.0
    for i in range(len(alpha)):
        total += alpha[i] * kernel[slot, i]
    gradient[slot] = np.sign(bound[slot]) - total
    member[slot] = True


@njit(cache=True, nogil=True)
def _process(s: SolverState, slot: int) -> None:
    _admit(s, slot)
    up, down = _extremes(s)
    if s.bound[slot] > 0:
        _step(s, slot, down)
    else:
        _step(s, up, slot)


@njit(cache=True, nogil=True)
def _prune(s: SolverState) -> float:
    """Drop members with no coefficient that can no longer violate, and give the bias."""
    _, bound, alpha, gradient, member = s
    up, down = _extremes(s)
    if up < 0 or down < 0:
        return 0.0 if up == down else gradient[max(up, down)]  # with one class alone, it wins everywhere
    for i in range(len(alpha)):
        if member[i] and alpha[i] == 0:
            member[i] = gradient[i] >= gradient[down] if bound[i] > 0 else gradient[i] <= gradient[up]
            member[i] |= i in (up, down)
    return (gradient[up] + gradient[down]) / 2


@njit(cache=True, nogil=True)
def _reprocess(s: SolverState) -> float:
    up, down = _extremes(s)
    _step(s, up, down)
    return _prune(s)


@njit(cache=True, nogil=True)
def _learn(s: SolverState, slots: Ints) -> float:
    for slot in slots:
        _process(s, slot)
        _reprocess(s)
    return _prune(s)


@njit(cache=True, nogil=True)
def _finish(s: SolverState) -> float:
    for slot in range(len(s.alpha)):
        if s.bound[slot] != 0 and not s.member[slot]:
            _admit(s, slot)
    for _ in range(MOST_STEPS):
        up, down = _extremes(s)
        if not _step(s, up, down):
            break
    return _prune(s)


@njit(cache=True, nogil=True)
def _forget(s: SolverState, slots: Ints) -> None:
    kernel, bound, alpha, _, member = s
    for slot in slots:
        member[slot] = False
        direction = np.sign(alpha[slot])
        while alpha[slot] != 0:
            heir, likeness = -1, -1.0
            for i in range(len(alpha)):
                if member[i] and kernel[slot, i] > likeness and _room(bound[i], alpha[i], direction) > 0:
                    heir, likeness = i, kernel[slot, i]
            if heir < 0:
                alpha[slot] = 0.0  # what is left is rounding
            elif direction > 0:
                _move(s, heir, slot, alpha[slot])
            else:
                _move(s, slot, heir, -alpha[slot])
        bound[slot] = 0.0
