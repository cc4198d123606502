"""A drive on the plain road."""

import math

from clinic.records.prescription import Prescription
from game.rules.calls import Call, StretchKind
from game.rules.car import CAR_LENGTH_M, STEP_S
from game.rules.difficulty import FIRST_DIFFICULTY, SHORTEST_CALL_S, next_difficulty, within
from game.rules.exercise import LettingGo
from game.rules.plain.attempt import Attempt
from game.rules.plain.demands import Demands
from game.rules.plain.motion import EDGE_M, moved, steered, wanted_velocity
from game.rules.plain.road import CLEARANCE_M, Obstacle, Road, Stretch
from game.rules.world import Outset, World, WorldEvent
from hmi.decision import Decision
from hmi.movements import Movement

_REVERSE_LIMIT_M = 12.0
_DRAW_IN_M_S = 20.0


class PlainWorld(World):
    """A try is a task and the open road after it. It succeeds if both are met and let go, with no hit."""

    def __init__(
        self,
        prescription: Prescription,
        seed: int,
        outset: Outset,
        *,
        difficulty: float = FIRST_DIFFICULTY,
        as_published: bool = False,
    ) -> None:
        """`as_published`, each call follows the last with no letting go, and nothing is earned."""
        super().__init__(prescription, seed, outset)
        self.road = Road(self.controls, seed)
        self.difficulty = within(difficulty, prescription.difficulty_limits)
        self._as_published = as_published
        self._attempt: Attempt | None = None
        self._ended: Attempt | None = None  # whose release is awaited
        self._clean: bool | None = None  # whether the try under way is still a success; None before the first
        self._passing: Stretch | None = None  # a barrier whose gap the car has found and not yet gone through
        self._passed_m = -math.inf  # the car cannot back behind a barrier, where no call would get it out again
        self._set_off_if_warm()

    @property
    def demands(self) -> Demands:
        return Demands(self.difficulty, self.prescription.hold_s, self.timing.late_s)

    def _road_call(self) -> Call:
        assert self._attempt is not None
        if letting_go := self.exercise.letting_go:
            return self._call_to_let_go(letting_go)
        stretch = self._attempt.stretch
        if self._passing and self._passing.short_of_gap_m(self.car.x_m) > CLEARANCE_M:
            stretch = self._passing  # the car has strayed back in front of the barrier
        return Call(stretch.kind, stretch.movement, stretch.command, self._attempt.progress, self._calls)

    def _is_certain(self, call: Call) -> bool:
        return self.controls.alone(call.movement)

    def _set_off(self) -> None:
        self.road.begin(self.car.y_m, self.demands)
        self._begin_attempt()
        self.exercise.ask(self.road.ahead[0].movement)

    def _begin_attempt(self) -> None:
        self._attempt = Attempt(self.road.ahead[0], self.controls, self.car, self.timing.late_s)

    def _move(self, decision: Decision | None) -> None:
        wanted = steered(self.car, self._wanted(decision), self.demands, on_camber=self._on_camber())
        step = moved(self.car, wanted, self.road.obstacles, max(self.scored_m - _REVERSE_LIMIT_M, self._passed_m))
        self.car, self.scored_m, hits = step.car, max(self.scored_m, step.car.y_m), self.collisions
        self._mind_border(abs(self.car.x_m), EDGE_M)
        for obstacle in step.touched:
            if obstacle.hit_s is None:
                obstacle.hit_s = self.time_s
                self._hit(WorldEvent.HIT_OBSTACLE)
        if self.collisions > hits:
            self._clean = False

    def _wanted(self, decision: Decision | None) -> tuple[float, float]:
        """A movement that is being let go no longer moves the car, so a slow release costs no bump."""
        ended = self._ended if self.exercise.letting_go else None
        if not (ended and ended.held_s and ended.stretch.movement is not Movement.REST):
            return wanted_velocity(decision, self.demands, self.controls.cruising)
        cruise_m_s, ahead = self.demands.cruise_m_s, self.road.ahead[0]
        room = ahead.kind is StretchKind.OPEN and ahead.end_m - self.car.y_m > SHORTEST_CALL_S * cruise_m_s
        return 0.0, cruise_m_s if self.controls.cruising and room and decision and not decision.halt else 0.0

    def _on_camber(self) -> bool:
        return self._passing is None and (self._attempt is None or self._attempt.stretch.kind is StretchKind.OPEN)

    def _drive(self, decision: Decision | None, coactivation: float | None) -> None:
        if letting_go := self.exercise.letting_go:
            letting_go.watch(decision)
            self._await_release(letting_go, decision)
        else:
            self.exercise.holding.watch(decision, coactivation)
            self._judge(decision)

    def _judge(self, decision: Decision | None) -> None:
        attempt = self._attempt
        assert attempt is not None
        stretch = attempt.stretch
        if self._passing and (barrier := self._passing.obstacle):
            if self.car.y_m > barrier.y_m + barrier.depth_m + CAR_LENGTH_M / 2:
                self._passing, self._passed_m = None, self.car.y_m
            elif attempt.overdue:
                self._passing, barrier.opened_s = None, self.time_s
        if stretch.kind is StretchKind.OPEN and attempt.overdue:
            self.road.draw_in(min(_DRAW_IN_M_S * STEP_S, max(0.0, stretch.end_m - self.car.y_m) + 0.01))
        attempt.watch(decision, self.car)
        if stretch.obstacle:
            stretch.obstacle.progress = attempt.progress
        if not (attempt.done or (stretch.obstacle and attempt.overdue)):
            return
        if stretch.obstacle:
            self._end_task(attempt, stretch.obstacle)
        self._ended = attempt
        if self._as_published:
            self._move_on(attempt, decision)
        self.road.ahead.pop(0)
        self.road.extend(self.car.y_m, self.demands)
        self._begin_attempt()
        self._calls += 1
        if not self._as_published:
            self._await_release(self.exercise.end_call(attempt.met, decision), decision)

    def _await_release(self, letting_go: LettingGo, decision: Decision | None) -> None:
        assert self._ended is not None
        if not letting_go.over:
            return
        self._settle(letting_go)
        if letting_go.stuck:
            self._clean = False
        self._move_on(self._ended, decision)
        self.exercise.ask(self.road.ahead[0].movement)
        self._calls += 1

    def _move_on(self, ended: Attempt, decision: Decision | None) -> None:
        if ended.stretch.kind is not StretchKind.OPEN:
            return
        if self._clean is not None:
            success, self._clean = self._clean and ended.met, None
            self._count_try(success, next_difficulty(self.difficulty, success, self.prescription.difficulty_limits))
        self._consider_rest(decision)

    def _end_task(self, attempt: Attempt, obstacle: Obstacle) -> None:
        self._clean = attempt.met and self._clean is not False
        self._events.append(WorldEvent.MET if attempt.met else WorldEvent.MISSED)
        if obstacle.kind is StretchKind.BARRIER and attempt.met:
            self._passing = attempt.stretch
        else:
            obstacle.opened_s = self.time_s
