"""The sign that says what the road calls for, with a picture of the hand that does it."""

from game.art.hands import INSTRUCTIONS
from game.overlays.parts import card, hand
from game.rules.calls import Call
from game.rules.road import StretchKind
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Style
from game.ui.widgets import progress
from hmi.movements import Command, Movement

_TITLES = {
    Command.FORWARD: "Drive on",
    Command.BACKWARD: "Back up",
    Command.LEFT: "Steer left",
    Command.RIGHT: "Steer right",
    Command.STOP: "Stop and wait",
}


def title_of(call: Call) -> str:
    if call.letting_go:
        return "Let go"
    if call.kind is StretchKind.OPEN and call.command is Command.STOP:
        return "Relax" if call.movement is Movement.REST else "Copy this"
    return _TITLES[call.command]


def draw_sign(
    canvas: Canvas, box: Box, title: str, movement: Movement, done: float, left_arm: bool, key: str | None = None
) -> None:
    """`key` says how to make a simulated arm do the same."""
    palette = canvas.palette
    heading, rest = card(canvas, box).cut_top(canvas.line_height(Style.TITLE), 0)
    style = Style.TITLE if canvas.text_width(title, Style.TITLE) <= heading.width else Style.HEADING
    canvas.text(title, heading, style, palette.accent, align="centre")
    bar, rest = rest.cut_bottom(10, 6)
    progress(canvas, bar, done, palette.accent)
    if key:
        line, rest = rest.cut_bottom(canvas.line_height(Style.SMALL), 0)
        canvas.text(key, line, Style.LABEL, palette.teal, align="centre")
    words, picture = rest.cut_bottom(2 * canvas.line_height(Style.STRONG), 0)
    canvas.text(INSTRUCTIONS[movement], words, Style.STRONG, align="centre")
    hand(canvas, picture, movement, left_arm)
