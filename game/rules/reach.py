"""The target-reaching test: move a cursor from the centre into a ring, then relax there.

The protocol is fixed, so that results compare across days. Distances are in half-widths of the field, which runs from
-1 to 1 on both axes, with y upward.
"""

import math
import random
from dataclasses import dataclass
from enum import StrEnum
from statistics import fmean

from clinic.records.reach import ReachResult
from game.rules.car import STEP_S
from game.rules.controls import Controls
from hmi.decision import Decision
from hmi.movements import Command, Commands, Movement

PROTOCOL = 2  # in 1 there was no warm-up, and the dot could go the opposite way to the car
READY_S = 2.0
DWELL_S = 1.0
TIME_LIMIT_S = 10.0
CURSOR_PER_S = 0.25  # at a speed of 1
RAMP_S = 1.0  # the cursor gathers pace over this long, so that a brief movement makes a fine correction
_SHAPES = ((0.45, 0.14), (0.75, 0.14), (0.45, 0.09), (0.75, 0.09))  # distance, radius
_FEWEST_TARGETS = 8
_ORDER = 1  # a seed

Point = tuple[float, float]
_CENTRE: Point = (0.0, 0.0)
_WAYS: dict[Command, Point] = {
    Command.FORWARD: (0.0, 1.0),
    Command.BACKWARD: (0.0, -1.0),
    Command.LEFT: (-1.0, 0.0),
    Command.RIGHT: (1.0, 0.0),
}


@dataclass(frozen=True, slots=True)
class Target:
    x: float
    y: float
    radius: float
    movement: Movement  # the one that leads straight to it

    @property
    def distance(self) -> float:
        return math.hypot(self.x, self.y)

    @property
    def bits(self) -> float:
        """Fitts' index of difficulty, in Shannon's form."""
        return math.log2(1 + self.distance / (2 * self.radius))


@dataclass(frozen=True, slots=True)
class Reached:
    time_s: float  # without the final dwell
    path_efficiency: float
    bits: float


class Stage(StrEnum):
    READY = "ready"  # the cursor waits at the centre, and the target is not shown yet
    REACHING = "reaching"
    FINISHED = "finished"


class Reach:
    """One target-reaching test, stepped at the world's rate."""

    def __init__(self, commands: Commands) -> None:
        self.controls = Controls(commands)
        self.ways = _ways(self.controls)
        self.targets = _targets(self.ways)
        self.outcomes: list[Reached | None] = []  # None for a target that timed out
        self.steps = 0
        self.stage = Stage.READY
        self._movement = Movement.REST
        self._held_s = 0.0
        self.cursor = self.previous = _CENTRE
        self._stage_s = self._inside_s = self._path = 0.0

    @property
    def time_s(self) -> float:
        return self.steps * STEP_S

    @property
    def target(self) -> Target | None:
        return self.targets[len(self.outcomes)] if self.stage is Stage.REACHING else None

    @property
    def left_s(self) -> float:
        """Of the wait, or of the time allowed for this target."""
        return max(0.0, (READY_S if self.stage is Stage.READY else TIME_LIMIT_S) - self._stage_s)

    @property
    def dwell(self) -> float:
        """How much of the stay inside the target is done, 0 to 1."""
        return min(1.0, self._inside_s / DWELL_S)

    def cursor_at(self, share: float) -> Point:
        (x0, y0), (x1, y1) = self.previous, self.cursor
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def sensible(self, foresight_s: float = 0.0) -> Movement:
        """What a person would do now, allowing for how far the cursor will run on while they react."""
        target = self.target
        if target is None:
            return Movement.REST
        (x, y), (x0, y0) = self.cursor, self.previous
        to_x = target.x - x - (x - x0) / STEP_S * foresight_s
        to_y = target.y - y - (y - y0) / STEP_S * foresight_s
        if math.hypot(to_x, to_y) < 0.7 * target.radius:
            return Movement.REST
        return max(self.ways, key=lambda move: self.ways[move][0] * to_x + self.ways[move][1] * to_y)

    def step(self, decision: Decision | None) -> None:
        if self.stage is Stage.FINISHED:
            return
        self.steps += 1
        self._stage_s += STEP_S
        target = self.target
        if target is None:
            if self.left_s < STEP_S / 2:
                self.stage, self._stage_s = Stage.REACHING, 0.0
            return
        self._move(decision)
        inside = math.dist(self.cursor, (target.x, target.y)) <= target.radius
        still = self.cursor == self.previous
        self._inside_s = self._inside_s + STEP_S * still if inside else 0.0
        if self._inside_s > DWELL_S - STEP_S / 2:
            straight = math.hypot(*self.cursor)
            self._finish(Reached(self._stage_s - DWELL_S, min(1.0, straight / self._path), target.bits))
        elif self.left_s < STEP_S / 2:
            self._finish(None)

    def result(self) -> ReachResult:
        reached = [outcome for outcome in self.outcomes if outcome]
        return ReachResult(
            completion_rate=len(reached) / max(1, len(self.outcomes)),
            time_s=fmean(one.time_s for one in reached) if reached else None,
            path_efficiency=fmean(one.path_efficiency for one in reached) if reached else None,
            throughput_bps=fmean(one.bits / one.time_s for one in reached) if reached else None,
            protocol=PROTOCOL,
            movements=self.controls.movements,
            targets=len(self.outcomes),
        )

    def _move(self, decision: Decision | None) -> None:
        x, y = self.previous = self.cursor
        movement = Movement.REST if decision is None or decision.halt is not None else decision.movement
        self._held_s = self._held_s + STEP_S if movement is self._movement else STEP_S
        self._movement = movement
        if decision is None or movement not in self.ways:
            return
        way_x, way_y = self.ways[movement]
        length = CURSOR_PER_S * decision.speed * min(1.0, self._held_s / RAMP_S) * STEP_S
        self._path += length
        self.cursor = x + way_x * length, y + way_y * length
        if max(map(abs, self.cursor)) > 1:
            # Starting again from the centre gives another try to someone who has no movement that leads back.
            self.cursor = self.previous = _CENTRE

    def _finish(self, outcome: Reached | None) -> None:
        self.outcomes.append(outcome)
        self.stage = Stage.FINISHED if len(self.outcomes) == len(self.targets) else Stage.READY
        self.cursor = self.previous = _CENTRE
        self._stage_s = self._inside_s = self._held_s = self._path = 0.0


def _ways(controls: Controls) -> dict[Movement, Point]:
    """Each movement goes the way that it drives. One that brakes, or repeats another, takes a way that is free."""
    ways: dict[Movement, Point] = {}
    for movement in controls.movements:
        way = _WAYS.get(controls.command(movement))
        if way and way not in ways.values():
            ways[movement] = way
    free = (way for way in _WAYS.values() if way not in ways.values())
    return {movement: ways.get(movement) or next(free) for movement in controls.movements}


def _targets(ways: dict[Movement, Point]) -> tuple[Target, ...]:
    targets = [Target(x * far, y * far, radius, move) for move, (x, y) in ways.items() for far, radius in _SHAPES]
    targets *= math.ceil(_FEWEST_TARGETS / len(targets))
    order = random.Random(_ORDER)  # its `random` is the same on every Python, which its `shuffle` need not be
    return tuple(sorted(targets, key=lambda _: order.random()))
