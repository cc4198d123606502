"""A player's journey. It is worked out from its legs, so drives on two computers add up when their packs meet."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

from clinic.records.prescription import LONGEST_S
from clinic.records.skills import Skill
from hmi.errors import InputError
from hmi.movements import Movement

STAGES = 60  # the road goes on after them
STAGE_S = 290.0  # of effort
SHORTEST_LEG_S = 60.0  # of effort, for a drive to be a day of training, or a ghost
_MOST = 1_000_000

Ghost = tuple[tuple[float, int], ...]  # the seconds since setting off at which points were earned, and the total then


@dataclass(frozen=True)
class SkillTally:
    """How one skill went in a drive."""

    tries: int
    successes: int
    difficulty: float  # at the end, from 0 to 1

    def __post_init__(self) -> None:
        _check(0 <= self.successes <= self.tries < _MOST and 0 <= self.difficulty <= 1)


@dataclass(frozen=True)
class Leg:
    """What one drive added."""

    day: date
    goal_days: int  # a week, as then prescribed
    stage: int  # that it began on
    effort_s: float
    stars: int
    skills: Mapping[Skill, SkillTally] = field(default_factory=dict)
    runs: Mapping[Movement, int] = field(default_factory=dict)  # holds in a row that needed no picture, at the end
    ghost: Ghost = ()

    def __post_init__(self) -> None:
        counts = (self.stage, self.stars, *self.runs.values(), *(value for pair in self.ghost for value in pair))
        _check(0 <= self.effort_s <= LONGEST_S and 1 <= self.goal_days <= 7 and all(0 <= n < _MOST for n in counts))


@dataclass(frozen=True)
class Garage:
    """What the stars have bought. Names are those of the game's catalogue, and "" is its first."""

    bought: tuple[str, ...] = ()
    car: str = ""
    paint: str = ""


@dataclass(frozen=True)
class Journey:
    legs: tuple[Leg, ...] = ()  # oldest first
    garage: Garage = Garage()
    head_start_s: float = 0.0

    @classmethod
    def from_stage(cls, stage: int) -> Self:
        """For a look at any part of the road."""
        return cls(head_start_s=(stage - 1) * STAGE_S)

    def after(self, leg: Leg | None) -> Self:
        return replace(self, legs=(*self.legs, leg)) if leg else self

    @property
    def effort_s(self) -> float:
        return self.head_start_s + sum(leg.effort_s for leg in self.legs)

    @property
    def stage(self) -> int:
        return stage_after(self.effort_s)

    @property
    def stars(self) -> int:
        """Ever earned, whatever has been spent."""
        return sum(leg.stars for leg in self.legs)

    @property
    def skills(self) -> dict[Skill, SkillTally]:
        """Every try so far, and the difficulty that each skill was left at."""
        found: dict[Skill, SkillTally] = {}
        for skill, tally in (entry for leg in self.legs for entry in leg.skills.items()):
            before = found.get(skill, SkillTally(0, 0, 0.0))
            found[skill] = SkillTally(before.tries + tally.tries, before.successes + tally.successes, tally.difficulty)
        return found

    @property
    def runs(self) -> Mapping[Movement, int]:
        return self.legs[-1].runs if self.legs else {}

    @property
    def ghost(self) -> Ghost:
        """The latest real drive and not the best, so that it can still be caught on the way down as on the way up."""
        return next((leg.ghost for leg in reversed(self.legs) if leg.effort_s >= SHORTEST_LEG_S), ())


def stage_after(effort_s: float) -> int:
    return 1 + int(effort_s // STAGE_S)


def _check(sound: bool) -> None:
    if not sound:
        raise InputError("Those are not the figures of any drive; restore a backup.")
