"""The cue in hand during a guided sitting: a large picture, a countdown, and what comes next."""

import math

from devices.cues import Sitting
from game.art.hands import INSTRUCTIONS
from game.overlays.parts import card, dial, hand
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, progress
from hmi.movements import Movement


def draw_cue(
    canvas: Canvas, box: Box, sitting: Sitting, left_arm: bool, *, paused: bool, toggle: Action, problem: str | None
) -> None:
    """`toggle` pauses, or carries on."""
    footer, box = box.cut_bottom(ROW, 14)
    place, bar = footer.cut_right(190, 24)
    label, icon = ("Carry on", Icon.PLAY) if paused else ("Pause", Icon.PAUSE)
    Button(label, toggle, primary=True, icon=icon, name="Pause").draw(canvas, place)
    progress(canvas, bar.middle(bar.width, 10), sitting.progress)
    if (cue := sitting.cue) is None:
        return
    palette, movement = canvas.palette, Movement.REST if paused else cue.movement
    colour = palette.teal if movement is Movement.REST else palette.accent
    picture, side = box.shares(1, 1.1, gap=28)
    hand(canvas, card(canvas, picture), movement, left_arm)
    heading, side = side.cut_top(2 * canvas.line_height(Style.TITLE), 4)
    canvas.text(INSTRUCTIONS[movement], heading, Style.TITLE, align="centre")

    below, middle = side.cut_bottom(112)
    ring, whole_s = middle.middle(*[min(middle.height, 200)] * 2), math.ceil(sitting.remaining_s)
    left_s = min(whole_s, cue.seconds) if canvas.preferences.reduced_motion else sitting.remaining_s
    dial(canvas, ring, left_s / cue.seconds, colour, 12)
    canvas.text(str(whole_s), ring, Style.HERO, align="centre")

    if problem:
        canvas.text(problem, below, colour=palette.accent, align="centre", elide=True)
    elif paused:
        canvas.text("Paused. This step will start again.", below, Style.HEADING, align="centre")
    elif sitting.waiting:
        canvas.text("Take your time", below, Style.HEADING, colour, align="centre")
    elif movement is not Movement.REST:
        canvas.text("Hold it there", below, Style.HEADING, colour, align="centre")
    elif sitting.upcoming:
        small, words = card(canvas, below).cut_left(96)
        hand(canvas, small.inset(0, -4), sitting.upcoming.movement, left_arm)
        canvas.text(f"Next: {INSTRUCTIONS[sitting.upcoming.movement].lower()}", words, colour=palette.muted)
