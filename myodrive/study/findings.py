"""What the trials add up to."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from statistics import fmean
from typing import Any

from scipy.stats import kruskal

from hmi.modes import Adapt
from myodrive.study.trial import PERIODS, Outcome, StudyTrial

VERSION = 1


@dataclass(frozen=True)
class StudyMeasure:
    key: str  # in JSON, and on an `Outcome`
    title: str
    form: str

    def show(self, value: float | None) -> str:
        return "n/a" if value is None else self.form.format(value)


SCORE = StudyMeasure("score_rate", "Points a minute", "{:.0f}")
COLLISIONS = StudyMeasure("collision_rate", "Collisions a minute", "{:.2f}")
STEADY = StudyMeasure("steady_error", "Steady errors", "{:.1%}")
TRANSIENT = StudyMeasure("transient_error", "Transient errors", "{:.1%}")
LEARNED = StudyMeasure("samples_learned", "Samples learned", "{:.0f}")
TESTED = (SCORE, COLLISIONS, STEADY, TRANSIENT)
MEASURES = (*TESTED, LEARNED)


@dataclass(frozen=True)
class KruskalWallis:
    h: float
    p: float


@dataclass(frozen=True)
class Findings:
    """The trials of a study, compared by mode."""

    source: str
    trials: Sequence[StudyTrial]
    outcomes: Sequence[Outcome]

    @property
    def modes(self) -> list[Adapt]:
        return list(dict.fromkeys(outcome.adapt for outcome in self.outcomes))

    @property
    def patients(self) -> int:
        return len({outcome.seed for outcome in self.outcomes})

    @property
    def period_ends_s(self) -> list[float]:
        return [self.trials[0].seconds * (period + 1) / PERIODS for period in range(PERIODS)]

    def values(self, measure: StudyMeasure, mode: Adapt) -> list[float]:
        """One for each patient."""
        values = (getattr(outcome, measure.key) for outcome in self.outcomes if outcome.adapt is mode)
        return [value for value in values if value is not None]

    def mean(self, measure: StudyMeasure, mode: Adapt) -> float | None:
        return _mean(self.values(measure, mode))

    def change(self, measure: StudyMeasure, mode: Adapt) -> float | None:
        """The mean's change from `off`, as a share of it."""
        mean, off = self.mean(measure, mode), self.mean(measure, Adapt.OFF)
        return (mean - off) / abs(off) if mode is not Adapt.OFF and mean is not None and off else None

    def test(self, measure: StudyMeasure, modes: Sequence[Adapt]) -> KruskalWallis | None:
        """None where there is nothing to rank: one mode, one patient, or one value throughout."""
        groups = [self.values(measure, mode) for mode in dict.fromkeys(modes)]
        if len(groups) < 2 or min(map(len, groups)) < 2 or len({value for group in groups for value in group}) < 2:
            return None
        return KruskalWallis(*map(float, kruskal(*groups)))

    def over_time(self, key: str, mode: Adapt) -> list[float | None]:
        courses = [getattr(outcome, key) for outcome in self.outcomes if outcome.adapt is mode]
        return [_mean(period) for period in zip(*courses, strict=True)]

    def cell(self, measure: StudyMeasure, mode: Adapt) -> str:
        change = self.change(measure, mode)
        return measure.show(self.mean(measure, mode)) + ("" if change is None else f" ({change:+.0%})")

    def p_cell(self, measure: StudyMeasure, modes: Sequence[Adapt]) -> str:
        test = self.test(measure, modes) if measure in TESTED else None
        return "n/a" if test is None else "<0.001" if test.p < 0.001 else f"{test.p:.3f}"

    def lines(self) -> list[str]:
        """A table for a terminal."""
        rows = [["Mode", *(measure.title for measure in MEASURES)]]
        rows += [[mode.value, *(self.cell(measure, mode) for measure in MEASURES)] for mode in self.modes]
        rows.append(["Kruskal-Wallis p", *(self.p_cell(measure, self.modes) for measure in TESTED), ""])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]

    def as_data(self) -> dict[str, Any]:
        first = self.trials[0]
        return {
            "version": VERSION,
            "source": self.source,
            "preset": first.preset,
            "patients": self.patients,
            "seconds": first.seconds,
            "seed": first.seed,
            "ignoring": first.ignoring,
            "reference": self.outcomes[0].reference,
            "period_ends_s": self.period_ends_s,
            "modes": {mode.value: self._mode_data(mode) for mode in self.modes},
            "kruskal_wallis": self._tests(self.modes),
            "drives": [asdict(outcome) for outcome in self.outcomes],
        }

    def _mode_data(self, mode: Adapt) -> dict[str, Any]:
        return {measure.key: self.mean(measure, mode) for measure in MEASURES} | {
            "steady_error_over_time": self.over_time("steady_error_over_time", mode),
            "change_from_off": {measure.key: self.change(measure, mode) for measure in TESTED},
            "kruskal_wallis_with_off": self._tests([Adapt.OFF, mode]),
        }

    def _tests(self, modes: Sequence[Adapt]) -> dict[str, Any]:
        tests = {measure.key: self.test(measure, modes) for measure in TESTED}
        return {key: test and asdict(test) for key, test in tests.items()}


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
