"""Whether a patient trained as often as was prescribed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from clinic.measures.summary import Summary
from clinic.records.sessions import Session

COUNTS_FROM = 0.5  # the share of its prescribed time that a session must last


@dataclass(frozen=True)
class Week:
    """The sessions done and due in seven days."""

    start: date
    done: int
    due: int
    driven_s: float


@dataclass(frozen=True)
class Adherence:
    """The sessions done against those prescribed, week by week."""

    weeks: tuple[Week, ...]  # from the day of the first session; the last may be part of a week

    @property
    def due(self) -> int:
        return sum(week.due for week in self.weeks)

    @property
    def done(self) -> int:
        """Extra sessions in one week do not make up for another."""
        return sum(min(week.done, week.due) for week in self.weeks)

    @property
    def share(self) -> float | None:
        return self.done / self.due if self.due else None


def adherence(history: Sequence[tuple[Session, Summary]], today: date) -> Adherence:
    """Real sessions only. Each week is held to the prescription that the patient last trained under."""
    real = [(session, summary) for session, summary in history if session.real]
    if not real:
        return Adherence(())
    days = [session.started.date() for session, _ in real]
    first, last = min(days), max(*days, today)
    by_week = defaultdict(list)
    for day, entry in zip(days, real, strict=True):
        by_week[(day - first).days // 7].append(entry)
    weeks, a_week = [], 0
    for number in range((last - first).days // 7 + 1):
        start, entries = first + timedelta(weeks=number), by_week[number]
        a_week = entries[-1][1].prescription.sessions_a_week if entries else a_week
        done = sum(session.seconds >= COUNTS_FROM * summary.prescription.duration_s for session, summary in entries)
        due_so_far = a_week * ((last - start).days + 1) // 7
        due = min(a_week, max(due_so_far, done))
        weeks.append(Week(start, done, due, sum(session.seconds for session, _ in entries)))
    return Adherence(tuple(weeks))
