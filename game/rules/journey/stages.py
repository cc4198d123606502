"""The stages of the journey: where each is, how it drives, and what it brings in."""

import random
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from clinic.records.journey import STAGES
from clinic.records.skills import Skill


class Region(StrEnum):
    MEADOW = "meadow"
    COAST = "coast"
    FOREST = "forest"
    DESERT = "desert"
    MOUNTAINS = "mountains"
    CITY = "city"


REGIONS = tuple(Region)
STAGES_A_REGION = STAGES // len(REGIONS)
FIRST_STAGES = {
    Skill.START: 1,
    Skill.QUICK: 1,
    Skill.STEADY: 2,
    Skill.RELEASE: 4,
    Skill.SWITCH: 7,
    Skill.GRADED: 11,
    Skill.QUIET: 21,
}


@dataclass(frozen=True)
class Character:
    """How a region drives."""

    pace_m_s: float
    winding: float  # how far the road swings, in metres across for each metre along
    favourite: Skill  # it comes twice as often
    parcels: int = 3  # in a round
    convoy: int = 1  # vehicles to pass, one after another
    changes: int = 2  # in the speed of a vehicle that is followed
    summits: bool = False  # each climb ends in a glide


CHARACTERS = {
    Region.MEADOW: Character(6.5, 0.5, Skill.QUICK),
    Region.COAST: Character(7.0, 0.4, Skill.GRADED),
    Region.FOREST: Character(6.0, 0.8, Skill.QUIET, changes=3),
    Region.DESERT: Character(8.5, 0.2, Skill.START, convoy=3, changes=3),
    Region.MOUNTAINS: Character(6.0, 0.9, Skill.STEADY, changes=3, summits=True),
    Region.CITY: Character(7.5, 0.3, Skill.SWITCH, parcels=5, convoy=2, changes=4),
}


@dataclass(frozen=True)
class JourneyStage:
    """The same for every player. A drive's own seed sets only the order of its stretches."""

    number: int
    region: Region
    skills: tuple[Skill, ...]  # brought in so far
    theme: Skill  # it comes twice as often: the new one, if there is one

    @property
    def character(self) -> Character:
        return CHARACTERS[self.region]


@lru_cache(maxsize=128)
def stage(number: int) -> JourneyStage:
    """After the last, the regions come round again with new stages."""
    region = REGIONS[(number - 1) // STAGES_A_REGION % len(REGIONS)]
    skills = tuple(skill for skill, first in FIRST_STAGES.items() if first <= number)
    themes = [skill for skill in skills if FIRST_STAGES[skill] == number] or skills
    return JourneyStage(number, region, skills, themes[int(random.Random(f"stage {number}").random() * len(themes))])
