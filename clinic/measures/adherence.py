"""Whether a patient trained as often as was prescribed."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from clinic.measures.days import History, counted, visits

COUNTS_FROM = 0.5  # the share of its prescribed time that a visit must last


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


def adherence(history: History, today: date) -> Adherence:
    """A visit is one session, however many drives it took. A week is held to the prescription last trained under."""
    made = visits(counted(history, today))
    if not made:
        return Adherence(())
    days = [visit[0][0].started.date() for visit in made]
    first, last = min(days), max(*days, today)
    by_week = defaultdict(list)
    for day, visit in zip(days, made, strict=True):
        by_week[(day - first).days // 7].append(visit)
    weeks, a_week = [], 0
    for number in range((last - first).days // 7 + 1):
        start, these = first + timedelta(weeks=number), by_week[number]
        a_week = these[-1][-1][1].prescription.sessions_a_week if these else a_week
        done = sum(_driven_s(visit) >= COUNTS_FROM * visit[0][1].prescription.duration_s for visit in these)
        due_so_far = a_week * ((last - start).days + 1) // 7
        weeks.append(Week(start, done, min(a_week, max(due_so_far, done)), sum(map(_driven_s, these))))
    return Adherence(tuple(weeks))


def _driven_s(visit: History) -> float:
    return sum(session.seconds for session, _ in visit)
