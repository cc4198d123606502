"""The window, the stack of screens, and what the screens share."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import pygame

from clinic.patients import Patient, Side
from game.preferences import Preferences
from game.sound import Chime, Speaker
from game.ui.canvas import Canvas
from game.ui.dialogs import Dialog, Waiting
from game.ui.focus import Action, Focus
from game.ui.job import Job
from game.ui.screen import Screen
from game.ui.widgets import Button
from game.ui.window import open_window
from hmi.errors import InputError

T = TypeVar("T")

FRAME_S = 1 / 60


class App:
    """`frame` is one turn of the loop and takes its time as an argument, so a test can run it at any speed."""

    def __init__(self, size: tuple[int, int] | None = None) -> None:
        self.window = open_window(size)
        self.preferences = Preferences()
        self.screens: list[Screen] = []
        self.patient: Patient | None = None
        self.canvas = Canvas(self.surface, self.preferences, Focus())  # the last frame
        self._drawn: Screen | None = None

    @property
    def surface(self) -> pygame.Surface:
        return self.window.get_surface()

    @property
    def screen(self) -> Screen:
        return self.screens[-1]

    @property
    def left_arm(self) -> bool:
        return self.patient is not None and self.patient.side is Side.LEFT

    @cached_property
    def speaker(self) -> Speaker:
        return Speaker()

    def chime(self, chime: Chime) -> None:
        self.speaker.play(chime, muted=self.preferences.muted)

    def prefer(self, **changes: Any) -> None:
        self.preferences = replace(self.preferences, **changes)

    def push(self, screen: Screen) -> None:
        self.screens.append(screen)
        self._enter()

    def pop(self) -> None:
        """Back to the screen below. Leaving the last one ends the program."""
        try:
            self.screens.pop().close()
        finally:
            self._enter()

    def swap(self, screen: Screen) -> None:
        """Put a screen in the place of the top one."""
        self.screens.pop().close()
        self.push(screen)

    def tell(self, title: str, message: str) -> None:
        self.push(Dialog(self, title, message, Button("OK", self.pop, primary=True)))

    def confirm(self, title: str, message: str, yes: str, action: Action, no: str = "Cancel") -> None:
        """Ask before something that cannot be undone. The focus starts on the harmless answer."""

        def go_ahead() -> None:
            self.pop()
            action()

        self.push(Dialog(self, title, message, Button(yes, go_ahead), Button(no, self.pop, primary=True)))

    def work(self, title: str, task: Callable[[], T], then: Callable[[T], object], message: str = "") -> None:
        """Run `task` on a thread behind a progress card, then `then` here. An `InputError` is shown instead."""
        self.push(Waiting(self, title, message, Job(task), then))

    def screenshot(self, path: Path) -> None:
        try:
            with path.open("wb") as file:
                pygame.image.save(self.surface, file, "png")
        except (OSError, pygame.error):
            raise InputError(f"The screenshot cannot be written to {path}; choose another place for it.") from None

    def run(self) -> None:
        last = time.perf_counter()
        try:
            while self.screens:
                time.sleep(max(0.0, last + FRAME_S - time.perf_counter()))
                now = time.perf_counter()
                self.frame(now - last)
                last = now
        finally:
            self.close()

    def frame(self, elapsed_s: float) -> None:
        for event in pygame.event.get():
            if self.screens:
                with self._mistakes_shown():
                    self._handle(event)
            if self.screens and event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONUP):
                self._draw()  # the next event must meet the controls as this one left them
        if self.screens:
            with self._mistakes_shown():
                self.screen.update(elapsed_s)
        if self.screens:
            self._draw()
            self.window.flip()

    def close(self) -> None:
        self._quit()
        self.window.destroy()

    def _quit(self) -> None:
        while self.screens:
            self.screens.pop().close()

    def _enter(self) -> None:
        if self.screens:
            self.screen.enter()

    def _handle(self, event: pygame.Event) -> None:
        screen = self.screen
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self._quit()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
            self.prefer(full_screen=not self.preferences.full_screen)
        elif screen is not self._drawn or screen.handle(event):
            return
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            screen.back()
        elif event.type == pygame.KEYDOWN:
            screen.focus.key(event.key)
        elif event.type == pygame.MOUSEMOTION:
            screen.focus.pointer = self._point(event.pos)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            screen.focus.mouse_down(self._point(event.pos))
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            screen.focus.mouse_up(self._point(event.pos))

    def _point(self, position: tuple[int, int]) -> tuple[float, float]:
        # On a dense display the mouse moves in the window's points, which are coarser than its pixels.
        units = self.canvas.box.width / self.window.size[0]
        return position[0] * units, position[1] * units

    def _draw(self) -> None:
        screen = self._drawn = self.screen
        self.canvas = Canvas(self.surface, self.preferences, screen.focus)
        screen.draw(self.canvas)
        screen.focus.offer(self.canvas.controls)

    @contextmanager
    def _mistakes_shown(self) -> Iterator[None]:
        try:
            yield
        except InputError as mistake:
            if not self.screens:
                raise
            self.tell("That did not work", str(mistake))
