"""The target-reaching test in real time. The decoder does not adapt, so that the test measures the patient."""

from dataclasses import replace

from clinic.records.reach import ReachResult
from devices.stream import Stream
from game.rules.autopilot import Driver
from game.rules.reach import Point, Reach, Stage
from game.session.pauses import Pause, SensorWatch, doubt
from game.session.plan import Plan
from game.session.realtime import RealtimeDecoding, arm_of
from game.session.recent import Recent
from hmi.decision import Decision
from hmi.modes import Adapt
from hmi.movements import Movement

FORESIGHT_S = 0.5  # the autopilot has learned how long its arm and the decoder take


class LiveReach:
    """A reach test that keeps pace with a stream.

    It has the same verbs as `LiveDrive`. The result is the caller's to keep, with `Store.save_reach_test`.
    """

    def __init__(self, plan: Plan, stream: Stream, *, autopilot: Driver | None = None) -> None:
        self.info = stream.wait_ready()
        plan.profile.check(self.info, plan.source)
        self.plan, self.origin, self.arm = plan, stream.origin, arm_of(stream)
        self.autopilot = autopilot if self.arm else None
        self.reach = Reach(plan.prescription.commands)
        self.recent = Recent(self.info)
        self.decision: Decision | None = None
        self._sensors = SensorWatch()
        self._stopped = False
        self._decoding = RealtimeDecoding(replace(plan, adapt=Adapt.OFF), stream, self.recent.add)
        self._decoding.start()

    @property
    def over(self) -> bool:
        return self._stopped or self.reach.stage is Stage.FINISHED or self._decoding.ended

    @property
    def pause(self) -> Pause | None:
        return self._decoding.pause or self._sensors.pause

    @property
    def cursor(self) -> Point:
        return self.reach.cursor if self.pause else self.reach.cursor_at(self._decoding.share)

    @property
    def doubt(self) -> str | None:
        return doubt(self.decision)

    def hold(self) -> None:
        self._decoding.hold()

    def resume(self) -> None:
        self._decoding.resume()

    def update(self, elapsed_s: float) -> None:
        self.decision = self._decoding.worker.fresh()
        for _ in range(0 if self.over else self._decoding.steps(elapsed_s, watched=not self.autopilot)):
            self._sensors.step(self.decision)
            if not self.pause:
                self.reach.step(self.decision)
        if self.arm and self.autopilot:
            intent = self.autopilot.intent(self.reach.sensible(FORESIGHT_S), self.reach.time_s)
            self.arm.intend(Movement.REST if self.pause else intent)

    def finish(self) -> ReachResult | None:
        """None for a test that was left early, which would not compare with whole ones."""
        if not self._stopped:
            self._stopped = True
            self._decoding.stop()
        return self.reach.result() if self.reach.stage is Stage.FINISHED else None
