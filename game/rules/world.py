"""The game, stepped at a fixed rate from a seed."""

import math
from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import accumulate

from clinic.records.answers import FULL_POINTS, RELAXED_S
from clinic.records.prescription import Prescription
from devices.cues import Cue
from game.rules.calls import Attempt, Call
from game.rules.car import CAR_LENGTH_M, STEP_S, Car, wanted_velocity
from game.rules.controls import Controls
from game.rules.difficulty import FIRST_DIFFICULTY, SHORTEST_CALL_S, Demands, next_difficulty
from game.rules.exercise import Exercise, LettingGo
from game.rules.motion import EDGE_M, moved, steered
from game.rules.road import CLEARANCE_M, Obstacle, Road, Stretch, StretchKind
from game.rules.selectivity import FIRST_LIMIT, Limit
from hmi.arm.timing import USUAL, Timing
from hmi.decision import Decision
from hmi.movements import Command, Movement

FORWARD_STEP_M = 1.0  # each one of new ground scores a point
HIT_POINTS = 10
FATIGUE_REST_GAP_S = 120.0  # fatigue outlasts a rest, so it may call for one only this often
TENSE_REST_GAP_S = 30.0  # likewise an arm that will not let go, or its drive would be all rests

_OFF_THE_EDGE_M = 0.4  # the car must come this far off the border before touching it is a new hit
_REVERSE_LIMIT_M = 12.0
_DRAW_IN_M_S = 20.0
_LAST_LEG_S = 20.0


class RestReason(StrEnum):
    DUE = "due"
    TIRED = "tired"
    TENSE = "tense"  # the arm did not let go


class Phase(StrEnum):
    WARM_UP = "warm-up"
    DRIVING = "driving"
    RESTING = "resting"
    FINISHED = "finished"


class WorldEvent(StrEnum):
    """What happened in a step, for sounds and for the log."""

    HIT_OBSTACLE = "obstacle"
    HIT_BORDER = "border"
    STAR = "star"  # a repetition with full reward,
    REPETITION = "repetition"  # or with part of it
    UNRELEASED = "unreleased"
    MET = "met"  # a task was done
    MISSED = "missed"  # it timed out, and the way opened anyway
    DIFFICULTY = "difficulty"
    REST_BEGAN = "rest began"
    REST_ENDED = "rest ended"
    FINISHED = "finished"


class World:
    """The car on its road: it takes a decision each step, and keeps the score, the calls and the rests."""

    def __init__(
        self,
        prescription: Prescription,
        seed: int,
        *,
        difficulty: float = FIRST_DIFFICULTY,
        warm_up: Sequence[Cue] = (),
        timing: Timing = USUAL,
        limit: float = FIRST_LIMIT,
        plain: bool = False,
        may_rest: bool = True,
    ) -> None:
        """A `plain` road is the game paper's: each call follows the last with no letting go, and nothing is earned."""
        self.prescription, self.timing = prescription, timing
        self.controls = Controls(prescription.commands)
        self.exercise = Exercise(Limit(limit) if prescription.selective else None)
        self.seed = seed
        self.road = Road(self.controls, seed)
        self.car = self.previous = Car()
        self.phase = Phase.WARM_UP
        self.steps = 0
        self.steps_resting = 0
        self.collisions = 0
        self.tries = (
            0  # a try is a task and the open road after it; it succeeds if both are met and let go, with no hit
        )
        self.successes = 0
        self.streak = 0  # successes in a row
        self.difficulty = min(max(difficulty, prescription.difficulty_limits[0]), prescription.difficulty_limits[1])
        self.furthest_m = 0.0
        self.rest_left_s = 0.0
        self.rest_reason = RestReason.DUE

        self._plain, self._may_rest = plain, may_rest
        self._warm_up = list(zip(warm_up, accumulate(cue.seconds for cue in warm_up), strict=True))  # with their ends
        self._attempt: Attempt | None = None
        self._calls = len(self._warm_up)
        self._clean: bool | None = None  # whether the try under way is still a success; None before the first
        self._passing: Stretch | None = None  # a barrier whose gap the car has found and not yet gone through
        self._passed_m = -math.inf  # the car cannot back behind a barrier, where no call would get it out again
        self._on_border = False
        self._rested_s = 0.0
        self._tense_rest_s = -math.inf  # when the last rest for a tense arm ended
        self._ended: Attempt | None = None  # whose release is awaited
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
    def warm_up_left_s(self) -> float:
        return max(0.0, self._warm_up[-1][1] - self.time_s) if self._warm_up else 0.0

    @property
    def demands(self) -> Demands:
        return Demands(self.difficulty, self.prescription.hold_s, self.timing.late_s)

    @property
    def score(self) -> int:
        return int(self.furthest_m / FORWARD_STEP_M) - HIT_POINTS * self.collisions

    @property
    def call(self) -> Call | None:
        """What the road asks for now; nothing during a rest."""
        if self.phase is Phase.WARM_UP:
            number = sum(ends_s <= self.time_s for _, ends_s in self._warm_up)
            cue, ends_s = self._warm_up[number]
            progress = 1 - (ends_s - self.time_s) / cue.seconds
            return Call(StretchKind.OPEN, cue.movement, self.controls.command(cue.movement), progress, number)
        if self.phase is Phase.RESTING or self._attempt is None:
            return None
        if letting_go := self.exercise.letting_go:
            progress = min(1.0, letting_go.relaxed_s / RELAXED_S)
            return Call(StretchKind.OPEN, Movement.REST, Command.STOP, progress, self._calls, letting_go=True)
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
        certain = self.phase is Phase.WARM_UP or call.letting_go or self.controls.alone(call.movement)
        return call.movement if certain else None

    def car_at(self, share: float) -> Car:
        """The car between the last two steps."""
        return self.previous.toward(self.car, share)

    def step(self, decision: Decision | None, coactivation: float | None = None) -> list[WorldEvent]:
        """Advance by `STEP_S`. With no decision the car stops."""
        if self.phase is Phase.FINISHED:
            return []
        self._events = []
        self.steps += 1
        self._move(None if self.phase is Phase.RESTING else decision)
        if self.phase is Phase.WARM_UP:
            if self.time_s >= self._warm_up[-1][1]:
                self._set_off()
        elif self.phase is Phase.RESTING:
            self._rest()
        elif letting_go := self.exercise.letting_go:
            letting_go.watch(decision)
            self._await_release(letting_go, decision)
        else:
            self.exercise.holding.watch(decision, coactivation)
            self._judge(decision)
        if self.left_s < STEP_S / 2:
            self.phase, self.previous = Phase.FINISHED, self.car
            self._events.append(WorldEvent.FINISHED)
        return self._events

    def extend_warm_up(self, cues: Sequence[Cue], *, lengthen: bool = False) -> None:
        """More cues after the last. They come out of the drive's time, unless that is to `lengthen`."""
        for cue in cues:
            self._warm_up.append((cue, self._warm_up[-1][1] + cue.seconds))
        self._calls = len(self._warm_up)
        if lengthen:
            self.prescription = replace(self.prescription, duration_s=self._warm_up[-1][1])

    def end_rest(self) -> None:
        """Cut a rest short, for a patient who is ready."""
        self.rest_left_s = 0.0

    def _set_off(self) -> None:
        self.phase = Phase.DRIVING
        self.road.begin(self.car.y_m, self.demands)
        self._begin_attempt()
        self.exercise.ask(self.road.ahead[0].movement)

    def _begin_attempt(self) -> None:
        self._attempt = Attempt(self.road.ahead[0], self.controls, self.car, self.timing.late_s)

    def _move(self, decision: Decision | None) -> None:
        car = self.previous = self.car
        wanted = steered(car, self._wanted(decision), self.demands, on_camber=self._on_camber())
        step = moved(car, wanted, self.road.obstacles, max(self.furthest_m - _REVERSE_LIMIT_M, self._passed_m))
        self.car, self.furthest_m = step.car, max(self.furthest_m, step.car.y_m)
        if abs(self.car.x_m) >= EDGE_M and not self._on_border:
            self._hit(WorldEvent.HIT_BORDER)
        self._on_border = abs(self.car.x_m) >= (EDGE_M - _OFF_THE_EDGE_M if self._on_border else EDGE_M)
        for obstacle in step.touched:
            if obstacle.hit_s is None:
                obstacle.hit_s = self.time_s
                self._hit(WorldEvent.HIT_OBSTACLE)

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

    def _hit(self, event: WorldEvent) -> None:
        if self.phase is Phase.DRIVING:
            self.collisions += 1
            self._clean = False
            self._events.append(event)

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
        if self._plain:
            self._move_on(attempt, decision)
        self.road.ahead.pop(0)
        self.road.extend(self.car.y_m, self.demands)
        self._begin_attempt()
        self._calls += 1
        if not self._plain:
            self.exercise.end_call(attempt.met, decision)
            self._await_release(self.exercise.letting_go, decision)

    def _await_release(self, letting_go: LettingGo | None, decision: Decision | None) -> None:
        assert letting_go is not None and self._ended is not None
        if not letting_go.over:
            return
        answer = self.exercise.settle()
        if answer and answer.points:
            self._events.append(WorldEvent.STAR if answer.points == FULL_POINTS else WorldEvent.REPETITION)
        if letting_go.stuck:
            self._events.append(WorldEvent.UNRELEASED)
            self._clean = False
            if self._may_rest and self.time_s - self._tense_rest_s >= TENSE_REST_GAP_S:
                self._begin_rest(RestReason.TENSE)
                self._tense_rest_s = self.time_s + self.rest_left_s
        self._move_on(self._ended, decision)
        self.exercise.ask(self.road.ahead[0].movement)
        self._calls += 1

    def _move_on(self, ended: Attempt, decision: Decision | None) -> None:
        if ended.stretch.kind is StretchKind.OPEN:
            self._end_try(ended.met)
            self._consider_rest(tired=decision is not None and decision.tired)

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
        """Between tries."""
        plan, since_s = self.prescription, self.time_s - self._rested_s
        if tired and plan.rest_when_tired and since_s >= FATIGUE_REST_GAP_S:
            self._begin_rest(RestReason.TIRED)
        elif 0 < plan.rest_every_s <= since_s:
            self._begin_rest(RestReason.DUE)

    def _begin_rest(self, reason: RestReason) -> None:
        """Never when the drive is all but over."""
        if self.phase is Phase.DRIVING and self.left_s > _LAST_LEG_S:
            self.phase, self.rest_left_s, self.rest_reason = Phase.RESTING, self.prescription.rest_s, reason
            self._events.append(WorldEvent.REST_BEGAN)

    def _rest(self) -> None:
        self.steps_resting += 1
        self.rest_left_s = max(0.0, self.rest_left_s - STEP_S)
        if self.rest_left_s < STEP_S / 2:
            self.phase, self._rested_s = Phase.DRIVING, self.time_s
            self._events.append(WorldEvent.REST_ENDED)
