"""Which stretch comes next, so that each movement gets its share and each skill its place in the mix."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import Enum, auto

from clinic.records.prescription import Prescription
from clinic.records.skills import Skill
from game.rules.journey.stages import JourneyStage
from hmi.movements import OPPOSITE, Command, Movement

ONWARD = (Command.FORWARD, Command.LEFT, Command.RIGHT)
FOCUS_SHARE = 0.5  # of the challenges, for the skills that a mix is about
EASY_SHARE = 0.2  # of the stretches, which are no challenge
FORK_SHARE = 0.1


class Interlude(Enum):
    """A stretch that is no challenge."""

    EASY = auto()  # open road, a bend, or backing up
    FORK = auto()


Pick = Skill | Interlude


def focus_of(prescription: Prescription) -> tuple[Skill, ...]:
    focus = prescription.mix.focus
    return (*focus, Skill.QUIET) if prescription.selective and Skill.QUIET not in focus else focus


def skills_on(stage: JourneyStage, prescription: Prescription) -> list[Skill]:
    """What a therapist asked for does not wait for its stage."""
    return [skill for skill in Skill if skill in stage.skills or skill in focus_of(prescription)]


def leaders(prescription: Prescription) -> list[Movement]:
    """The movements that a challenge can be built on: those that take the car on, or failing that back."""
    commands, movements = prescription.commands, prescription.leading_movements
    onward = [movement for movement in movements if commands[movement] in ONWARD]
    return onward or [movement for movement in movements if commands[movement] is Command.BACKWARD]


class Itinerary:
    """Whatever is furthest behind its share comes next, give or take a little chance."""

    def __init__(self, prescription: Prescription, chance: random.Random) -> None:
        self.measurable: set[Movement] = set()  # those whose opposing muscles have been heard
        self._prescription, self._chance = prescription, chance
        self._leaders = leaders(prescription)
        self._asked: Counter[Movement] = Counter()
        self._credit: dict[Pick, float] = defaultdict(float)
        self._last: Pick | None = None
        self._promised: Skill | None = None

    def next(self, stage: JourneyStage) -> tuple[Pick, Movement]:
        if self._last is None:
            self._last = Interlude.EASY
            return self._last, self._leaders[0]
        if skill := self._promised:
            self._last, self._promised = skill, None
            return skill, self.most_owed(each for each in self._leaders if self._suits(skill, each))
        movement = self.most_owed(self._prescription.commands)
        shares = self._shares(stage)
        suited = [pick for pick in shares if self._suits(pick, movement)]
        if movement not in self._leaders and self._credit[Skill.SWITCH] <= 0:
            suited = [Interlude.EASY]  # or a movement that can do little else would fill the road with switching
        for pick, share in shares.items():
            self._credit[pick] = min(self._credit[pick] + share, 2.0)
        fresh = [pick for pick in suited if pick is not self._last] or suited
        self._last = max(fresh, key=lambda pick: self._credit[pick] + 0.3 * self._chance.random())
        self._credit[self._last] = max(self._credit[self._last] - 1, -1.0)
        if self._last is Skill.STEADY and stage.character.summits:
            self.promise(Skill.RELEASE)
        return self._last, movement

    def offers(self, stage: JourneyStage) -> tuple[Skill, Skill]:
        """For the two ways at a fork."""
        skills = [pick for pick in self._shares(stage) if isinstance(pick, Skill)]
        left, right = sorted(skills if len(skills) > 1 else skills * 2, key=lambda _: self._chance.random())[:2]
        return left, right

    def promise(self, skill: Skill) -> None:
        """It comes next, on top of its share: what a patient chooses adds to the mix, and takes nothing from it."""
        self._promised = skill

    def count(self, movement: Movement) -> None:
        """A call has been laid."""
        self._asked[movement] += 1

    def most_owed(self, movements: Iterable[Movement]) -> Movement:
        shares, calls = self._prescription.shares, self._asked.total() + 1
        return max(movements, key=lambda each: shares[each] * calls - self._asked[each] + 0.5 * self._chance.random())

    def _shares(self, stage: JourneyStage) -> dict[Pick, float]:
        skills = skills_on(stage, self._prescription)
        skills = [skill for skill in skills if any(self._suits(skill, each) for each in self._leaders)]
        weights = {skill: 1.0 + (skill is stage.theme) + (skill is stage.character.favourite) for skill in skills}
        focus = [skill for skill in focus_of(self._prescription) if skill in weights]
        others = sum(weight for skill, weight in weights.items() if skill not in focus)
        weights |= {skill: max(others, 1.0) * FOCUS_SHARE / (1 - FOCUS_SHARE) / len(focus) for skill in focus}
        scale = (1 - EASY_SHARE - FORK_SHARE) / sum(weights.values())
        shares: dict[Pick, float] = {skill: weight * scale for skill, weight in weights.items()}
        return shares | {Interlude.EASY: EASY_SHARE, Interlude.FORK: FORK_SHARE}

    def _suits(self, pick: Pick, movement: Movement) -> bool:
        commands = self._prescription.commands
        if pick is Interlude.EASY:
            return True
        if pick is Skill.SWITCH and OPPOSITE[movement] in commands:
            return True
        if pick in (Skill.START, Interlude.FORK):
            return commands[movement] in ONWARD
        return movement in self._leaders and (pick is not Skill.QUIET or movement in self.measurable)
