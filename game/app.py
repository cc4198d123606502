"""The window, the stack of screens, and what the screens share."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pygame

from clinic.records.patients import Patient, Side
from clinic.store import Store
from clinic.store.database import home
from devices.paced import Paced
from devices.stream import Stream
from game.art.sprites import sprite
from game.connection import Connection, Pace
from game.flows.exports import forget_shown_reports
from game.preferences import Preferences
from game.rules.autopilot import Autopilot
from game.screens.home import HomeScreen
from game.session.plan import Plan
from game.sound import Chime, Speaker
from game.ui.canvas import Canvas
from game.ui.dialogs import Dialog, Waiting
from game.ui.focus import Action, Focus
from game.ui.job import Job
from game.ui.screen import Screen, Underneath
from game.ui.widgets import Button
from game.ui.window import open_window
from hmi.errors import InputError

if TYPE_CHECKING:
    from game.session.drive import Result

T = TypeVar("T")

FRAME_S = 1 / 60
PREFERENCES_FILE = "preferences.json"


class App:
    """`frame` is one turn of the loop and takes its time as an argument, so a test can run it at any speed."""

    def __init__(self, size: tuple[int, int] | None = None, pace: Pace = Paced) -> None:
        self.window = open_window(size)
        self.window.set_icon(sprite("star", 64))
        self.pace = pace
        self.preferences = Preferences.load(home() / PREFERENCES_FILE)
        if self.preferences.full_screen:
            self.window.set_fullscreen(desktop=True)
        self.screens: list[Screen] = []
        self.patient: Patient | None = None
        self.connection: Connection | None = None
        self.folder: Path | None = None  # where the file picker last was
        self._store: Store | None = None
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
        """Which hand to picture. The default steering suits a left one, so that is shown unless a right is stated."""
        return self.patient is None or self.patient.side is not Side.RIGHT

    @property
    def store(self) -> Store:
        """Opened and claimed on first use, so that a refusal can be put right and tried again."""
        if self._store is None:
            with ExitStack() as opened:
                store = opened.enter_context(Store())
                store.claim()
                opened.pop_all()
            forget_shown_reports(store)  # any that a crash left behind
            self._store = store
        return self._store

    @property
    def has_store(self) -> bool:
        return self._store is not None

    @cached_property
    def warm(self) -> Job[None]:
        """Loads the decoder. Other jobs wait for it before they import much, since two threads importing can clash."""
        return Job(_precompile)

    @cached_property
    def speaker(self) -> Speaker:
        return Speaker()

    def chime(self, chime: Chime) -> None:
        self.speaker.play(chime, muted=self.preferences.muted)

    def prefer(self, **changes: Any) -> None:
        before, self.preferences = self.preferences, replace(self.preferences, **changes)
        if self.preferences.full_screen and not before.full_screen:
            self.window.set_fullscreen(desktop=True)
        elif before.full_screen and not self.preferences.full_screen:
            self.window.set_windowed()
        with suppress(OSError):  # it still holds until the window closes, and the store reports a bad folder
            self.preferences.save(home() / PREFERENCES_FILE)

    def disconnect(self) -> None:
        if self.connection:
            self.connection.stream.stop()
        self.connection = None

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

    def ask(
        self, title: str, message: str, answers: Mapping[str, Action], no: str = "Cancel", default: str | None = None
    ) -> None:
        """Offer some answers, and `no`, which does nothing and has the focus unless there is a `default`."""

        def answer(label: str) -> None:
            self.pop()
            if label in answers:
                answers[label]()

        labels = [no, *answers] if default else [*answers, no]
        buttons = [Button(label, partial(answer, label), primary=label == (default or no)) for label in labels]
        self.push(Dialog(self, title, message, *buttons))

    def confirm(self, title: str, message: str, yes: str, action: Action, no: str = "Cancel") -> None:
        """Ask before something that cannot be undone. The focus starts on the harmless answer."""
        self.ask(title, message, {yes: action}, no)

    def leave(self, *, unsaved: bool, save: Action) -> None:
        """Leave a form without losing changes by accident."""
        if unsaved:
            answers = {"Discard": self.pop, "Save": save}
            self.ask("Save the changes?", "They have not been saved yet.", answers, "Keep editing", default="Save")
        else:
            self.pop()

    def work(self, title: str, task: Callable[[], T], then: Callable[[T], object], message: str = "") -> None:
        """Run `task` on a thread behind a progress card, then `then` here. An `InputError` is shown instead."""
        self.push(Waiting(self, title, message, Job(task), then))

    def run(self) -> None:
        last = due = time.perf_counter()
        try:
            while self.screens:
                due = max(due + FRAME_S, last)  # on a fixed beat, because every sleep overruns a little
                time.sleep(max(0.0, due - time.perf_counter()))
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
        with ExitStack() as closing:
            closing.callback(self.window.destroy)
            if self._store:
                closing.callback(self._store.close)
                closing.callback(forget_shown_reports, self._store)
            closing.callback(self.disconnect)
            self.quit()

    def quit(self) -> None:
        while self.screens:
            self.screens.pop().close()

    def _enter(self) -> None:
        try:
            if self.screens:
                self.screen.enter()
        except InputError:
            if len(self.screens) > 1:  # or dismissing the message would enter it again, for ever
                self.screens.pop().close()
            raise

    def _handle(self, event: pygame.Event) -> None:
        screen = self.screen
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.quit()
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


def open_home() -> None:
    """Run the whole application until its window closes."""
    app = App()
    app.push(HomeScreen(app))
    app.frame(0.0)
    _ = app.warm  # only now, so that it does not hold up the first frame
    app.run()


def open_drive(
    plan: Plan,
    stream: Stream,
    store: Store | None = None,
    *,
    autopilot: Autopilot | None = None,
    screenshot: Path | None = None,
    linger: bool = False,
) -> "Result":
    """A window with one drive in it. With `linger` it waits on the results; otherwise it closes when the drive ends.

    The decoder must be warm already. The stream and the store are the caller's, and are left open.
    """
    from game.screens.drive import DriveScreen  # brings numba, which the home screen cannot wait for
    from game.screens.results import ResultsScreen

    app = App()
    app.patient = store.patient(plan.patient_id) if store and plan.patient_id is not None else None
    frames: list[pygame.Surface] = []

    def end(result: "Result") -> None:
        frames.append(app.surface.copy())
        if linger:
            app.swap(ResultsScreen(app, result, screen.bests, store))
        else:
            app.pop()

    screen = DriveScreen(app, plan, stream, store, autopilot=autopilot, then=end)
    app.push(Underneath(app, lambda: frames.append(app.surface.copy())))  # for a window that is closed early
    app.push(screen)
    app.run()
    if screenshot:
        _save_picture(frames[0], screenshot)
    return screen.drive.finish()


def _save_picture(picture: pygame.Surface, path: Path) -> None:
    try:
        with path.open("wb") as file:
            pygame.image.save(picture, file, "png")
    except (OSError, pygame.error):
        raise InputError(f"The screenshot cannot be written to {path}; choose another place for it.") from None


def _precompile() -> None:
    from hmi.decoding.precompile import precompile  # brings numba, which the home screen cannot wait for

    precompile()
