"""The whole application, on a clock that the test turns, with a board that can be plugged in."""

import random
import time
import webbrowser
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pygame

from devices import catalog
from devices.hardware import port, rig
from devices.simulator.forearm import Forearm, Rig
from game import seeker
from game.app import App
from game.flows import at_home
from game.flows.home import home_screen
from game.screens import devices, goniometer
from game.ui import files
from game.ui.dialogs import Waiting
from hmi.movements import Movement
from hmi.signal import Origin
from tests.game.driving.booth import Cranked

BOARD = catalog.Found("serial:COM7", "Arduino Uno", "Serial port COM7")


class Clinic:
    def __init__(self, monkeypatch, user, size=(1024, 600), **preferences):
        random.seed(0)  # the application draws its roads and simulated sittings from here
        self.source = self.arm = self.stick = None
        self.plugged_in, self.pages_opened = [], []
        monkeypatch.setattr(port.list_ports, "comports", list)
        monkeypatch.setattr(rig, "PREVIEW_S", 0.0)
        monkeypatch.setattr(catalog, "_device", self._board)
        monkeypatch.setattr(webbrowser, "open", self._browse)
        for screen in (devices, goniometer, seeker):
            monkeypatch.setattr(screen, "discover", lambda network=False: list(self.plugged_in))
        for module in (files, at_home):
            monkeypatch.setattr(module, "memory_stick", lambda: self.stick)
        self.app = App(size, pace=self._crank)
        self.app.services.preferences.change(**preferences)
        self.user = user(self.app)
        self.sees = self.user.sees
        self.app.nav.push(home_screen(self.app.services))
        self.app.frame(0)

    def plug_in(self, channels=4):
        """A board with a patient in it, who does what the screen asks."""
        self.arm = Forearm(2, Rig(channels))
        self.plugged_in.append(BOARD)

    def press(self, *names):
        for name in names:
            self.user.press(name)
            self.settle()

    def write(self, text):
        """In place of whatever the keyboard screen holds."""
        self.press("Clear")
        self.user.type(text)
        self.press("Done")

    def settle(self):
        """Sit through any progress card."""
        while self.app.nav.screens and isinstance(self.app.nav.screen, Waiting):
            self.app.nav.screen.job.wait()
            self.app.frame(0)
        self.app.frame(0)

    def wait_for(self, words, seconds=200, step_s=0.25):
        for _ in range(round(seconds / step_s)):
            if self.sees(words):
                return
            self.tick(step_s)
        raise AssertionError(f"{words!r} never came; the screen says {self.user.reading()}")

    def tick(self, seconds):
        screen = self.app.nav.screen
        if self.arm:
            cue = getattr(screen, "sitting", None) and screen.sitting.cue
            self.arm.intend(cue.movement if cue else Movement.REST)
        session = getattr(screen, "drive", None) or getattr(screen, "test", None)
        if self.source:
            samples = round(seconds * self.source.tape.info.rate_hz)
            wanted = session.recent.samples + samples if session else None
            self.source.due.put(samples)
            deadline = time.monotonic() + 2  # a file may have ended
            while session.recent.samples < wanted if session else not self.source.delivered:
                if time.monotonic() > deadline:
                    break
                time.sleep(0.0002)
        time.sleep(0.001)  # a job or a stream gets its turn
        self.app.frame(seconds)
        if self.app.nav.screens and isinstance(self.app.nav.screen, Waiting):
            self.settle()

    def play(self, seconds):
        for _ in range(round(seconds / 0.1)):
            self.tick(0.1)

    def close(self):
        self.app.close()
        pygame.event.clear()

    def _crank(self, tape):
        self.source = Cranked(tape)
        return self.source

    def _board(self, setup):
        source = self._crank(self.arm)
        source.origin = Origin.DEVICE
        return source

    def _browse(self, address):
        self.pages_opened.append(Path(url2pathname(urlparse(address).path)).read_text(encoding="utf-8"))
        return True
