"""How often the decoder was wrong, against a reference that is always named.

    rates = error_rates(output.decisions, recording.samples)        # None when there is nothing to judge by
    rates.reference, rates.steady, rates.transient, rates.confusion

Steady state is read from the reference alone; docs/methods.md says why.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from hmi.arm.timing import USUAL, Timing
from hmi.decision import Decision
from hmi.learning.label_source import STILL_DEG, STILL_S
from hmi.movements import MOVEMENTS, UNLABELLED, Movement
from hmi.signal import ANGLE_THRESHOLD_DEG, Chunk, Codes, Floats, labels_from_angles, runs, unseen


class Reference(StrEnum):
    """What the decisions were compared with, the best first."""

    GONIOMETER = "goniometer"  # what the wrist did
    CUE = "cue"  # what the person was asked to do
    ROAD = "road"  # what the road called for; the person may have chosen otherwise


@dataclass(frozen=True)
class ErrorRates:
    """How often decisions differed from the reference, while it was steady and while it changed."""

    reference: Reference
    steady: float | None  # the share of decisions that were wrong; None when there were none of this kind
    transient: float | None
    steady_decisions: int
    transient_decisions: int
    confusion: tuple[tuple[int, ...], ...]  # steady decisions as [meant][decided], in the order of MOVEMENTS

    @property
    def recall(self) -> dict[Movement, float]:
        """For each movement that was held, the share of it that was recognised."""
        rows = zip(MOVEMENTS, self.confusion, strict=True)
        return {movement: row[movement.code] / sum(row) for movement, row in rows if sum(row)}

    @property
    def accuracy(self) -> float | None:
        """Mean recall in steady state, which long rests cannot flatter."""
        recall = self.recall
        return sum(recall.values()) / len(recall) if recall else None


@dataclass(frozen=True, eq=False)
class Marks:
    """Every decision that can be judged, beside what was meant."""

    reference: Reference
    time_s: Floats
    meant: Codes
    decided: Codes
    steady: NDArray[np.bool_]

    def rates(self, start_s: float = -np.inf, stop_s: float = np.inf) -> ErrorRates:
        """The error rates over the whole, or over a stretch of time."""
        within = (self.time_s >= start_s) & (self.time_s < stop_s)
        steady, transient, wrong = within & self.steady, within & ~self.steady, self.meant != self.decided
        confusion = np.zeros((len(MOVEMENTS), len(MOVEMENTS)), int)
        np.add.at(confusion, (self.meant[steady], self.decided[steady]), 1)
        return ErrorRates(
            self.reference,
            float(wrong[steady].mean()) if steady.any() else None,
            float(wrong[transient].mean()) if transient.any() else None,
            int(steady.sum()),
            int(transient.sum()),
            tuple(map(tuple, confusion.tolist())),
        )


def error_rates(
    decisions: Sequence[Decision],
    samples: Chunk,
    *,
    movements: Sequence[Movement] = MOVEMENTS,
    angle_threshold_deg: float = ANGLE_THRESHOLD_DEG,
    reference: Reference | None = None,
    timing: Timing = USUAL,
) -> ErrorRates | None:
    """Judge the decisions made on `samples` by their best reference, or by the one named. Only `movements` count."""
    marks = mark(
        np.array([decision.time_s for decision in decisions]),
        np.array([decision.movement.code for decision in decisions], np.int8),
        rows(samples, np.array([decision.sample - 1 for decision in decisions], int)),
        movements=movements,
        angle_threshold_deg=angle_threshold_deg,
        reference=reference,
        timing=timing,
    )
    return marks.rates() if marks else None


def rows(samples: Chunk, indices: NDArray) -> Chunk:
    """The angles, labels and hints at some samples, without the EMG: all that `mark` needs of a long session."""
    columns = (samples.angles_deg, samples.labels, samples.hints)
    angles_deg, labels, hints = (None if column is None else column[indices] for column in columns)
    return Chunk(np.empty((len(indices), 0)), angles_deg, labels, hints)


def mark(
    time_s: Floats,
    decided: Codes,
    beside: Chunk,
    *,
    movements: Sequence[Movement] = MOVEMENTS,
    angle_threshold_deg: float = ANGLE_THRESHOLD_DEG,
    reference: Reference | None = None,
    counted: NDArray[np.bool_] | None = None,
    timing: Timing = USUAL,
) -> Marks | None:
    """Set decisions against a reference. `beside` has one row for each decision; `counted` can leave out pauses."""
    for candidate in [reference] if reference else Reference:
        meant = _meant(candidate, beside, movements, angle_threshold_deg)
        judged = np.isin(meant, [movement.code for movement in movements])
        if counted is not None:
            judged &= counted
        if judged.any():
            if candidate is Reference.GONIOMETER and beside.angles_deg is not None:
                steady = (_held_s(time_s, meant) >= STILL_S) & _still(time_s, beside.angles_deg)
            else:
                steady = _held_s(time_s, meant) >= _waits_s(meant, timing)
            return Marks(candidate, time_s[judged], meant[judged], decided[judged], steady[judged])
    return None


def _meant(reference: Reference, beside: Chunk, movements: Sequence[Movement], threshold_deg: float) -> Codes:
    codes = {Reference.CUE: beside.labels, Reference.ROAD: beside.hints}.get(reference)
    angles_deg = beside.angles_deg if reference is Reference.GONIOMETER else None
    # An axis with no reading would show its movements as rest, and blame the decoder for them.
    if angles_deg is not None and set(unseen(angles_deg)).isdisjoint(movements):
        codes = labels_from_angles(angles_deg, threshold_deg, movements)
    return np.full(len(beside), UNLABELLED, np.int8) if codes is None else codes


def _held_s(time_s: Floats, codes: Codes) -> Floats:
    """How long the reference has kept its present value."""
    changed = np.concatenate([[True], codes[1:] != codes[:-1]])
    return np.round(time_s - np.maximum.accumulate(np.where(changed, time_s, -np.inf)), 6)


def _waits_s(codes: Codes, timing: Timing) -> Floats:
    """How long the arm may take to follow the latest change of cue."""
    waits_s = np.empty(len(codes))
    for run in runs(codes):
        waits_s[run] = timing.wait_s(codes[run.start - 1] if run.start else UNLABELLED, codes[run.start])
    return waits_s


def _still(time_s: Floats, angles_deg: Floats) -> NDArray[np.bool_]:
    now = np.arange(len(time_s))
    since = np.searchsorted(time_s, time_s - STILL_S - 1e-6)
    angles_deg = np.nan_to_num(angles_deg)
    low, high = angles_deg.copy(), angles_deg.copy()
    for back in range(1, int((now - since).max()) + 1):
        earlier = angles_deg[np.maximum(now - back, since)]
        np.minimum(low, earlier, out=low)
        np.maximum(high, earlier, out=high)
    return (high - low).max(axis=1) < STILL_DEG
