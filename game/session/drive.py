"""The rules that a drive follows, whatever keeps its time."""

import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

from clinic.endings import uninterrupted
from clinic.records.journey import Leg
from clinic.records.sessions import SLACK_S, Session, SessionEvent, SessionState
from clinic.store import Store
from clinic.store.recorder import Recorder
from devices.simulator.arm import Arm
from game.rules.autopilot import Driver, corrected_effort
from game.rules.car import STEP_S
from game.rules.journey.world import JourneyWorld
from game.rules.warm_up import second_try
from game.rules.world import Phase, WorldEvent
from game.session.coactivation import CoactivationMeter
from game.session.pauses import Pause, SensorWatch
from game.session.plan import Plan
from game.session.recent import Recent
from game.session.tension import TensionMeter
from hmi.decision import Decision, Output
from hmi.errors import InputError
from hmi.modes import Adapt
from hmi.movements import Movement
from hmi.signal import Chunk, Origin, SignalInfo

if TYPE_CHECKING:
    from hmi.profile import Profile

ABANDON_AFTER_S = 60.0  # with nobody at a screen, a pause this long ends the drive


@dataclass(frozen=True)
class Result:
    """How a drive ended."""

    score: int
    collisions: int
    seconds: float  # of driving, without pauses and rests
    ended_early: bool
    earned: int
    stars: int
    repetitions: int
    calls: int  # for a movement
    tries: int
    successes: int
    difficulty: float  # at the end
    limit: float | None  # on co-activation, likewise
    warmed_up: bool  # it got as far as the road
    leg: Leg | None  # what it added to the journey; None on the plain road
    stage: int  # reached on the journey
    samples_learned: int
    profile: "Profile"  # as adapted
    session: Session | None  # None when the drive was not stored
    problem: str | None  # what cut it short, or kept it from being saved


class Drive(ABC):
    """Joins a decoder, a world and a recorder for one session."""

    def __init__(
        self,
        plan: Plan,
        info: SignalInfo,
        origin: Origin,
        arm: Arm | None,
        store: Store | None,
        autopilot: Driver | None,
    ) -> None:
        plan.profile.check(info, plan.source)
        self.plan, self.info, self.origin, self.arm = plan, info, origin, arm
        self.autopilot = autopilot if arm else None
        self.world = plan.world(may_rest=not self.playback)
        self.coactivation: float | None = None  # of the muscles that oppose the call, where the drive listens to them
        self._meter = CoactivationMeter(info) if plan.warm_up_exercise.selective else None
        self._tension = TensionMeter(info, plan.profile.baseline) if plan.profile.detector else None
        self.recent = Recent(info)
        self.pause: Pause | None = None
        self.asked_again: tuple[Movement, ...] | None = None  # what the warm-up left unclear, once that is known
        self._sensors = SensorWatch()
        self._store = store
        self._recorder: Recorder | None = None
        self._unsaved: str | None = None
        self._logged = SessionEvent.RESUME
        self._day = date.today()
        self._ended = False
        self._cut_short: str | None = None
        self._result: Result | None = None
        if store is not None:
            try:
                self._recorder = Recorder(
                    store,
                    plan.patient_id,
                    origin,
                    plan.source,
                    info,
                    plan.prescribed_profile,
                    plan.adapt,
                    plan.prescription,
                    seed=plan.seed,
                    warm_up_s=plan.warm_up_s,
                )
            except InputError as refusal:
                self._unsaved = str(refusal)

    @property
    def over(self) -> bool:
        """The time is up, or the file has ended."""
        return self._ended or self.world.phase is Phase.FINISHED

    @property
    def playback(self) -> bool:
        return self.origin is Origin.FILE and self.arm is None

    @property
    def store_problem(self) -> str | None:
        """A sentence for as long as the drive is not being saved."""
        return self._recorder.problem if self._recorder else self._unsaved

    @property
    def hint(self) -> Movement | None:
        """The road's label for the samples now arriving. A played-back file never saw the road."""
        blind = self.playback and self.plan.adapt is not Adapt.ROAD
        return None if self.pause or blind else self.world.hint

    @property
    def leg(self) -> Leg | None:
        return self.world.leg(self._day) if isinstance(self.world, JourneyWorld) else None

    def finish(self) -> Result:
        """Stop decoding, and save the session and the adapted profile. A refusal is reported, never raised."""
        if self._result is None:
            with uninterrupted():
                self._result = self._conclude()
        return self._result

    def _conclude(self) -> Result:
        self._ended = True
        profile, world = self.plan.to_keep(self._stop_decoding()), self.world
        exercise = world.exercise
        # Every way out of a drive ends here, so an exception that is on its way out is in hand now.
        broken = self._cut_short is not None or sys.exception() is not None
        session, profile = self._save(profile, SessionState.INTERRUPTED if broken else SessionState.FINISHED)
        return Result(
            score=world.score,
            collisions=world.collisions,
            seconds=round(world.driven_s, 2),
            ended_early=world.phase is not Phase.FINISHED and world.left_s > SLACK_S,
            earned=exercise.earned,
            stars=exercise.stars,
            repetitions=exercise.repetitions,
            calls=len(exercise.answers),
            tries=world.tries,
            successes=world.successes,
            difficulty=world.difficulty,
            limit=exercise.limit.value if exercise.limit else None,
            warmed_up=world.warm_up_left_s < SLACK_S,
            leg=self.leg,
            stage=self.plan.journey.after(self.leg).stage,
            samples_learned=self.recent.samples_learned,
            profile=profile,
            session=session,
            problem=self._cut_short or self._unsaved,
        )

    @property
    @abstractmethod
    def _unclear(self) -> tuple[Movement, ...]: ...

    @abstractmethod
    def _stop_decoding(self) -> "Profile": ...

    def _take_in(self, chunk: Chunk, output: Output) -> None:
        self.recent.add(chunk, output)
        if self._meter:
            self._meter.add(chunk, warming_up=self.world.phase is Phase.WARM_UP)
        if self._tension:
            self._tension.add(chunk)
        if self._recorder:
            self._recorder.add(chunk, output)

    def _step(self, decision: Decision | None, held: Pause | None = None) -> list[WorldEvent]:
        """One step of the world, unless it is paused from outside or by the sensors."""
        world = self.world
        self._sensors.step(decision)
        self.pause = held or self._sensors.pause
        tries, successes, collisions = world.tries, world.successes, world.collisions
        answered = len(world.exercise.answers)
        if self._meter and decision:
            self.coactivation = self._meter.read(world.exercise.holding.movement, decision.excluded)
        warming_up = world.phase is Phase.WARM_UP
        if warming_up and self.asked_again is None and world.warm_up_left_s < 2 * STEP_S:
            self._ask_again()
        events = [] if self.pause else world.step(self._with_tension(decision), self.coactivation)
        if self.arm and self.autopilot:
            call = world.call
            intent = (
                Movement.REST if self.pause else self.autopilot.intent(call.movement if call else None, world.time_s)
            )
            self.arm.intend(intent, corrected_effort(self.arm.effort, call, decision))
        if recorder := self._recorder:
            if self.asked_again and warming_up and world.phase is Phase.DRIVING:
                recorder.event(SessionEvent.SET_OFF)
            for _ in range(world.collisions - collisions):
                recorder.event(SessionEvent.COLLISION)
            for answer in world.exercise.answers[answered:]:
                recorder.answer(answer)
                recorder.leg(self.leg)
            if WorldEvent.UNRELEASED in events:
                recorder.event(SessionEvent.UNRELEASED)
            if world.tries > tries:
                recorder.event(SessionEvent.SUCCESS if world.successes > successes else SessionEvent.MISS)
            unpaused = SessionEvent.REST if world.phase is Phase.RESTING else SessionEvent.RESUME
            state = SessionEvent.PAUSE if self.pause else unpaused
            if state is not self._logged:
                self._logged = state
                recorder.event(state)
            recorder.standing(round(world.driven_s, 2), world.score, world.difficulty)
        return events

    def _ask_again(self) -> None:
        """Once only: a patient who cannot make a movement today must still get to the road."""
        plan = self.plan
        only_a_yardstick = not (plan.warm_up or plan.prescription.selective)
        self.asked_again = () if plan.plain or only_a_yardstick else self._unclear
        if cues := second_try(self.asked_again, plan.warm_up_exercise, plan.profile.timing):
            self.world.extend_warm_up(cues, lengthen=plan.warm_up_only)
            if self._recorder:
                self._recorder.event(SessionEvent.ASKED_AGAIN)

    def _with_tension(self, decision: Decision | None) -> Decision | None:
        """An arm that is tense under other electrodes has not let go, whatever its one muscle does."""
        if self._tension and decision and decision.movement is Movement.REST and self._tension.tense(decision.excluded):
            return replace(decision, level=1.0)
        return decision

    def _end_if_unsaved(self) -> None:
        """With nobody at a screen to free some space, a drive must not go on for nothing."""
        if problem := self.store_problem:
            self._ended, self._cut_short = True, f"The drive ended early, since it could not be saved. {problem}"

    def _abandon(self, pause: Pause) -> None:
        advice = pause.message.partition(";")[0].rstrip(".")
        self._ended = True
        self._cut_short = f"The drive ended early, after a long pause. {advice}."

    def _save(self, profile: "Profile", state: SessionState) -> tuple[Session | None, "Profile"]:
        """Each is tried whether or not the other failed. The profile takes on the times that this drive showed."""
        session = None
        if profile.info.off is None:  # it is older than that record, or comes from a file
            profile = replace(profile, info=replace(profile.info, off=self.info.off))
        if self._store and self._recorder:
            try:
                session = self._recorder.finish(state)
                profile = replace(profile, timing=self._store.summary(session.id).timing)
            except InputError as refusal:
                self._unsaved = str(refusal)
        if self._store and self._recorder and self.plan.patient_id is not None:
            keep = self._store.profiles.set_aside if self.plan.aside else self._store.profiles.save
            try:
                keep(self.plan.patient_id, self.origin, profile)
            except InputError as refusal:
                self._unsaved = self._unsaved or str(refusal)
        return session, profile
