"""Working a simulated arm: arrows for what it intends, number keys for its troubles, and buttons for all of them."""

from collections.abc import Mapping
from functools import partial
from typing import Protocol

import pygame

from devices.simulator.arm import ELECTRODE_TROUBLES, Arm
from devices.simulator.troubles import Trouble
from game.language import N_, _
from game.overlays.parts import card
from game.rules.autopilot import Autopilot, Driver
from game.rules.calls import Call, StretchKind
from game.rules.journey.stretches import GENTLE
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.theme import Style
from game.ui.widgets import face
from hmi.movements import Command, Commands, Movement

ARROWS = {pygame.K_UP: N_("Up"), pygame.K_DOWN: N_("Down"), pygame.K_LEFT: N_("Left"), pygame.K_RIGHT: N_("Right")}
SHIFTS = (pygame.K_LSHIFT, pygame.K_RSHIFT)
_HOLDS = {
    pygame.K_UP: N_("Hold the Up arrow"),
    pygame.K_DOWN: N_("Hold the Down arrow"),
    pygame.K_LEFT: N_("Hold the Left arrow"),
    pygame.K_RIGHT: N_("Hold the Right arrow"),
}
_NO_ARROW = N_("Let go of the arrows")
_TROUBLES = {
    Trouble.TAP: N_("Tap an electrode"),
    Trouble.DRIFT: N_("Drift a baseline"),
    Trouble.DETACH: N_("Detach an electrode"),
    Trouble.HUM: N_("Add mains hum"),
    Trouble.STRAY: N_("Make a stray movement"),
    Trouble.TIRE: N_("Tire the arm"),
    Trouble.TURN: N_("Turn the band"),
}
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
        self._effort = 1.0

    def key_for(self, movement: Movement) -> str:
        if self._session.autopilot:
            return _("Autopilot is on")
        holds = (_HOLDS[key] for key, moves in self._arrows.items() if moves is movement)
        return _(next(holds, _NO_ARROW))

    def keys_for(self, call: Call | None) -> str:
        if call is None or self._session.autopilot:
            return self.key_for(Movement.REST)
        if call.either:
            return _("Hold the Left or Right arrow")
        keys = self.key_for(call.movement)
        return "\n".join((keys, _("Shift eases off"))) if call.kind is StretchKind.FOLLOW else keys

    def handle(self, event: pygame.Event, *, steering: bool) -> bool:
        """When not `steering`, the arrows are left for a menu."""
        if event.type in (pygame.KEYDOWN, pygame.KEYUP) and event.key in SHIFTS:
            self._effort = GENTLE if event.type == pygame.KEYDOWN else 1.0
            self._arm.intend(self._arm.intent, self._effort)
        elif event.type == pygame.KEYUP and event.key in self._held:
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
        rest = canvas.paragraph(_("The simulated arm"), card(canvas, box), Style.STRONG, gap=2)
        advice = _("Hold an arrow key, or click one here. The car obeys only the signal.")
        lines, rest = rest.cut_top(2 * canvas.line_height(Style.SMALL), 8)
        if faults:
            canvas.text(". ".join(faults), lines, Style.LABEL, canvas.palette.accent, elide=True)
        else:
            canvas.text(advice, lines, Style.SMALL, canvas.palette.muted)
        pad, rest = rest.cut_top(44, 10)
        self.draw_pad(canvas, pad, per_row=4)
        rows = rest.rows(len(arm.troubles) + 1, 4, height=min(44, (rest.height + 4) / (len(arm.troubles) + 1) - 4))
        _switch(
            canvas,
            rows[0],
            "A",
            "Autopilot",
            _("Autopilot"),
            self._session.autopilot is not None,
            self._switch_autopilot,
        )
        for number, (trouble, row) in enumerate(zip(arm.troubles, rows[1:], strict=True), 1):
            words = _TROUBLES[trouble]
            which = f" ({arm.channel(trouble) + 1})" if trouble in ELECTRODE_TROUBLES else ""
            _switch(
                canvas,
                row,
                str(number),
                words + which,
                _(words) + which,
                trouble in arm.active,
                partial(arm.toggle, trouble),
            )

    def draw_pad(self, canvas: Canvas, box: Box, per_row: int) -> None:
        """The arrows for a mouse. A click holds one down until the next click."""
        places = [place for row in box.rows(len(ARROWS) // per_row, 6) for place in row.columns(per_row, 6)]
        for (key, name), place in zip(ARROWS.items(), places, strict=True):
            held = self._held[-1:] == [key]
            latch = partial(self._hold, [] if held else [key]) if key in self._arrows else None
            ink = face(canvas, place, name, latch, primary=held, mouse_only=True)
            canvas.text(_(name), place, Style.LABEL, ink, align="centre")

    def _hold(self, keys: list[int]) -> None:
        self._held, self._session.autopilot = keys, None
        self._arm.intend(self._arrows[keys[-1]] if keys else Movement.REST, self._effort)

    def _switch_autopilot(self) -> None:
        self._session.autopilot = None if self._session.autopilot else self._autopilot
        self.let_go()


def _switch(canvas: Canvas, box: Box, key: str, name: str, words: str, on: bool, action: Action) -> None:
    ink = face(canvas, box, name, action, primary=on, mouse_only=True)
    cap, rest = box.inset(8, 0).cut_left(26, 8)
    canvas.outline(cap.middle(26, 26), ink, 1.5, 6)
    canvas.text(key, cap, Style.LABEL, ink, align="centre")
    state, rest = rest.cut_right(canvas.text_width(_("On"), Style.LABEL) + 4, 4)
    canvas.text(words, rest, Style.SMALL, ink)
    canvas.text(_("On") if on else "", state, Style.LABEL, ink)
