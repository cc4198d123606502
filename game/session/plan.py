"""What is settled before a drive begins."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from clinic.records.journey import Journey
from clinic.records.prescription import Prescription
from clinic.records.skills import Mix, Skill
from devices.cues import Cue
from game.rules.difficulty import FIRST_DIFFICULTY
from game.rules.journey.itinerary import leaders, skills_on
from game.rules.journey.stages import stage
from game.rules.journey.world import JourneyWorld
from game.rules.plain.world import PlainWorld
from game.rules.selectivity import FIRST_LIMIT
from game.rules.warm_up import only_measured, warm_up_cues
from game.rules.world import Outset, World
from hmi.errors import InputError
from hmi.modes import Adapt
from hmi.movements import Command, Movement

if TYPE_CHECKING:
    from hmi.decoding.pipeline import Pipeline
    from hmi.profile import Profile


@dataclass(frozen=True)
class Plan:
    """All that a drive needs before it begins.

    The prescription is narrowed to the movements that the profile knows, so the road never asks for another.
    """

    profile: "Profile"
    prescription: Prescription
    adapt: Adapt
    seed: int
    source: str = "sim"  # as the records will name it
    patient_id: str | None = None  # None for a guest, whose profile is not kept
    warm_up: bool = False  # for someone who has put the electrodes on again since calibrating
    difficulty: float = FIRST_DIFFICULTY  # to begin with, on the plain road
    limit: float = FIRST_LIMIT  # on co-activation, likewise
    warm_up_only: bool = False  # before a reach test
    plain: bool = False  # the game paper's road, for studies: with no letting go
    journey: Journey = field(default_factory=Journey)  # so far
    aside: bool = False  # what is learned is kept apart, and the patient's own profile stays in use

    def __post_init__(self) -> None:
        object.__setattr__(self, "prescription", narrowed(self.prescription, self.profile.movements))
        if self.plain:
            object.__setattr__(self, "prescription", replace(self.prescription, mix=Mix.PLAIN))
        if self.profile.detector:  # it has nothing to learn, and the records should say so
            object.__setattr__(self, "adapt", Adapt.OFF)

    @cached_property
    def prescribed_profile(self) -> "Profile":
        """What the decoder starts from."""
        whole = set(self.profile.movements) == set(self.prescription.movements)
        return self.profile if whole else self.profile.only(self.prescription.movements)

    @property
    def on_journey(self) -> bool:
        return self.prescription.mix is not Mix.PLAIN and not self.warm_up_only

    @cached_property
    def warm_up_exercise(self) -> Prescription:
        """What the warm-up asks for. It is selective if the drive is to listen to the opposing muscles at all."""
        prescription = self.prescription
        quiet = self.on_journey and Skill.QUIET in skills_on(stage(self.journey.stage), prescription)
        if prescription.selective or not quiet or self.profile.info.channels < 2:
            return prescription
        if not self.warm_up:  # one pair of movements is all that a narrow bridge needs
            leader = leaders(prescription)[0]
            prescription = replace(prescription, commands={leader: prescription.commands[leader]})
        return replace(prescription, selective=True)

    @property
    def warm_up_cues(self) -> tuple[Cue, ...]:
        """Selectivity takes its yardstick from the warm-up, so it always has one."""
        exercise, practised = self.warm_up_exercise, len(self.profile.recent) > 0
        wanted = self.warm_up or exercise.selective
        return warm_up_cues(exercise, self.profile.timing, practised=practised) if wanted else ()

    @property
    def only_measured(self) -> list[Movement]:
        """The opposing movements that the warm-up asks for, and that the decoder was never meant to recognise."""
        return [each for each in only_measured(self.warm_up_exercise) if each not in self.prescription.commands]

    @property
    def warm_up_s(self) -> float:
        return sum(cue.seconds for cue in self.warm_up_cues)

    def after(self, difficulty: float, limit: float | None) -> "Plan":
        """For driving on, on the same wearing, from where a drive left off."""
        return replace(self, warm_up=False, difficulty=difficulty, limit=limit or self.limit)

    def world(self, *, may_rest: bool) -> World:
        seconds = self.warm_up_s if self.warm_up_only else self.prescription.duration_s
        prescription = replace(self.prescription, duration_s=seconds)
        outset = Outset(self.warm_up_cues, self.profile.timing, self.limit, may_rest)
        if self.on_journey:
            return JourneyWorld(prescription, self.seed, outset, self.journey)
        return PlainWorld(prescription, self.seed, outset, difficulty=self.difficulty, as_published=self.plain)

    def to_keep(self, adapted: "Profile") -> "Profile":
        from hmi.learning.learner import rejoined  # brings numba, as below

        return rejoined(self.profile, adapted)

    def pipeline(self, rate_hz: float, *, background: bool) -> "Pipeline":
        from hmi.decoding.pipeline import Pipeline  # brings numba, which the home screen cannot wait for

        commands, threshold_deg = self.prescription.commands, self.prescription.angle_threshold_deg
        return Pipeline(
            self.prescribed_profile,
            self.adapt,
            commands,
            angle_threshold_deg=threshold_deg,
            rate_hz=rate_hz,
            background=background,
        )


def narrowed(prescription: Prescription, taught: Sequence[Movement]) -> Prescription:
    commands = {movement: command for movement, command in prescription.commands.items() if movement in taught}
    if set(commands.values()) <= {Command.STOP}:
        raise InputError(
            f"The calibration knows only {', '.join(taught)}, and none of those moves the car in this prescription; "
            f"calibrate {', '.join(prescription.commands)}, or prescribe other movements."
        )
    return replace(prescription, commands=commands)
