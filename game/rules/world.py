"""The game, stepped at a fixed rate from a seed."""

import math
from enum import StrEnum

from clinic.records.prescription import Prescription
from game.rules.calls import WARM_UP_CALL_S, Attempt, Call, warm_up_calls
from game.rules.car import CAR_LENGTH_M, CAR_WIDTH_M, STEP_S, Car, eased, wanted_velocity
from game.rules.controls import Controls
from game.rules.difficulty import FIRST_DIFFICULTY, Demands, next_difficulty
from game.rules.road import CAMBER, CLEARANCE_M, HALF_WIDTH_M, Obstacle, Road, Stretch, StretchKind
from hmi.decision import Decision
from hmi.movements import Movement

FORWARD_STEP_M = 1.0  # each one of new ground scores a point
HIT_POINTS = 10
FATIGUE_REST_GAP_S = 120.0  # fatigue outlasts a rest, so it may call for one only this often

_EDGE_M = HALF_WIDTH_M - CAR_WIDTH_M / 2
_OFF_THE_EDGE_M = 0.4  # the car must come this far off the border before touching it is a new hit
_REVERSE_LIMIT_M = 12.0
_DRAW_IN_M_S = 20.0
_LAST_LEG_S = 20.0
_REACH_M = 1.7  # how near a star must be


class Phase(StrEnum):
    WARM_UP = "warm-up"
    DRIVING = "driving"
    RESTING = "resting"
    FINISHED = "finished"


class WorldEvent(StrEnum):
    """What happened in a step, for sounds and for the log."""

    HIT_OBSTACLE = "obstacle"
    HIT_BORDER = "border"
    STAR = "star"
    MET = "met"  # a task was done
    MISSED = "missed"  # it timed out, and the way opened anyway
    DIFFICULTY = "difficulty"
    REST_BEGAN = "rest began"
    REST_ENDED = "rest ended"
    FINISHED = "finished"


class World:
    """The car on its road: it takes a decision each step, and keeps the score, the calls and the rests."""

    def __init__(
        self, prescription: Prescription, seed: int, *, difficulty: float = FIRST_DIFFICULTY, warm_up: bool = False
    ) -> None:
        self.prescription = prescription
        self.controls = Controls(prescription.commands)
        self.seed = seed
        self.road = Road(self.controls, seed)
        self.car = self.previous = Car()
        self.phase = Phase.WARM_UP
        self.steps = 0
        self.steps_resting = 0
        self.collisions = 0
        self.stars = 0
        self.tries = 0  # a try is a task and the open road after it; it succeeds when both are met without a hit
        self.successes = 0
        self.streak = 0  # successes in a row
        self.difficulty = min(max(difficulty, prescription.difficulty_limits[0]), prescription.difficulty_limits[1])
        self.furthest_m = 0.0
        self.rest_left_s = 0.0
        self.resting_for_fatigue = False

        self._warm_up = warm_up_calls(self.controls) if warm_up else ()
        self._attempt: Attempt | None = None
        self._calls = len(self._warm_up)
        self._clean: bool | None = None  # whether the try under way is still a success; None before the first
        self._passing: Stretch | None = None  # a barrier whose gap the car has found and not yet gone through
        self._passed_m = -math.inf  # the car cannot back behind a barrier, where no call would get it out again
        self._on_border = False
        self._rested_s = 0.0
        self._events: list[WorldEvent] = []
        if not self._warm_up:
            self._set_off()

    @property
    def time_s(self) -> float:
        return self.steps * STEP_S

    @property
    def left_s(self) -> float:
        return max(0.0, self.prescription.duration_s - self.driven_s)

    @property
    def driven_s(self) -> float:
        """The time that counts toward the prescription: the warm-up does, and rests do not."""
        return (self.steps - self.steps_resting) * STEP_S

    @property
    def demands(self) -> Demands:
        return Demands(self.difficulty, self.prescription.hold_s)

    @property
    def score(self) -> int:
        return int(self.furthest_m / FORWARD_STEP_M) - HIT_POINTS * self.collisions

    @property
    def call(self) -> Call | None:
        """What the road asks for now; nothing during a rest."""
        if self.phase is Phase.WARM_UP:
            number, progress = divmod(self.time_s / WARM_UP_CALL_S, 1)
            movement = self._warm_up[int(number)]
            return Call(StretchKind.OPEN, movement, self.controls.command(movement), progress, int(number))
        if self.phase is Phase.RESTING or self._attempt is None:
            return None
        stretch = self._attempt.stretch
        if self._passing and self._passing.short_of_gap_m(self.car.x_m) > CLEARANCE_M:
            stretch = self._passing  # the car has strayed back in front of the barrier
        return Call(stretch.kind, stretch.movement, stretch.command, self._attempt.progress, self._calls)

    @property
    def hint(self) -> Movement | None:
        """A weak label for the learner: the movement called for, unless another would do as well."""
        call = self.call
        if call is None or self.phase is Phase.FINISHED:
            return None
        return call.movement if self.phase is Phase.WARM_UP or self.controls.alone(call.movement) else None

    def car_at(self, share: float) -> Car:
        """The car between the last two steps."""
        return self.previous.toward(self.car, share)

    def step(self, decision: Decision | None) -> list[WorldEvent]:
        """Advance by `STEP_S`. With no decision the car stops."""
        if self.phase is Phase.FINISHED:
            return []
        self._events = []
        self.steps += 1
        self._move(None if self.phase is Phase.RESTING else decision)
        if self.phase is Phase.WARM_UP:
            if self.time_s / WARM_UP_CALL_S >= len(self._warm_up):
                self._set_off()
        elif self.phase is Phase.RESTING:
            self._rest()
        else:
            self._collect()
            self._judge(decision)
        if self.left_s < STEP_S / 2:
            self.phase, self.previous = Phase.FINISHED, self.car
            self._events.append(WorldEvent.FINISHED)
        return self._events

    def end_rest(self) -> None:
        """Cut a rest short, for a patient who is ready."""
        self.rest_left_s = 0.0

    def _set_off(self) -> None:
        self.phase = Phase.DRIVING
        self.road.begin(self.car.y_m, self.demands)
        self._attempt = Attempt(self.road.ahead[0], self.controls, self.car)

    def _move(self, decision: Decision | None) -> None:
        car = self.previous = self.car
        wanted_x, wanted_y = wanted_velocity(decision, self.demands, self.controls.cruising)
        if wanted_x * car.x_m > 0 and abs(car.x_m) > HALF_WIDTH_M - self.demands.gap_m / 2:
            wanted_x *= self.demands.verge_grip
        if not wanted_x and wanted_y > 0 and self._on_camber():
            wanted_x = -math.copysign(min(CAMBER * wanted_y, 5 * abs(car.x_m)), car.x_m)
        vx, vy = eased(car.vx_m_s, wanted_x), eased(car.vy_m_s, wanted_y)
        x, y = car.x_m + vx * STEP_S, car.y_m + vy * STEP_S

        if abs(x) >= _EDGE_M:
            x, vx = math.copysign(_EDGE_M, x), 0.0
            if not self._on_border:
                self._hit(WorldEvent.HIT_BORDER)
            self._on_border = True
        elif abs(x) < _EDGE_M - _OFF_THE_EDGE_M:
            self._on_border = False
        if vy < 0 and y < max(self.furthest_m - _REVERSE_LIMIT_M, self._passed_m):
            y, vy = car.y_m, 0.0

        for obstacle in self.road.obstacles:
            if obstacle.solid and obstacle.touches(x, y):
                if obstacle.touches(car.x_m, y):
                    y, vy = car.y_m, 0.0
                if obstacle.touches(x, y):
                    x, vx = car.x_m, 0.0
                if obstacle.hit_s is None:
                    obstacle.hit_s = self.time_s
                    self._hit(WorldEvent.HIT_OBSTACLE)
        self.car = Car(x, y, vx, vy, braking=wanted_y <= 0 and not wanted_x)
        self.furthest_m = max(self.furthest_m, y)

    def _on_camber(self) -> bool:
        return self._passing is None and (self._attempt is None or self._attempt.stretch.kind is StretchKind.OPEN)

    def _hit(self, event: WorldEvent) -> None:
        if self.phase is Phase.DRIVING:
            self.collisions += 1
            self._clean = False
            self._events.append(event)

    def _collect(self) -> None:
        for star in self.road.stars:
            near = abs(star.y_m - self.car.y_m) < CAR_LENGTH_M / 2 and abs(star.x_m - self.car.x_m) < _REACH_M
            if near and star.collected_s is None:
                star.collected_s = self.time_s
                self.stars += 1
                self._events.append(WorldEvent.STAR)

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
            if not (attempt.done or attempt.overdue):
                return
            self._end_task(attempt, stretch.obstacle)
        elif attempt.done:
            self._end_try(attempt.met)
            self._consider_rest(tired=decision is not None and decision.tired)
        else:
            return
        self.road.ahead.pop(0)
        self.road.extend(self.car.y_m, self.demands)
        self._attempt = Attempt(self.road.ahead[0], self.controls, self.car)
        self._calls += 1

    def _end_task(self, attempt: Attempt, obstacle: Obstacle) -> None:
        self._clean = attempt.met and self._clean is not False
        self._events.append(WorldEvent.MET if attempt.met else WorldEvent.MISSED)
        if obstacle.kind is StretchKind.BARRIER and attempt.met:
            self._passing = attempt.stretch
        else:
            obstacle.opened_s = self.time_s

    def _end_try(self, met: bool) -> None:
        if self._clean is None:
            return
        success, self._clean = self._clean and met, None
        self.tries += 1
        self.successes += success
        self.streak = self.streak + 1 if success else 0
        before = self.difficulty
        self.difficulty = next_difficulty(before, success, *self.prescription.difficulty_limits)
        if self.difficulty != before:
            self._events.append(WorldEvent.DIFFICULTY)

    def _consider_rest(self, tired: bool) -> None:
        """Rests begin between tries, and never when the drive is all but over."""
        plan, since_s = self.prescription, self.time_s - self._rested_s
        due = 0 < plan.rest_every_s <= since_s
        tired = tired and plan.rest_when_tired and since_s >= FATIGUE_REST_GAP_S
        if (due or tired) and self.left_s > _LAST_LEG_S:
            self.phase, self.rest_left_s, self.resting_for_fatigue = Phase.RESTING, plan.rest_s, tired
            self._events.append(WorldEvent.REST_BEGAN)

    def _rest(self) -> None:
        self.steps_resting += 1
        self.rest_left_s = max(0.0, self.rest_left_s - STEP_S)
        if self.rest_left_s < STEP_S / 2:
            self.phase, self._rested_s = Phase.DRIVING, self.time_s
            self._events.append(WorldEvent.REST_ENDED)
