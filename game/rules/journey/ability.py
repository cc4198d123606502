"""What the journey knows of a player: how hard each skill can be, and which movements still need their picture."""

from collections import Counter
from statistics import fmean

from clinic.records.journey import Journey, SkillTally
from clinic.records.prescription import Prescription
from clinic.records.skills import Skill
from game.rules.difficulty import FIRST_DIFFICULTY, STEP, next_difficulty, within
from hmi.movements import Movement

BOLD_TRIES = 10  # a skill gets only a few tries a drive, so its first steps are longer
BOLD_STEP = 3 * STEP
NEW_TRIES = 3  # a skill is shown in full this many times
FADES_FROM, GONE_AT = 4, 10  # holds in a row
FAINTEST_FIRM = 0.3


class Ability:
    def __init__(self, journey: Journey, prescription: Prescription) -> None:
        self.tallies: dict[Skill, SkillTally] = {}  # of this drive
        self.runs = Counter({movement: min(run, GONE_AT) for movement, run in journey.runs.items()})
        self._earlier, self._prescription = journey.skills, prescription
        self._firm: dict[Movement, float] = {}

    @property
    def overall(self) -> float:
        """The mean over the skills that have been tried."""
        return fmean(map(self.difficulty, self._earlier | self.tallies or [Skill.START]))

    def difficulty(self, skill: Skill | None) -> float:
        tally = skill and (self.tallies.get(skill) or self._earlier.get(skill))
        return within(tally.difficulty if tally else FIRST_DIFFICULTY, self._prescription.difficulty_limits)

    def follow(self, skill: Skill, success: bool) -> None:
        step = BOLD_STEP if self._tries(skill) < BOLD_TRIES else STEP
        difficulty = next_difficulty(self.difficulty(skill), success, self._prescription.difficulty_limits, step)
        before = self.tallies.get(skill, SkillTally(0, 0, 0.0))
        self.tallies[skill] = SkillTally(before.tries + 1, before.successes + success, round(difficulty, 4))

    def firm(self, movement: Movement) -> float:
        """The level of an ordinary hold today, and never above what is prescribed: the road must not ask for strain."""
        highest = self._prescription.effort_band[1]
        return min(max(self._firm.get(movement, 1.0), FAINTEST_FIRM), highest)

    def note_level(self, movement: Movement, level: float) -> None:
        before = self._firm.get(movement, level)
        self._firm[movement] = before + 0.25 * (level - before)

    def note_hold(self, movement: Movement, *, unaided: bool) -> None:
        """One that needed the picture brings it part of the way back."""
        self.runs[movement] = min(self.runs[movement] + 1, GONE_AT) if unaided else self.runs[movement] // 3

    def is_new(self, skill: Skill) -> bool:
        return self._tries(skill) < NEW_TRIES

    def reminder(self, movement: Movement, skill: Skill | None) -> float:
        if skill and self.is_new(skill):
            return 1.0
        return within((GONE_AT - self.runs[movement]) / (GONE_AT - FADES_FROM), (0.0, 1.0))

    def _tries(self, skill: Skill) -> int:
        return sum(each[skill].tries for each in (self._earlier, self.tallies) if skill in each)
