"""A patient at a glance: the report's first page, and the same on the History screen."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import Self

from clinic.measures.adherence import Adherence, adherence
from clinic.measures.concerns import concerns
from clinic.measures.days import History, counted, misdated, visits
from clinic.measures.progress import Progress, progress
from clinic.measures.trend import FEW, FEWEST_DAYS, shift
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachTest
from clinic.records.sessions import WORST_PAIN
from clinic.words import NOTHING, count, day, percent
from hmi.signal import Origin

LEAST_THROUGHPUT_BPS = 0.1  # four tests of one unchanged arm have differed by nearly this


@dataclass(frozen=True)
class Headline:
    title: str
    value: str
    detail: str


@dataclass(frozen=True)
class Overview:
    """Only sessions on a device count, and none that was voided or is misdated."""

    history: History  # those that count, oldest first
    movements: Sequence[Progress]
    warnings: Sequence[str]
    adherence: Adherence
    reach_tests: Sequence[ReachTest]  # that compare with the latest, oldest first

    @classmethod
    def of(cls, history: History, tests: Sequence[ReachTest], prescription: Prescription, today: date) -> Self:
        kept = counted(history, today)
        movements = [progress(kept, movement) for movement in prescription.leading_movements]
        real = [test for test in tests if test.origin is Origin.DEVICE and not misdated(test.taken.date(), today)]
        real.sort(key=lambda test: test.taken)
        alike = [test for test in real if test.result.compares_with(real[-1].result)]
        return cls(kept, movements, concerns(history, movements, today), adherence(kept, today), alike)

    @property
    def headlines(self) -> list[Headline]:
        return [self._challenges(), self._adherence(), self._pain(), self._reach()]

    @property
    def throughputs_bps(self) -> dict[int, float]:
        """Of each day's last reach test. One in which nothing was reached must not drop out of the trend."""
        return {test.taken.toordinal(): test.result.throughput_bps or 0.0 for test in self.reach_tests}

    def _challenges(self) -> Headline:
        """In the latest visits with the latest exercise."""
        played = [entry for entry in self.history if entry[1].success is not None and entry[1].difficulty is not None]
        alike = [entry for entry in played if entry[1].prescription.exercise == played[-1][1].prescription.exercise]
        latest = [entry for visit in visits(alike)[-FEW:] for entry in visit]
        if not latest:
            return Headline("Challenges met", NOTHING, "None yet")
        weights = [max(session.seconds, 1) for session, _ in latest]
        success = fmean([summary.success or 0 for _, summary in latest], weights)
        difficulty = fmean([summary.difficulty or 0 for _, summary in latest], weights)
        return Headline("Challenges met", percent(success), f"Lately, at difficulty {difficulty:.0%}")

    def _adherence(self) -> Headline:
        kept = self.adherence
        detail = f"{kept.done} of {count(kept.due, 'session')} due" if kept.due else "None due yet"
        return Headline("Adherence", percent(kept.share), detail)

    def _pain(self) -> Headline:
        asked = [session for session, _ in self.history if session.pain is not None]
        if not asked:
            return Headline("Pain", NOTHING, "No answer yet")
        return Headline("Pain", f"{asked[-1].pain} of {WORST_PAIN}", f"On {day(asked[-1].started)}")

    def _reach(self) -> Headline:
        if not self.reach_tests:
            return Headline("Reach test", NOTHING, "Not taken yet")
        days = self.throughputs_bps
        found, detail = shift(days, LEAST_THROUGHPUT_BPS), "Too few for a trend"
        if found:
            detail = f"{'Better' if found.rose else 'Worse'}, from {found.before:.2f}"
        elif len(days) >= FEWEST_DAYS:
            detail = "No clear change"
        return Headline("Reach test", f"{days[max(days)]:.2f} bit/s", detail)
