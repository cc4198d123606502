"""The plain road: a seeded sequence of stretches, each of which calls for one command.

Open road alternates with tasks. A task begins where the open road before it ends, and its obstacle stands a little way
on. Open road eases the car back to the middle, so every task starts from there and can be done with one movement.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

from game.rules.calls import StretchKind
from game.rules.car import CAR_LENGTH_M, CAR_WIDTH_M, FORWARD_M_S
from game.rules.controls import Controls
from game.rules.plain.demands import Demands
from hmi.movements import Command, Movement

HALF_WIDTH_M = 7.0
AHEAD_M = 70.0  # the road is laid at least this far ahead of the car
BEHIND_M = 30.0  # and kept this far behind it
LANDSCAPE_M = 500.0
LANDSCAPES = 4
CAMBER = 0.5  # metres toward the middle for each metre of open road
CLEARANCE_M = 0.2  # a car is in a gap when it has this much room

_DEPTH_M = 1.0
_SECOND_ROW_M = 2.5  # an obstacle that follows a light stands this far behind it
_MOST_KEPT = 64  # obstacles: a moving car has far fewer around it, but they gather before a still one
_OPEN_M = 22.0  # over two seconds at top speed


_KINDS = {
    Command.LEFT: StretchKind.BARRIER,
    Command.RIGHT: StretchKind.BARRIER,
    Command.STOP: StretchKind.LIGHT,
    Command.BACKWARD: StretchKind.GATE,
}


@dataclass(eq=False, slots=True)
class Obstacle:
    """A rectangle across the road. A light's is its boom."""

    kind: StretchKind
    left_m: float
    right_m: float
    y_m: float  # its near edge
    variant: int  # a seeded number from which to choose its look
    depth_m: float = _DEPTH_M
    progress: float = 0.0  # of the hold that opens a light or a gate, 0 to 1
    opened_s: float | None = None  # the world's time when it stopped being solid
    hit_s: float | None = None

    @property
    def solid(self) -> bool:
        return self.opened_s is None

    def touches(self, x_m: float, y_m: float) -> bool:
        """Whether a car centred here would overlap it."""
        return (
            self.y_m - CAR_LENGTH_M / 2 < y_m < self.y_m + self.depth_m + CAR_LENGTH_M / 2
            and self.left_m - CAR_WIDTH_M / 2 < x_m < self.right_m + CAR_WIDTH_M / 2
        )


@dataclass(eq=False, slots=True)
class Stretch:
    """A part of the road that calls for one command."""

    kind: StretchKind
    movement: Movement
    command: Command
    start_m: float
    end_m: float  # where open road gives way to the next task; a task has no length of its own
    hold_s: float  # how long it takes at an ordinary effort
    obstacle: Obstacle | None = None

    def short_of_gap_m(self, x_m: float) -> float:
        """How much further the car must steer to pass this barrier; zero or less once it can."""
        assert self.obstacle is not None
        if self.command is Command.LEFT:
            return x_m + CAR_WIDTH_M / 2 + CLEARANCE_M - self.obstacle.left_m
        return self.obstacle.right_m - (x_m - CAR_WIDTH_M / 2 - CLEARANCE_M)


class Road:
    """The stretches and obstacles around the car, laid as it goes."""

    def __init__(self, controls: Controls, seed: int) -> None:
        self.controls = controls
        self.ahead: list[Stretch] = []  # the first is the one that the car is on
        self.obstacles: list[Obstacle] = []
        self._random = random.Random(seed)
        self._landscapes = self._random.sample(range(LANDSCAPES), LANDSCAPES)
        self._onward = cycle(controls.onward)
        self._tasks = self._take_turns()
        self._next_task = next(self._tasks)

    def landscape_at(self, y_m: float) -> int:
        return self._landscapes[int(max(y_m, 0.0) // LANDSCAPE_M) % len(self._landscapes)]

    def begin(self, y_m: float, demands: Demands) -> None:
        self._lay_open(y_m, y_m + _OPEN_M + 6.0, demands)
        self.extend(y_m, demands)

    def extend(self, y_m: float, demands: Demands) -> None:
        """Lay what is about to come into view, and forget what has left it."""
        while len(self.ahead) < 3 or self.ahead[-1].end_m < y_m + AHEAD_M:
            self._lay_group(demands)
        self.obstacles = [obstacle for obstacle in self.obstacles if obstacle.y_m > y_m - BEHIND_M][-_MOST_KEPT:]

    def draw_in(self, metres: float) -> None:
        """Shorten the open road that the car is on, for a car that cannot get to the end of it."""
        self.ahead[0].end_m -= metres
        for stretch in self.ahead[1:]:
            stretch.start_m -= metres
            stretch.end_m -= metres
            if stretch.obstacle:
                stretch.obstacle.y_m -= metres

    def _take_turns(self) -> Iterator[Movement]:
        """Every task once a round. Only neighbours swap between rounds, so none waits long for its turn."""
        order = self._random.sample(self.controls.tasks, len(self.controls.tasks))
        while True:
            yield from order
            if len(order) > 2:
                at = self._random.randrange(len(order) - 1)
                order[at : at + 2] = order[at + 1], order[at]

    def _lay_group(self, demands: Demands) -> None:
        """A task and the open road after it. A light shares its stop with the next task, which keeps a round short."""
        start_m = self.ahead[-1].end_m
        obstacle = self._lay_task(start_m, demands, 0.0)
        shares = len(self.controls.tasks) > 2 and not self.controls.cruising
        if shares and obstacle.kind is StretchKind.LIGHT and self.controls.command(self._next_task) is not Command.STOP:
            obstacle = self._lay_task(start_m, demands, _SECOND_ROW_M)
        clear_m = obstacle.y_m + obstacle.depth_m + CAR_LENGTH_M / 2
        if obstacle.kind is StretchKind.BARRIER:
            clear_m += (HALF_WIDTH_M - CAR_WIDTH_M / 2) / CAMBER
        self._lay_open(start_m, max(start_m + _OPEN_M, clear_m + 1.0) + self._random.uniform(0, 3), demands)

    def _lay_task(self, start_m: float, demands: Demands, further_m: float) -> Obstacle:
        movement, self._next_task = self._next_task, next(self._tasks)
        command = self.controls.command(movement)
        kind = _KINDS[command]
        left_m = -HALF_WIDTH_M + (demands.gap_m if command is Command.LEFT else 0.0)
        right_m = HALF_WIDTH_M - (demands.gap_m if command is Command.RIGHT else 0.0)
        hold_s = demands.hold_s
        if kind is StretchKind.BARRIER:
            hold_s = (HALF_WIDTH_M - demands.gap_m + CAR_WIDTH_M / 2 + CLEARANCE_M) / demands.steer_m_s
        room_m = demands.stopping_m
        if self.controls.cruising:
            room_m = demands.cruise_m_s * (demands.spare_s + (hold_s if kind is StretchKind.BARRIER else 0.4))
        y_m = start_m + CAR_LENGTH_M / 2 + room_m + further_m
        obstacle = Obstacle(kind, left_m, right_m, y_m, self._random.randrange(1 << 16))
        self.obstacles.append(obstacle)
        self.ahead.append(Stretch(kind, movement, command, start_m, start_m, hold_s, obstacle))
        return obstacle

    def _lay_open(self, start_m: float, end_m: float, demands: Demands) -> None:
        end_m = max(end_m, start_m + FORWARD_M_S * demands.hold_s)
        movement = next(self._onward)
        self._random.randint(1, 3)  # unused, but without it a seed would not give the road that it gave in release 1
        hold_s = (end_m - start_m) / (demands.cruise_m_s if self.controls.cruising else FORWARD_M_S)
        self.ahead.append(Stretch(StretchKind.OPEN, movement, self.controls.command(movement), start_m, end_m, hold_s))
