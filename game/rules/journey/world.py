"""A drive on the journey. Each task is held, let go, and rolled on from."""

from dataclasses import replace
from datetime import date

from clinic.records.journey import STAGE_S, Journey, Leg, stage_after
from clinic.records.prescription import Prescription
from game.rules.calls import Call, StretchKind
from game.rules.car import STEP_S
from game.rules.exercise import LettingGo
from game.rules.journey.ability import Ability
from game.rules.journey.forks import ForkChoice
from game.rules.journey.ghost import ghost_lead
from game.rules.journey.judging import Standard, TaskAttempt
from game.rules.journey.motion import driven, lane_m, roaming, room_m
from game.rules.journey.route import Route
from game.rules.journey.stretches import SIDES
from game.rules.journey.tasks import Task
from game.rules.world import Outset, Phase, World, WorldEvent
from hmi.decision import Decision
from hmi.movements import Command, Movement

OUT_OF_SIGHT_M = 4096.0  # where the tasks wait until the warm-up is over
IN_REACH_M = 6.0  # the next task is called once the car has rolled this near it
UNHURRIED_S = 1.0  # beyond the arm's own times, before the picture of the hand comes back
TRYING = 0.6  # of a repetition's effort, for a movement that was begun and not held, or not let go
SPARE_S = 2.5  # that a task may take, beyond its hold and the arm's own times, and still all be effort


class JourneyWorld(World):
    """A try is a hold that trains a skill. It succeeds if it is a repetition, and meets that skill's standard."""

    def __init__(self, prescription: Prescription, seed: int, outset: Outset, journey: Journey) -> None:
        super().__init__(prescription, seed, outset)
        self.journey, self.ability = journey, Ability(journey, prescription)
        self.difficulty = self.ability.overall
        self.effort_s = 0.0  # of this drive
        self._earlier_s, self._ghost = journey.effort_s, journey.ghost
        self.route = Route(prescription, seed, journey.stage)
        self.route.extend(0.0, journey.stage)
        self.route.begin_at(OUT_OF_SIGHT_M)
        self.stage = self.route.stage_at(0.0)  # that the car is in
        self.attempt = self._attempt_at(self.route.ahead[0])
        self.fork: ForkChoice | None = None  # while a way is being chosen
        self._rolling: LettingGo | None = None  # between tasks, where it watches for an arm that tenses
        self._marks: list[tuple[float, int]] = []  # for the next drive's ghost
        self._rolled_s = self._furthest_m = self._helped_to_m = self._settled_s = 0.0
        self._set_off_if_warm()

    @property
    def stage_reached(self) -> int:
        """The car gets to it a few stretches later."""
        return stage_after(self._earlier_s + self.effort_s)

    @property
    def stage_done(self) -> float:
        return min(1.0, (self._earlier_s + self.effort_s) / STAGE_S - self.stage.number + 1)

    @property
    def ghost_lead(self) -> int | None:
        on_the_road_s = max(0.0, self.driven_s - self.warm_up_s)
        return ghost_lead(self._ghost, on_the_road_s, self.exercise.earned)

    @property
    def star_in_reach(self) -> bool:
        return self.attempt.on_course and not self._rolling

    @property
    def time_left(self) -> float | None:
        """The share that is left of the time to start, while a task that asks for a prompt one is waiting."""
        attempt = self.attempt
        waiting = self.phase is Phase.DRIVING and attempt.task.ended_s is None and not attempt.holding.begun
        return attempt.time_left if waiting and attempt.on_course else None

    def leg(self, day: date) -> Leg:
        """What the drive has added so far."""
        ability, goal_days = self.ability, self.prescription.days_a_week
        figures = round(self.effort_s, 2), self.exercise.stars, dict(ability.tallies), dict(ability.runs)
        return Leg(day, goal_days, self.journey.stage, *figures, tuple(self._marks))

    def _road_call(self) -> Call:
        attempt, task, letting_go = self.attempt, self.attempt.task, self.exercise.letting_go
        reminder = self.ability.reminder(task.movement, task.skill)
        if self._rolling:
            reminder = 1.0 if self.car.vy_m_s == 0 else reminder
            return Call(StretchKind.OPEN, Movement.REST, Command.STOP, 0.0, self._calls, reminder=reminder)
        if letting_go:
            slow = attempt.tense_s > self.timing.release_s + UNHURRIED_S
            call = replace(self._call_to_let_go(letting_go), reminder=1.0 if slow else reminder)
            return replace(call, kind=task.kind, progress=self._calm_share) if task.calm_s else call
        if self.fork:
            lit, either = self.fork.lit.movement, () if self.fork.in_turn else tuple(way.movement for way in task.ways)
            return Call(task.kind, lit, self.controls.command(lit), 0.0, self._calls, either=either)
        if self._hesitant or not self.controls.alone(task.movement):
            reminder = 1.0
        return Call(
            task.kind, task.movement, task.command, attempt.progress, self._calls, band=attempt.band, reminder=reminder
        )

    def _is_certain(self, call: Call) -> bool:
        return call.kind is not StretchKind.FORK

    @property
    def _hesitant(self) -> bool:
        return self.attempt.lost_s > self.timing.start_s + UNHURRIED_S

    @property
    def _calm_share(self) -> float:
        return min(1.0, self.attempt.calm_s / self.attempt.task.calm_s)

    def _set_off(self) -> None:
        self._settled_s = self.driven_s
        self.route.begin_at(self.car.y_m)
        self._begin_task()

    def _move(self, decision: Decision | None) -> None:
        task, room = self.attempt.task, room_m(self.route, self.car.y_m)
        to, stray = None, Command.STOP
        if decision and decision.halt is None and self.phase is Phase.WARM_UP:
            to, stray = roaming(decision, self.car.y_m, self.controls.cruising)
        elif decision and decision.halt is None:
            # Neither the movement that is asked for nor one that is being let go is astray.
            astray = decision.movement not in (Movement.REST, task.movement) and not self.fork
            stray = decision.command if astray else Command.STOP
            to = None if astray and stray is Command.STOP else self._destination(task, room)
        self.car = driven(self.car, to, stray, 1.15 * task.stage.character.pace_m_s, room)
        steered = stray in SIDES and task.kind is not StretchKind.DEPOT  # whose bay is off the road
        self._mind_border(abs(self.car.x_m) if steered else 0.0, room)
        self.scored_m += max(0.0, self.car.y_m - max(self._furthest_m, self._helped_to_m))
        self._furthest_m = max(self._furthest_m, self.car.y_m)
        if self.route.stage_at(self._furthest_m) is not self.stage:
            self.stage = self.route.stage_at(self._furthest_m)
            self._events.append(WorldEvent.STAGE)

    def _destination(self, task: Task, room: float) -> tuple[float, float]:
        attempt = self.attempt
        along_m = task.place_m(attempt.progress)
        if self._rolling:
            along_m = self.route.ahead[0].start_m
        elif task.ended_s is not None and task.kind is StretchKind.CREST:
            along_m += (task.rolls_to_m - along_m) * self._calm_share
        elif task.ended_s is not None and task.command is not Command.BACKWARD:
            along_m = task.rolls_to_m
        if task.kind is StretchKind.BRIDGE:
            return task.side * room * min(attempt.strain, 1.0) ** 2, along_m
        if task.kind is StretchKind.FORK:
            return task.side * self.route.cross_section(self.car.y_m)[0], along_m
        under_way = attempt.held_s > 0 or task.ended_s is not None
        return lane_m(task, self.car.y_m) if under_way else 0.0, along_m

    def _drive(self, decision: Decision | None, coactivation: float | None) -> None:
        if self._rolling:
            self._roll(self._rolling, decision)
        elif letting_go := self.exercise.letting_go:
            self._let_go(letting_go, decision)
        else:
            self._hold(decision, coactivation)
        task = self.attempt.task
        if task.missed_s is None and not self.attempt.on_course:
            task.missed_s = self.time_s

    def _hold(self, decision: Decision | None, coactivation: float | None) -> None:
        attempt, task = self.attempt, self.attempt.task
        if coactivation is not None:
            self.route.itinerary.measurable.add(task.movement)
        self.exercise.holding.watch(decision, coactivation)
        if self.fork:
            self._choose(self.fork, decision)
            return
        attempt.watch(decision, coactivation)
        if attempt.done or attempt.overdue:
            attempt.end_hold()
            task.ended_s = self.time_s
            if not attempt.done:  # the car is helped on, and scores nothing for that
                task.missed_s, self._helped_to_m = task.missed_s or self.time_s, self.route.ahead[1].start_m
            self._events.append(WorldEvent.MET if attempt.done else WorldEvent.MISSED)
            self.exercise.end_call(attempt.done, decision)
            self._calls += 1

    def _choose(self, fork: ForkChoice, decision: Decision | None) -> None:
        fork.watch(decision)
        if fork.chosen:
            self.route.take(self.attempt.task, fork.chosen)
            self.route.extend(self.car.y_m, self.stage_reached)
            self.exercise.holding.movement, self.fork = fork.chosen.movement, None

    def _let_go(self, letting_go: LettingGo, decision: Decision | None) -> None:
        attempt = self.attempt
        if not letting_go.over:
            letting_go.watch(decision)
        attempt.watch_release(decision, letting_go)
        self.exercise.met = attempt.done and attempt.on_course
        if letting_go.over and (attempt.calm_enough or not (attempt.done and letting_go.released)):
            self._end_task(letting_go, decision)

    def _end_task(self, letting_go: LettingGo, decision: Decision | None) -> None:
        task, exercise = self.attempt.task, self.exercise
        answer = self._settle(letting_go)
        task.settled_s, task.repeated = self.time_s, answer is not None and answer.is_repetition
        self._credit_effort(1.0 if task.repeated else TRYING if exercise.holding.begun else 0.0)
        self.ability.note_hold(task.movement, unaided=task.repeated and not self._hesitant)
        if task.repeated:
            self._marks.append((round(self.driven_s - self.warm_up_s, 1), exercise.earned))
            if not task.efforts:
                self.ability.note_level(task.movement, exercise.holding.level)
        if task.skill:
            success = task.repeated and exercise.met
            self.ability.follow(task.skill, success)
            self._count_try(success, self.ability.overall)
        if task.closes:
            self._consider_rest(decision)
        if task.start_m - self._furthest_m < IN_REACH_M:  # or the car has been held back, and the same is asked again
            self.route.ahead.pop(0)
        self.route.extend(self.car.y_m, self.stage_reached)
        self._rolled_s, self._calls = 0.0, self._calls + 1
        self._rolling = LettingGo(exercise.holding)
        self._rolling.recent_level = decision.level if decision and letting_go.released else letting_go.recent_level
        if self._in_reach:
            self._begin_task(self._rolling.recent_level)

    def _credit_effort(self, share: float) -> None:
        """By time and not by count, so that a slow arm gets along as fast as a quick one. Dawdling adds nothing."""
        task, timing = self.attempt.task, self.timing
        fair_s = task.hold_s + task.calm_s + timing.start_s + timing.release_s + self._rolled_s + SPARE_S
        self.effort_s += share * min(self.driven_s - self._settled_s, fair_s)
        self._settled_s = self.driven_s

    def _roll(self, rolling: LettingGo, decision: Decision | None) -> None:
        """A pattern that is refused holds the car back, but the calls must go on, or the report would show nothing."""
        self._rolled_s += STEP_S * (self.car.vy_m_s > 0)
        rolling.watch(decision)
        if self._in_reach or (rolling.over and rolling.stuck and self.car.vy_m_s == 0):
            self._begin_task(rolling.recent_level)

    @property
    def _in_reach(self) -> bool:
        return self.route.ahead[0].start_m - self.car.y_m < IN_REACH_M

    def _begin_task(self, level: float = 0.0) -> None:
        """`level` is the arm's just now, which the hold must rise from."""
        task = self.route.ahead[0]
        self.exercise.ask(task.movement, level)
        task.began_s, task.missed_s, task.ended_s, task.settled_s = self.time_s, None, None, None
        self.attempt, self._rolling = self._attempt_at(task), None
        self.fork = ForkChoice(task, self.timing) if task is self.route.undecided else None
        self._calls += 1

    def _attempt_at(self, task: Task) -> TaskAttempt:
        standard = Standard(self.ability.difficulty(task.skill), self.timing)
        return TaskAttempt(task, standard, self.ability.firm(task.movement), self.exercise.holding)
