"""The journey's road around the car: its tasks, its bends and forks, and where one stage meets the next."""

import random
from dataclasses import dataclass

from clinic.records.prescription import Prescription
from clinic.records.skills import Skill
from game.rules.calls import StretchKind
from game.rules.journey.itinerary import ONWARD, Interlude, Itinerary
from game.rules.journey.stages import JourneyStage, stage
from game.rules.journey.stretches import SIDES, StretchBuilder
from game.rules.journey.tasks import Task, Way

HALF_WIDTH_M = 4.6
BRANCH_M = 2.5  # half the width of each way at a fork,
SPREAD_M = 5.0  # and how far its middle is from the island's
BRIDGE_M = 2.3  # half the width of a narrow bridge
AHEAD_M = 60.0  # the road is laid at least this far ahead of the car, unless there is a fork to choose at
BEHIND_M = 40.0  # and kept this far behind it
CRUISE_M = 18.0  # between stretches, for a car that rolls by itself
RED_LIGHT_EVERY = 4  # stretches, for any other car: the learner and the measures of the arm need to see real rest
RED_LIGHT_S = 2.5
BORDER_M = 22.0  # between stages
STEERED = 0.75  # the swing of a bend that is steered round
UNSTEERED = 0.25  # of the region's winding, for someone who can steer: a real bend must mean "steer"

_TURN_IN_M = 10.0
_LONGEST_SWING_M = 36.0
_WINDING = (StretchKind.OPEN, StretchKind.PASS, StretchKind.CLIMB, StretchKind.CREST, StretchKind.FOLLOW)
_STEERED = (StretchKind.BEND, StretchKind.CLIMB, StretchKind.CREST, StretchKind.FOLLOW, StretchKind.STOP_GO)


@dataclass(frozen=True, slots=True)
class Swing:
    """The road turns to one side, holds that heading, and turns back."""

    from_m: float
    to_m: float
    slope: float

    def across_m(self, y_m: float) -> float:
        length_m = self.to_m - self.from_m
        along_m, turn_m = min(max(y_m - self.from_m, 0.0), length_m), min(_TURN_IN_M, length_m / 2)
        return self.slope * (_turned(along_m, turn_m) - _turned(max(along_m - length_m + turn_m, 0.0), turn_m))


def _turned(along_m: float, turn_m: float) -> float:
    return along_m**2 / (2 * turn_m) if along_m < turn_m else along_m - turn_m / 2


class Route:
    """Laid as the car goes. Once the drive has begun, what has been laid never moves."""

    def __init__(self, prescription: Prescription, seed: int, first_stage: int) -> None:
        self._prescription, self._chance = prescription, random.Random(f"route {seed} {first_stage}")
        self.itinerary = Itinerary(prescription, self._chance)
        self.tasks: list[Task] = []  # around the car, with those just done
        self.ahead: list[Task] = []  # the first is the one in hand
        self.borders: list[tuple[float, JourneyStage]] = [(-BEHIND_M * 10, stage(first_stage))]
        self.start_m = self.laid_m = 0.0
        self._swings: list[Swing] = []
        self._until_red_light = 2
        self._swung_m = 0.0  # by those that have been forgotten
        self.undecided: Task | None = None  # a fork, beyond which nothing can be laid yet
        self._steers = any(command in SIDES for command in prescription.commands.values())

    def extend(self, y_m: float, stage_reached: int) -> None:
        """Lay what is about to come into view, and forget what has left it."""
        while not self.undecided and (len(self.ahead) < 2 or self.laid_m < y_m + AHEAD_M):
            if (number := self.borders[-1][1].number) < stage_reached:
                self.borders.append((self.laid_m + BORDER_M / 2, stage(number + 1)))
                self.laid_m += BORDER_M
            self._lay_stretch(self.borders[-1][1])
        self.tasks = [task for task in self.tasks if task.rolls_to_m > y_m - BEHIND_M]
        while self._swings and self._swings[0].to_m < y_m - BEHIND_M:
            self._swung_m += self._swings.pop(0).across_m(y_m)

    def begin_at(self, y_m: float) -> None:
        """Before the first task has been called. Up to there the road is straight and empty."""
        by_m, self.start_m = y_m - self.start_m, y_m
        for task in self.tasks:
            task.start_m, task.end_m, task.rolls_to_m = task.start_m + by_m, task.end_m + by_m, task.rolls_to_m + by_m
        self._swings = [Swing(each.from_m + by_m, each.to_m + by_m, each.slope) for each in self._swings]
        self.laid_m += by_m

    def take(self, fork: Task, way: Way) -> None:
        fork.side, fork.movement, fork.command = way.side, way.movement, self._prescription.commands[way.movement]
        self.itinerary.count(way.movement)
        self.itinerary.promise(way.skill)
        self.undecided = None

    def stage_at(self, y_m: float) -> JourneyStage:
        return next((each for from_m, each in reversed(self.borders) if from_m <= y_m), self.borders[0][1])

    def border_near(self, y_m: float) -> float:
        return min((from_m for from_m, _ in self.borders), key=lambda from_m: abs(from_m - y_m))

    def middle_m(self, y_m: float) -> float:
        """How far the road has swung to the right since the start."""
        return self._swung_m + sum(swing.across_m(y_m) for swing in self._swings)

    def cross_section(self, y_m: float) -> tuple[float, float]:
        """How far each of its two ways is from the middle, which is 0 where there is one, and half a way's width."""
        for task in self.tasks:
            if not task.start_m - 1 < y_m < task.rolls_to_m:
                continue
            if task.kind is StretchKind.FORK:
                apart = _bump(y_m, task.start_m + 1, task.rolls_to_m - 1, 12.0)
                return SPREAD_M * apart, HALF_WIDTH_M + (BRANCH_M - HALF_WIDTH_M) * apart
            if task.kind is StretchKind.BRIDGE:
                narrow = _bump(y_m, task.start_m - 1, task.rolls_to_m, 4.0)
                return 0.0, HALF_WIDTH_M + (BRIDGE_M - HALF_WIDTH_M) * narrow
        return 0.0, HALF_WIDTH_M

    def _lay_stretch(self, on: JourneyStage) -> None:
        if self._prescription.cruises and self.tasks:
            self.laid_m += CRUISE_M
        builder = StretchBuilder(self._prescription, on, self.laid_m, self._chance)
        pick, movement = self.itinerary.next(on)
        if isinstance(pick, Skill):
            builder.challenge(pick, movement)
        elif pick is Interlude.FORK:
            builder.fork(movement, self.itinerary.offers(on))
            self.undecided = builder.tasks[0]
        else:
            builder.easy(movement)
        for task in builder.tasks:
            if task.kind is StretchKind.DEPOT and self.tasks:  # its bay is beside the last task, and any house of that
                task.side = -self.tasks[-1].side
            if not task.ways:
                self.itinerary.count(task.movement)
            self._wind(task)
        self._end_at_a_red_light_if_due(builder.tasks[-1])
        self.tasks += builder.tasks
        self.ahead += builder.tasks
        self.laid_m = builder.start_m

    def _end_at_a_red_light_if_due(self, last: Task) -> None:
        self._until_red_light = RED_LIGHT_EVERY if last.calm_s >= RED_LIGHT_S else self._until_red_light - 1
        suits = last.command in ONWARD and not (last.calm_s or last.ways or self._prescription.cruises)
        if self._until_red_light <= 0 and suits:
            last.calm_s, self._until_red_light = RED_LIGHT_S, RED_LIGHT_EVERY

    def _wind(self, task: Task) -> None:
        from_m, to_m = task.start_m, task.rolls_to_m
        if task.command in SIDES:
            if task.kind in _STEERED:
                self._swings.append(Swing(from_m, min(to_m, task.end_m + 5.0), task.side * STEERED))
        elif task.kind in _WINDING and task.end_m > from_m:
            winding = task.stage.character.winding * (UNSTEERED if self._steers else 1.0)
            count = 1 + int((to_m - from_m) // _LONGEST_SWING_M)
            length_m = (to_m - from_m) / count
            for place in range(count):
                slope = task.side * (-1) ** place * winding * (0.6 + 0.4 * self._chance.random())
                self._swings.append(Swing(from_m + place * length_m, from_m + (place + 1) * length_m, slope))


def _bump(y_m: float, from_m: float, to_m: float, edge_m: float) -> float:
    """From 0 smoothly up to 1, and down again."""
    share = min(max(min(y_m - from_m, to_m - y_m) / edge_m, 0.0), 1.0)
    return share**2 * (3 - 2 * share)
