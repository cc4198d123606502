"""A drive, stepped at a fixed rate from a seed: its warm-up, its clock and its rests, whichever road it is on."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import accumulate

from clinic.records.answers import FULL_POINTS, RELAXED_S, Answer
from clinic.records.prescription import Prescription
from devices.cues import Cue
from game.rules.calls import Call, StretchKind
from game.rules.car import STEP_S, Car
from game.rules.controls import Controls
from game.rules.exercise import Exercise, LettingGo
from game.rules.selectivity import FIRST_LIMIT, Limit
from hmi.arm.timing import USUAL, Timing
from hmi.decision import Decision
from hmi.movements import Command, Movement

FORWARD_STEP_M = 1.0  # each one of new ground scores a point
HIT_POINTS = 10
FATIGUE_REST_GAP_S = 120.0  # fatigue outlasts a rest, so it may call for one only this often
TENSE_REST_GAP_S = 30.0  # likewise an arm that will not let go, or its drive would be all rests

_OFF_THE_EDGE_M = 0.4  # the car must come this far off the border before touching it is a new hit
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
    STAGE = "stage"  # the car has crossed into the next
    REST_BEGAN = "rest began"
    REST_ENDED = "rest ended"
    FINISHED = "finished"


@dataclass(frozen=True)
class Outset:
    """What a drive knows of the arm as it begins."""

    warm_up: Sequence[Cue] = ()
    timing: Timing = USUAL
    limit: float = FIRST_LIMIT  # on co-activation, where the last drive left it
    may_rest: bool = True  # a file that is played back cannot


class World(ABC):
    """It takes a decision each step, and keeps the score, the calls and the rests."""

    difficulty: float  # 0 to 1

    def __init__(self, prescription: Prescription, seed: int, outset: Outset) -> None:
        self.prescription, self.seed, self.timing = prescription, seed, outset.timing
        self.controls = Controls(prescription.commands)
        self.exercise = Exercise(Limit(outset.limit) if prescription.selective else None)
        self.car = self.previous = Car()
        self.phase = Phase.WARM_UP
        self.steps = self.steps_resting = self.collisions = 0
        self.tries = self.successes = 0  # the road's challenges, and those that were met
        self.streak = 0  # successes in a row
        self.scored_m = 0.0
        self.rest_left_s = 0.0
        self.rest_reason = RestReason.DUE

        self._may_rest, cues = outset.may_rest, outset.warm_up
        self._warm_up = list(zip(cues, accumulate(cue.seconds for cue in cues), strict=True))  # with their ends
        self._calls = len(self._warm_up)
        self._on_border = False
        self._rested_s = 0.0
        self._tense_rest_s = -math.inf  # when the last rest for a tense arm ended
        self._events: list[WorldEvent] = []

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
    def warm_up_s(self) -> float:
        return self._warm_up[-1][1] if self._warm_up else 0.0

    @property
    def warm_up_left_s(self) -> float:
        return max(0.0, self.warm_up_s - self.time_s)

    @property
    def score(self) -> int:
        return int(self.scored_m / FORWARD_STEP_M) - HIT_POINTS * self.collisions

    @property
    def call(self) -> Call | None:
        """What the road asks for now; nothing during a rest."""
        if self.phase is Phase.WARM_UP or self.time_s < self.warm_up_s:
            return self._warm_up_call()
        return None if self.phase is Phase.RESTING else self._road_call()

    @property
    def hint(self) -> Movement | None:
        """A weak label for the learner: the movement called for, unless another would do as well."""
        call = self.call
        if call is None or self.phase is Phase.FINISHED:
            return None
        return call.movement if self.phase is Phase.WARM_UP or call.letting_go or self._is_certain(call) else None

    def car_at(self, share: float) -> Car:
        """The car between the last two steps."""
        return self.previous.toward(self.car, share)

    def step(self, decision: Decision | None, coactivation: float | None = None) -> list[WorldEvent]:
        """Advance by `STEP_S`. With no decision the car stops."""
        if self.phase is Phase.FINISHED:
            return []
        self._events = []
        self.steps += 1
        self.previous = self.car
        self._move(None if self.phase is Phase.RESTING else decision)
        if self.phase is Phase.WARM_UP:
            self._set_off_if_warm()
        elif self.phase is Phase.RESTING:
            self._rest()
        else:
            self._drive(decision, coactivation)
        if self.left_s < STEP_S / 2:
            self.phase, self.previous = Phase.FINISHED, self.car
            self._events.append(WorldEvent.FINISHED)
        return self._events

    def extend_warm_up(self, cues: Sequence[Cue], *, lengthen: bool = False) -> None:
        """More cues after the last. They come out of the drive's time, unless that is to `lengthen`."""
        for cue in cues:
            self._warm_up.append((cue, self.warm_up_s + cue.seconds))
        self._calls = len(self._warm_up)
        if lengthen:
            self.prescription = replace(self.prescription, duration_s=self.warm_up_s)

    def end_rest(self) -> None:
        """Cut a rest short, for a patient who is ready."""
        self.rest_left_s = 0.0

    @abstractmethod
    def _set_off(self) -> None: ...

    @abstractmethod
    def _move(self, decision: Decision | None) -> None: ...

    @abstractmethod
    def _drive(self, decision: Decision | None, coactivation: float | None) -> None:
        """Judge one step on the road."""

    @abstractmethod
    def _road_call(self) -> Call: ...

    @abstractmethod
    def _is_certain(self, call: Call) -> bool:
        """Whether a patient who follows the road is making this movement and no other."""

    def _set_off_if_warm(self) -> None:
        if self.time_s >= self.warm_up_s:
            self.phase = Phase.DRIVING
            self._set_off()

    def _warm_up_call(self) -> Call:
        number = sum(ends_s <= self.time_s for _, ends_s in self._warm_up)
        cue, ends_s = self._warm_up[number]
        progress = 1 - (ends_s - self.time_s) / cue.seconds
        return Call(StretchKind.OPEN, cue.movement, self.controls.command(cue.movement), progress, number)

    def _call_to_let_go(self, letting_go: LettingGo) -> Call:
        progress = min(1.0, letting_go.relaxed_s / RELAXED_S)
        return Call(StretchKind.OPEN, Movement.REST, Command.STOP, progress, self._calls, letting_go=True)

    def _mind_border(self, off_m: float, edge_m: float) -> None:
        """The car is `off_m` from the middle, and can go as far as `edge_m`."""
        if off_m >= edge_m and not self._on_border:
            self._hit(WorldEvent.HIT_BORDER)
        self._on_border = off_m >= (edge_m - _OFF_THE_EDGE_M if self._on_border else edge_m)

    def _hit(self, event: WorldEvent) -> None:
        if self.phase is Phase.DRIVING:
            self.collisions += 1
            self._events.append(event)

    def _settle(self, letting_go: LettingGo) -> Answer | None:
        """Once the wait for a release is over."""
        answer = self.exercise.settle()
        if answer and answer.points:
            self._events.append(WorldEvent.STAR if answer.points == FULL_POINTS else WorldEvent.REPETITION)
        if letting_go.stuck:
            self._events.append(WorldEvent.UNRELEASED)
            if self._may_rest and self.time_s - self._tense_rest_s >= TENSE_REST_GAP_S:
                self._begin_rest(RestReason.TENSE)
                self._tense_rest_s = self.time_s + self.rest_left_s
        return answer

    def _count_try(self, success: bool, difficulty: float) -> None:
        """`difficulty` is what the try has made it."""
        self.tries += 1
        self.successes += success
        self.streak = self.streak + 1 if success else 0
        if difficulty != self.difficulty:
            self.difficulty = difficulty
            self._events.append(WorldEvent.DIFFICULTY)

    def _consider_rest(self, decision: Decision | None) -> None:
        """Between tries."""
        plan, since_s = self.prescription, self.time_s - self._rested_s
        if decision and decision.tired and plan.rest_when_tired and since_s >= FATIGUE_REST_GAP_S:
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
