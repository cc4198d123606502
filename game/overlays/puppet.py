"""Working a simulated arm: arrows for what it intends, number keys for its troubles, and buttons for all of them."""

from collections.abc import Mapping
from functools import partial
from typing import Protocol

import pygame

from devices.simulator.arm import ELECTRODE_TROUBLES, Arm
from game.overlays.parts import card
from game.rules.autopilot import Autopilot, Driver
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.theme import Style
from game.ui.widgets import face
from hmi.movements import Command, Commands, Movement

ARROWS = {pygame.K_UP: "Up", pygame.K_DOWN: "Down", pygame.K_LEFT: "Left", pygame.K_RIGHT: "Right"}
_NATURAL = {
    Command.FORWARD: pygame.K_UP,
    Command.BACKWARD: pygame.K_DOWN,
    Command.LEFT: pygame.K_LEFT,
    Command.RIGHT: pygame.K_RIGHT,
    Command.STOP: pygame.K_DOWN,
}


class Piloted(Protocol):
    autopilot: Driver | None


def arrows_for(commands: Commands) -> dict[int, Movement]:
    """Each movement on the arrow that matches its command, or on a free one where that is taken."""
    arrows: dict[int, Movement] = {}
    for command, key in _NATURAL.items():
        if movement := next((move for move, gives in commands.items() if gives is command), None):
            arrows.setdefault(key, movement)
    spare = [movement for movement in commands if movement not in arrows.values()]
    return arrows | dict(zip([key for key in ARROWS if key not in arrows], spare, strict=False))


class Puppet:
    """Lets the keys and the mouse work a simulated arm.

    It sets only what the arm means to do. The car obeys what the decoder makes of the signal.
    """

    def __init__(self, arm: Arm, arrows: Mapping[int, Movement], session: Piloted, seed: int) -> None:
        self._arm, self._arrows, self._session = arm, arrows, session
        self._autopilot = session.autopilot or Autopilot(list(arrows.values()), seed)
        self._held: list[int] = []  # in the order pressed; the latest counts

    def key_for(self, movement: Movement) -> str:
        if self._session.autopilot:
            return "Autopilot is on"
        names = (ARROWS[key] for key, moves in self._arrows.items() if moves is movement)
        return next((f"Hold the {name} arrow" for name in names), "Let go of the arrows")

    def handle(self, event: pygame.Event, *, steering: bool) -> bool:
        """When not `steering`, the arrows are left for a menu."""
        if event.type == pygame.KEYUP and event.key in self._held:
            self._hold([key for key in self._held if key != event.key])
        elif event.type != pygame.KEYDOWN:
            return False
        elif event.key in ARROWS and steering:
            if event.key in self._arrows:
                self._hold([*self._held, event.key])
        elif event.key == pygame.K_a:
            self._switch_autopilot()
        elif 0 <= (place := event.key - pygame.K_1) < len(self._arm.troubles):
            self._arm.toggle(self._arm.troubles[place])
        else:
            return False
        return True

    def let_go(self) -> None:
        self._held = []
        self._arm.intend(Movement.REST)

    def draw(self, canvas: Canvas, box: Box, faults: list[str]) -> None:
        """The help, in which every line is also a button. It hides the trust lights, so it repeats their `faults`."""
        arm = self._arm
        rest = canvas.paragraph("The simulated arm", card(canvas, box), Style.STRONG, gap=2)
        advice = "Hold an arrow key, or click one here. The car obeys only the signal."
        lines, rest = rest.cut_top(2 * canvas.line_height(Style.SMALL), 8)
        if faults:
            canvas.text(". ".join(faults), lines, Style.LABEL, canvas.palette.accent, elide=True)
        else:
            canvas.text(advice, lines, Style.SMALL, canvas.palette.muted)
        pad, rest = rest.cut_top(44, 10)
        self.draw_pad(canvas, pad, per_row=4)
        rows = rest.rows(len(arm.troubles) + 1, 4, height=min(44, (rest.height + 4) / (len(arm.troubles) + 1) - 4))
        _switch(canvas, rows[0], "A", "Autopilot", self._session.autopilot is not None, self._switch_autopilot)
        for number, (trouble, row) in enumerate(zip(arm.troubles, rows[1:], strict=True), 1):
            words = trouble.words + (f" ({arm.channel(trouble) + 1})" if trouble in ELECTRODE_TROUBLES else "")
            _switch(canvas, row, str(number), words, trouble in arm.active, partial(arm.toggle, trouble))

    def draw_pad(self, canvas: Canvas, box: Box, per_row: int) -> None:
        """The arrows for a mouse. A click holds one down until the next click."""
        places = [place for row in box.rows(len(ARROWS) // per_row, 6) for place in row.columns(per_row, 6)]
        for (key, name), place in zip(ARROWS.items(), places, strict=True):
            held = self._held[-1:] == [key]
            latch = partial(self._hold, [] if held else [key]) if key in self._arrows else None
            ink = face(canvas, place, name, latch, primary=held, mouse_only=True)
            canvas.text(name, place, Style.LABEL, ink, align="centre")

    def _hold(self, keys: list[int]) -> None:
        self._held, self._session.autopilot = keys, None
        self._arm.intend(self._arrows[keys[-1]] if keys else Movement.REST)

    def _switch_autopilot(self) -> None:
        self._session.autopilot = None if self._session.autopilot else self._autopilot
        self.let_go()


def _switch(canvas: Canvas, box: Box, key: str, words: str, on: bool, action: Action) -> None:
    ink = face(canvas, box, words, action, primary=on, mouse_only=True)
    cap, rest = box.inset(8, 0).cut_left(26, 8)
    canvas.outline(cap.middle(26, 26), ink, 1.5, 6)
    canvas.text(key, cap, Style.LABEL, ink, align="centre")
    state, rest = rest.cut_right(canvas.text_width("On", Style.LABEL) + 4, 4)
    canvas.text(words, rest, Style.SMALL, ink)
    canvas.text("On" if on else "", state, Style.LABEL, ink)
