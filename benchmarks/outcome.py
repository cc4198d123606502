"""The figures that one case gives. docs/measurements.md defines them."""

from collections.abc import Callable
from dataclasses import dataclass

import cases
import numpy as np
from cases import Case

RELEASE_S = 1.5  # after its cue has ended, a movement may still be under way


@dataclass(frozen=True)
class Decisions:
    """What a system made of a recording, one entry a decision."""

    time_s: np.ndarray
    movement: np.ndarray
    level: np.ndarray
    excluded: list[set[int]]


System = Callable[[Case, str], Decisions]  # from a case and a mode of adaptation


class Outcome:
    """What drove the car every 10 ms, beside what the person was cued to do."""

    def __init__(self, case: Case, decisions: Decisions) -> None:
        self.case = case
        labels, rate = case.recording.labels, case.recording.rate
        self.samples = np.arange(0, len(labels), rate // 100)
        self.time = self.samples / rate
        self.truth = labels[self.samples]
        changes = np.r_[0, np.flatnonzero(labels[1:] != labels[:-1]) + 1]
        self.hold = np.searchsorted(changes, self.samples, "right") - 1
        self.since = (self.samples - changes[self.hold]) / rate
        self.previous = np.r_[[""], labels[changes]][self.hold]
        self.scored = self.time >= case.scored_from_s
        if case.warm_up is not None:
            self.scored &= ~case.warm_up[self.samples]
        self.steady = self.scored & (self.since >= case.settle_s)
        latest = np.searchsorted(decisions.time_s, self.time + 1e-9, "right")
        self.movement = np.r_[["rest"], decisions.movement][latest]
        self.level = np.r_[0, decisions.level][latest]
        self.any_excluded = np.array([False, *map(bool, decisions.excluded)])[latest]
        self.fault_excluded = np.array([False, *(case.faulty_channel in e for e in decisions.excluded)])[latest]

    def accuracy(self) -> float:
        taught = set(self.case.calibration.labels) - {""}
        return 100 * np.mean([np.mean(self.movement[self.steady & (self.truth == m)] == m) for m in taught])

    def wrong_way(self) -> float:
        """Of the time that the car moves, starts and releases included, the share under a command not asked for."""
        asked = (self.movement == self.truth) | ((self.movement == self.previous) & (self.since < RELEASE_S))
        return 100 * np.mean(~asked[self.scored & (self.movement != "rest")])

    def stray_moves(self) -> float:
        return 100 * np.mean(self.movement[self.steady & np.isin(self.truth, cases.STRAYS)] != "rest")

    def false_exclusion(self) -> float:
        return 100 * np.mean(self.any_excluded)

    def excluded(self) -> float:
        return 100 * np.mean(self.fault_excluded[self.steady])

    def level_order(self) -> float:
        """How often the harder of two holds of one movement shows the higher level."""
        percent, right = self.case.effort[self.samples], []
        for move in ("flexion", "extension"):
            held = self.steady & (self.truth == move)
            medians = [np.median(self.level[held & (percent == p)]) for p in (20, 40, 60, 80)]
            right += list(np.diff(medians) > 0)
        return 100 * np.mean(right)

    def _delay_ms(self, resting: bool) -> float:
        delays = []
        for hold in range(1, self.hold[-1] + 1):
            inside = self.hold == hold
            if (self.truth[inside][0] == "rest") == resting:
                right = self.since[inside][self.movement[inside] == self.truth[inside]]
                delays.append(right[0] if len(right) else self.since[inside][-1])
        return 1000 * np.median(delays)

    def start_ms(self) -> float:
        return self._delay_ms(resting=False)

    def stop_ms(self) -> float:
        return self._delay_ms(resting=True)
