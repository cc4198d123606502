"""A window and a simulated arm whose clock the test turns, so that a drive takes no longer than its arithmetic."""

import queue
import time
from functools import cache, partial

import pygame

from clinic.records.prescription import Prescription
from devices.paced import Paced
from devices.simulator.forearm import Forearm, Rig
from devices.stream import Stream
from game.app import App
from game.flows.driving import Driving
from game.rules.autopilot import Autopilot
from game.session.plan import Plan
from game.session.planning import make_profile
from game.ui.screen import Screen
from hmi.calibration import calibrate
from hmi.decoding.precompile import precompile
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS
from tests.game.user import KeyboardUser, MouseUser

TICK_S = 0.1


@cache
def profile(channels):
    precompile()
    return calibrate(Forearm(1, Rig(channels)).calibration())


class Cranked(Paced):
    """Sends samples only when it is told to."""

    def __init__(self, tape):
        super().__init__(tape)
        self.due = queue.Queue()
        self.unplugged = self._in_hand = False

    @property
    def delivered(self):
        """The stream has come back for more, so it has passed on all that was due."""
        return not self.due.unfinished_tasks

    def open(self):
        if self.unplugged:
            raise OSError
        return super().open()

    def read(self):
        if self._in_hand:
            self._in_hand = False
            self.due.task_done()
        if self.unplugged:
            raise OSError
        try:
            samples, self._in_hand = self.due.get(timeout=0.01), True
        except queue.Empty:
            samples = 0
        return self.tape.take(samples)


class Floor(Screen):
    def draw(self, canvas):
        canvas.text("The screen below", canvas.box)


class Booth:
    def __init__(self, size=(1024, 600), channels=4, **preferences):
        self.app = App(size)
        self.app.services.preferences.change(**preferences)
        self.app.nav.push(Floor(self.app.nav.pop))
        self.keys, self.mouse = KeyboardUser(self.app), MouseUser(self.app)
        self.sees = self.keys.sees
        self.arm = Forearm(1, Rig(channels))
        self.source = Cranked(self.arm)
        self.stream = Stream(self.source, silence_s=600)
        self.stream.start()

    def plan(self, patient_id=None, warm_up=False, adapt=Adapt.OFF, **prescription):
        taught = profile(self.arm.info.channels)
        return Plan(taught, Prescription(**prescription), adapt, 1, patient_id=patient_id, warm_up=warm_up)

    def show(self, screen):
        self.app.nav.push(screen)
        self.app.frame(0)
        return screen

    def driving(self, autopilot=False, patient=None):
        pilot = Autopilot(MOVEMENTS, 1) if autopilot else None
        return Driving(self.app.services, self.stream, self.app.services.store, patient, pilot)

    def drive(self, autopilot=False, **plan):
        return self.show(self.driving(autopilot).drive_screen(self.plan(**plan)))

    def calibrate(self, prescription, then=print, *, short=False, patient=None):
        learn = partial(make_profile, prescription=prescription)
        return self.show(self.driving(patient=patient).calibration_screen(prescription, learn, then, short=short))

    def reach(self, plan, autopilot=False):
        return self.show(self.driving(autopilot).reach_screen(plan))

    def hold(self, key, down=True):
        self.keys.send(pygame.KEYDOWN if down else pygame.KEYUP, key=key)

    def play(self, seconds, until=None):
        """Let time pass. With `until`, stop as soon as it holds, and fail if it never does."""
        for _ in range(round(seconds / TICK_S)):
            self._tick()
            if until and until():
                break
        self.app.frame(0)
        assert until is None or until(), f"still waiting at {self.keys.reading()}"

    def close(self):
        self.app.close()
        self.stream.stop()
        pygame.event.clear()

    def _tick(self):
        """It does not draw, which is most of a frame's cost."""
        screen, samples = self.app.nav.screen, round(TICK_S * self.arm.info.rate_hz)
        session = getattr(screen, "drive", None) or getattr(screen, "test", None)
        wanted = session.recent.samples + samples if session else None
        self.source.due.put(samples)
        deadline = time.monotonic() + 20
        while session.recent.samples < wanted if session and not session.over else not self.source.delivered:
            assert time.monotonic() < deadline, f"the samples never arrived: {self.stream.problem}"
            time.sleep(0.0002)
        screen.update(TICK_S)
