"""One virtual patient's drive under one mode, and what was measured."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from clinic.measures.metrics import Marks, mark
from clinic.records.prescription import Prescription
from devices.simulator.arm import Arm
from devices.simulator.forearm import Forearm, Rig
from devices.simulator.recorded import RecordedArm
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan, narrowed
from hmi.calibration import calibrate
from hmi.decision import Output
from hmi.errors import InputError
from hmi.modes import Adapt, Preset
from hmi.settings import PRESETS
from hmi.signal import Chunk, Recording

DIFFICULTY = 0.5  # fixed, or a better decoder would be given a harder road
PERIODS = 12  # for the figures over time


@dataclass(frozen=True)
class RealForearm:
    """As `keep_apart` returns them."""

    playable: Recording
    calibration: Recording


@dataclass(frozen=True)
class StudyTrial:
    """One virtual patient's drive under one mode.

    The seed makes the person, the road and the driver's reactions, so only `adapt` differs between modes.
    """

    seed: int
    arm: Rig | RealForearm
    adapt: Adapt
    seconds: float
    preset: Preset = Preset.DEFAULT
    ignoring: float = 0.0  # the share of the time in which the driver does something other than what the road asks


@dataclass(frozen=True)
class Outcome:
    """What one drive of a study measured."""

    seed: int
    adapt: Adapt
    seconds: float  # less than was asked only if the sensors failed for good
    score: int
    collisions: int
    reference: str  # of the error rates
    steady_error: float | None
    transient_error: float | None
    accuracy: float | None  # mean recall in steady state
    samples_learned: int
    steady_error_over_time: tuple[float | None, ...]  # in each of PERIODS equal periods
    samples_learned_over_time: tuple[int, ...]

    @property
    def score_rate(self) -> float:
        """Points a minute."""
        return 60 * self.score / self.seconds

    @property
    def collision_rate(self) -> float:
        """Collisions a minute."""
        return 60 * self.collisions / self.seconds


class Tally:
    """Each decision beside what the arm was doing, kept small enough for hours."""

    def __init__(self) -> None:
        self.lessons: list[tuple[int, int]] = []  # the sample at which some were learned, and how many
        self._rows = array("d")
        self._samples = 0

    def add(self, chunk: Chunk, output: Output) -> None:
        assert chunk.labels is not None
        for decision in output.decisions:
            at = max(0, decision.sample - 1 - self._samples)
            angles_deg = (np.nan, np.nan) if chunk.angles_deg is None else chunk.angles_deg[at]
            self._rows.extend((decision.time_s, decision.movement.code, chunk.labels[at], *angles_deg))
        self.lessons += [(each.sample, each.samples_learned) for each in output.adaptations]
        self._samples += len(chunk)

    def marks(self, plan: Plan) -> Marks:
        rows = np.array(self._rows).reshape(-1, 5)
        beside = Chunk(np.empty((len(rows), 0)), rows[:, 3:], rows[:, 2].astype(np.int8))
        movements, timing = plan.prescription.movements, plan.profile.timing
        marks = mark(rows[:, 0], rows[:, 1].astype(np.int8), beside, movements=movements, timing=timing)
        if marks is None:
            raise InputError("The drive was too short to measure; give more --seconds.")
        return marks


def run_trial(trial: StudyTrial, advance: Callable[[float], object] = lambda seconds: None) -> Outcome:
    """`advance` hears of the time driven, about once a simulated second."""
    arm: Arm
    if isinstance(trial.arm, Rig):
        arm = Forearm(trial.seed, trial.arm)
        calibration = arm.calibration()
    else:
        arm, calibration = RecordedArm(trial.arm.playable, trial.seed), trial.arm.calibration
    profile = calibrate(calibration, PRESETS[trial.preset])
    profile.check(arm.info, "the forearm")
    nonstop = Prescription(
        duration_s=trial.seconds, rest_every_s=0, rest_when_tired=False, difficulty_limits=(DIFFICULTY, DIFFICULTY)
    )
    warm_up = isinstance(trial.arm, RealForearm) or trial.arm.shift_deg != 0
    plan = Plan(profile, narrowed(nonstop, arm.movements), trial.adapt, trial.seed, warm_up=warm_up, plain=True)
    tally = Tally()
    driver = Autopilot(plan.prescription.movements, trial.seed, trial.ignoring)
    drive = Lockstep(plan, arm, autopilot=driver, watch=tally.add)
    told_s = 0.0
    while not drive.over:
        drive.step()
        if drive.world.time_s >= told_s + 1:
            told_s += 1
            advance(1.0)
    advance(trial.seconds - told_s)
    result = drive.finish()

    marks = tally.marks(plan)
    rates = marks.rates()
    periods = list(pairwise(np.linspace(0, trial.seconds, PERIODS + 1)))
    lessons = [(sample / arm.info.rate_hz, learned) for sample, learned in tally.lessons]
    return Outcome(
        seed=trial.seed,
        adapt=trial.adapt,
        seconds=result.seconds,
        score=result.score,
        collisions=result.collisions,
        reference=rates.reference.value,
        steady_error=rates.steady,
        transient_error=rates.transient,
        accuracy=rates.accuracy,
        samples_learned=result.samples_learned,
        steady_error_over_time=tuple(marks.rates(start_s, stop_s).steady for start_s, stop_s in periods),
        samples_learned_over_time=tuple(
            sum(learned for at_s, learned in lessons if start_s < at_s <= stop_s) for start_s, stop_s in periods
        ),
    )
