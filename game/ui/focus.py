"""Which control has the keyboard, and what keys and clicks do to the controls of the last frame."""

from collections.abc import Callable
from dataclasses import dataclass

import pygame

from game.ui.box import Box, Point

Action = Callable[[], object]
BACK = "Back"  # the control that leaves a screen, and so is the last to be given the focus

_DIRECTIONS = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}
_PRESS = (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_SPACE)


@dataclass(frozen=True)
class Control:
    name: str  # unique on its screen, and the same from frame to frame
    box: Box
    press: Action
    step: Callable[[int], object] | None = None  # takes the left and right keys, as -1 and 1
    preferred: bool = False  # has the focus until the user moves it
    mouse_only: bool = False  # repeats what a key already does, so the focus passes it by


class Focus:
    """Keeps which control has the keyboard, and presses it."""

    def __init__(self) -> None:
        self.controls: list[Control] = []
        self.name: str | None = None
        self.pointer: Point | None = None
        self._chosen = False
        self._held: str | None = None

    @property
    def current(self) -> Control | None:
        return next((control for control in self.controls if control.name == self.name), None)

    def offer(self, controls: list[Control]) -> None:
        """Take over the controls that a frame drew."""
        self.controls = controls
        if not (self._chosen and self.current):
            stops = sorted(self._stops(), key=lambda control: (not control.preferred, control.name == BACK))
            self.name, self._chosen = stops[0].name if stops else None, False

    def move_to(self, name: str) -> None:
        self.name, self._chosen = name, True

    def reset(self) -> None:
        """Go back to the preferred control."""
        self._chosen = False

    def key(self, key: int) -> None:
        current = self.current
        if current is None:
            return
        if key in _PRESS:
            current.press()
        elif key == pygame.K_TAB:
            stops = self._stops()
            self.move_to(stops[(stops.index(current) + 1) % len(stops)].name)
        elif current.step and key in (pygame.K_LEFT, pygame.K_RIGHT):
            self.move_to(current.name)
            current.step(_DIRECTIONS[key][0])
        elif key in _DIRECTIONS:
            reachable = [(_distance(current.box, other.box, *_DIRECTIONS[key]), other.name) for other in self._stops()]
            if ahead := [(distance, name) for distance, name in reachable if distance is not None]:
                self.move_to(min(ahead, key=lambda pair: pair[0])[1])

    def mouse_down(self, point: Point) -> None:
        control = self._under(point)
        self._held = control.name if control else None

    def mouse_up(self, point: Point) -> None:
        """A press counts on release, so that an unsteady hand can slide off a button that it did not mean."""
        control, held, self._held = self._under(point), self._held, None
        if control and control.name == held:
            if not control.mouse_only:
                self.move_to(control.name)
            control.press()

    def _under(self, point: Point) -> Control | None:
        return next((control for control in reversed(self.controls) if control.box.contains(point)), None)

    def _stops(self) -> list[Control]:
        return [control for control in self.controls if not control.mouse_only]


def _distance(here: Box, there: Box, across: int, down: int) -> float | None:
    """How far a control is in a direction, with straying sideways counted dear; None if it does not lie that way."""
    gap_x = max(there.x - here.right, here.x - there.right)
    gap_y = max(there.y - here.bottom, here.y - there.bottom)
    off_x, off_y = there.centre[0] - here.centre[0], there.centre[1] - here.centre[1]
    along, aside, off = (gap_x, gap_y, off_y) if across else (gap_y, gap_x, off_x)
    if along < -1 or off_x * across + off_y * down <= 0:
        return None
    return along + (1000 + 2 * aside if aside >= 0 else 0) * (1 if across else 0.05) + abs(off) / 100
