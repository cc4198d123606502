"""What is settled before a drive begins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from clinic.records.prescription import Prescription
from devices.cues import Cue
from game.rules.difficulty import FIRST_DIFFICULTY
from game.rules.selectivity import FIRST_LIMIT
from game.rules.warm_up import warm_up_cues
from game.rules.world import World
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
    difficulty: float = FIRST_DIFFICULTY  # to begin with
    limit: float = FIRST_LIMIT  # on co-activation, likewise
    warm_up_only: bool = False  # before a reach test
    plain: bool = False  # the game paper's road, for studies
    aside: bool = False  # what is learned is kept apart, and the patient's own profile stays in use

    def __post_init__(self) -> None:
        object.__setattr__(self, "prescription", narrowed(self.prescription, self.profile.movements))
        if self.profile.detector:  # it has nothing to learn, and the records should say so
            object.__setattr__(self, "adapt", Adapt.OFF)

    @cached_property
    def prescribed_profile(self) -> "Profile":
        """What the decoder starts from."""
        whole = set(self.profile.movements) == set(self.prescription.movements)
        return self.profile if whole else self.profile.only(self.prescription.movements)

    @property
    def warm_up_cues(self) -> tuple[Cue, ...]:
        """Selectivity takes its yardstick from the warm-up, so it always has one."""
        wanted = self.warm_up or self.prescription.selective
        practised = len(self.profile.recent) > 0
        return warm_up_cues(self.prescription, self.profile.timing, practised=practised) if wanted else ()

    @property
    def warm_up_s(self) -> float:
        return sum(cue.seconds for cue in self.warm_up_cues)

    def after(self, difficulty: float, limit: float | None) -> "Plan":
        """For driving on, on the same wearing, from where a drive left off."""
        return replace(self, warm_up=False, difficulty=difficulty, limit=limit or self.limit)

    def world(self, *, may_rest: bool) -> World:
        seconds = self.warm_up_s if self.warm_up_only else self.prescription.duration_s
        return World(
            replace(self.prescription, duration_s=seconds),
            self.seed,
            difficulty=self.difficulty,
            warm_up=self.warm_up_cues,
            timing=self.profile.timing,
            limit=self.limit,
            plain=self.plain,
            may_rest=may_rest,
        )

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
