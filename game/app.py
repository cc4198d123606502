"""The window and its loop."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

import pygame

from clinic.disk.kinds import Kind
from clinic.disk.outputs import written
from clinic.store import Store
from devices.paced import Paced
from devices.stream import Stream
from game.art.sprites import sprite
from game.connection import Pace
from game.flows import restoring
from game.flows.home import home_screen
from game.flows.services import Services
from game.language import N_
from game.rules.autopilot import Driver
from game.screens.home import HomeScreen
from game.session.logbook import Logbook
from game.session.plan import Plan
from game.ui.canvas import Canvas
from game.ui.focus import Focus
from game.ui.navigator import Navigator
from game.ui.screen import Screen, Underneath
from game.ui.window import open_window
from hmi.errors import DamageError, InputError

if TYPE_CHECKING:
    from game.session.drive import Result

FRAME_S = 1 / 60
FAILED = N_("That did not work")


class App:
    """The window: it gives the top screen its events, its time and a canvas.

    `frame` is one turn of the loop and takes its time as an argument, so a test can run it at any speed.
    """

    def __init__(self, size: tuple[int, int] | None = None, pace: Pace = Paced) -> None:
        self.window = open_window(size)
        self.window.set_icon(sprite("star", 64))
        self.nav = Navigator(self.window.get_surface)
        self.services = Services(self.nav, pace)
        self._preferences = self.services.preferences
        self._full_screen = False
        self._follow_full_screen()
        self.canvas = Canvas(self.surface, self._preferences.current, Focus())  # the last frame
        self._drawn: Screen | None = None

    @property
    def surface(self) -> pygame.Surface:
        return self.window.get_surface()

    def run(self) -> None:
        last = due = time.perf_counter()
        try:
            while self.nav.screens:
                due = max(due + FRAME_S, last)  # on a fixed beat, because every sleep overruns a little
                time.sleep(max(0.0, due - time.perf_counter()))
                now = time.perf_counter()
                self.frame(now - last)
                last = now
        finally:
            self.close()

    def frame(self, elapsed_s: float) -> None:
        nav = self.nav
        for event in pygame.event.get():
            if nav.screens:
                with self._mistakes_shown():
                    self._handle(event)
            if nav.screens and event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONUP):
                self._draw()  # the next event must meet the controls as this one left them
        if nav.screens:
            with self._mistakes_shown():
                nav.screen.update(elapsed_s)
        if nav.screens and nav.screen.shows_records and nav.screen is self._drawn:
            restoring.tell_of_warnings(self.services)
        if nav.screens:
            self._draw()
            self.window.flip()

    def close(self) -> None:
        with ExitStack() as closing:
            closing.callback(self.window.destroy)
            closing.callback(self.services.close)
            self.nav.quit()

    def _handle(self, event: pygame.Event) -> None:
        screen = self.nav.screen
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.nav.quit()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
            self._preferences.change(full_screen=not self._preferences.current.full_screen)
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
        self._follow_full_screen()
        screen = self._drawn = self.nav.screen
        preferences = self._preferences.current if screen.for_patient else self._preferences.own
        self.canvas = Canvas(self.surface, preferences, screen.focus, for_patient=screen.for_patient)
        screen.draw(self.canvas)
        screen.focus.offer(self.canvas.controls)

    def _follow_full_screen(self) -> None:
        wanted = self._preferences.current.full_screen
        if wanted and not self._full_screen:
            self.window.set_fullscreen(desktop=True)
        elif self._full_screen and not wanted:
            self.window.set_windowed()
        self._full_screen = wanted

    @contextmanager
    def _mistakes_shown(self) -> Iterator[None]:
        try:
            yield
        except InputError as mistake:
            if not self.nav.screens:
                raise
            # A window that `myodrive play` opened has no home screen, and its store is not the window's to replace.
            if isinstance(mistake, DamageError) and isinstance(self.nav.screens[0], HomeScreen):
                restoring.offer(self.services, FAILED, str(mistake))
            else:
                self.nav.tell(FAILED, str(mistake))


def open_home() -> None:
    """Run the whole application until its window closes."""
    app = App()
    app.nav.push(home_screen(app.services))
    app.frame(0.0)
    _ = app.services.compiled  # only now, so that it does not hold up the first frame
    app.run()


def open_drive(
    plan: Plan,
    stream: Stream,
    store: Store | None = None,
    *,
    autopilot: Driver | None = None,
    screenshot: Path | None = None,
    linger: bool = False,
    logbook: Logbook | None = None,
) -> "Result":
    """A window with one drive in it. With `linger` it waits on the results; otherwise it closes when the drive ends.

    The decoder must be compiled already. The stream and the store are the caller's, and are left open.
    """
    from game.flows.driving import Driving  # brings numba, which the home screen cannot wait for

    app = App()
    patient = store.patient(plan.patient_id) if store and plan.patient_id is not None else None
    app.services.lent_store = store
    driving, frames = Driving(app.services, stream, store, patient, autopilot, logbook), []

    def keep_frame() -> None:
        frames.append(app.surface.copy())

    def end(result: "Result") -> None:
        keep_frame()
        if linger:
            driving.show_results(screen, result)
        else:
            app.nav.pop()

    # It keeps the frame of a window that is closed early.
    app.nav.push(Underneath(app.nav.pop, keep_frame, patient.id if patient else None))
    screen = driving.drive_screen(plan, then=end)
    app.nav.push(screen)
    app.run()
    if screenshot:
        _save_picture(frames[0], screenshot)
    return screen.drive.finish()


def _save_picture(picture: pygame.Surface, path: Path) -> None:
    png = BytesIO()
    pygame.image.save(picture, png, "png")
    with written(path, Kind.SCREENSHOT) as draft:
        draft.write_bytes(png.getvalue())
