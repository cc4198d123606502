"""An arm on the journey, through a flawless decoder."""

from dataclasses import dataclass, replace

from clinic.records.journey import Journey
from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.records.purposes import every_way
from devices.simulator.lag import Lag
from game.rules.autopilot import Autopilot
from game.rules.car import STEP_S
from game.rules.journey.world import JourneyWorld
from game.rules.world import Outset, Phase
from hmi.arm.timing import USUAL
from hmi.movements import MOVEMENTS, Command, Movement
from tests.game.rules.test_world import decided

ALL_WAYS = every_way(Side.LEFT)
LIFT = {Movement.EXTENSION: Command.FORWARD}


def journey_world(commands=LIFT, stage=1, seed=1, seconds=120, timing=USUAL, journey=None, **changes):
    prescription = Prescription(commands, duration_s=seconds, **{"rest_every_s": 0} | changes)
    return JourneyWorld(prescription, seed, Outset(timing=timing), journey or Journey.from_stage(stage))


def flawless(world):
    """It has no reaction time, and gives just the effort that is asked for."""
    call = world.call
    if call is None or call.movement is Movement.REST:
        return Movement.REST, 0.0
    efforts = world.attempt.task.efforts
    firm = world.ability.firm(call.movement)
    ahead = world.attempt.progress + 0.35 / world.attempt.task.hold_s
    return call.movement, firm * world.attempt.task.effort_at(ahead) if efforts else 1.0


@dataclass
class Slow:
    """It reacts, starts late and fades, and its effort is the same whatever is asked."""

    late_s: float
    release_s: float
    seed: int = 1

    def __post_init__(self):
        self._pilot, self._lag = Autopilot(MOVEMENTS, self.seed), Lag(self.late_s, self.release_s)

    def __call__(self, world):
        shares = self._lag.step(self._pilot.intent(world.call and world.call.movement, world.time_s).code, STEP_S)
        code, level = max(shares.items(), key=lambda pair: pair[1], default=(0, 0.0))
        return MOVEMENTS[code if level > 0.2 else 0], level


def travel(world, arm=flawless, coactivation=0.05):
    """Yields each step's events."""
    decisions = {movement: decided(movement, world.prescription.commands) for movement in MOVEMENTS}
    while world.phase is not Phase.FINISHED:
        movement, level = arm(world)
        decision = decisions[movement]
        yield world.step(decision if decision.level == level else replace(decision, level=level), coactivation)


def driven(world, arm=flawless, coactivation=0.05):
    """The tasks that were seen through."""
    tasks = dict.fromkeys(world.attempt.task for _ in travel(world, arm, coactivation))
    return [task for task in tasks if task.settled_s is not None]


def up_to(world, kind):
    """Drive flawlessly until such a task has just been called."""
    for _ in travel(world):
        if world.attempt.task.kind is kind and world.attempt.task.began_s == world.time_s:
            return world.attempt.task
    raise AssertionError(f"there was no {kind}")


def through(world, task, arm, coactivation=0.05):
    """Returns the points that the task earned."""
    before = world.exercise.earned
    for _ in travel(world, arm, coactivation):
        if task.settled_s is not None:
            return world.exercise.earned - before
    raise AssertionError("it never ended")
