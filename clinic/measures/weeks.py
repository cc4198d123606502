"""The weekly goal that a player sees. Nothing is ever lost by a bad week."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from clinic.records.journey import SHORTEST_LEG_S, Leg


@dataclass(frozen=True)
class GoalWeek:
    days: frozenset[int]  # with training; Monday is 0
    goal_days: int

    @property
    def met(self) -> bool:
        return len(self.days) >= self.goal_days

    @property
    def earns_rosette(self) -> bool:
        """One missed day is forgiven."""
        return len(self.days) >= max(1, self.goal_days - 1)


def weeks(legs: Sequence[Leg]) -> dict[date, GoalWeek]:
    """By their Mondays. A week's goal is the one that was in force at its latest drive."""
    effort_s: Counter[date] = Counter()
    goals, days = {}, defaultdict(set)
    for leg in legs:
        effort_s[leg.day] += round(leg.effort_s)
        goals[monday_of(leg.day)] = leg.goal_days
        if effort_s[leg.day] >= SHORTEST_LEG_S:
            days[monday_of(leg.day)].add(leg.day.weekday())
    return {monday: GoalWeek(frozenset(days[monday]), goal_days) for monday, goal_days in goals.items()}


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())
