"""The cue in hand during a guided sitting: a large picture, a countdown, and what comes next."""

import math

from clinic.records.aids import CuePlace
from devices.cues import Sitting
from game.art.hands import INSTRUCTIONS
from game.explanations import explained
from game.language import N_, _
from game.overlays.parts import badge, card, corner, dial, hand
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon, draw_icon
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, progress
from hmi.movements import Movement

BADGE = 76.0
STATUS_HEIGHT = 112.0


def draw_cue(
    canvas: Canvas, box: Box, sitting: Sitting, left_arm: bool, *, paused: bool, toggle: Action, problem: str | None
) -> None:
    """`toggle` pauses, or carries on. Whatever the words say, a badge on the picture says too."""
    footer, box = box.cut_bottom(ROW, 14)
    pause = Button(N_("Pause"), toggle, primary=True, icon=Icon.PAUSE)
    carry_on = Button(N_("Carry on"), toggle, primary=True, icon=Icon.PLAY, name="Pause")
    place, bar = footer.cut_right(max(190, pause.width(canvas), carry_on.width(canvas)), 24)
    (carry_on if paused else pause).draw(canvas, place)
    progress(canvas, bar.middle(bar.width, 10), sitting.progress)
    if (cue := sitting.cue) is None:
        return
    palette, movement = canvas.palette, Movement.REST if paused else cue.movement
    colour = palette.teal if movement is Movement.REST else palette.accent
    picture, heading, clock, status = _places(canvas, box)
    hand(canvas, card(canvas, picture), movement, left_arm)
    canvas.text(_(INSTRUCTIONS[movement]), heading, Style.TITLE, align="centre")

    ring, whole_s = clock.middle(*[min(clock.width, clock.height, 200)] * 2), math.ceil(sitting.remaining_s)
    left_s = min(whole_s, cue.seconds) if canvas.preferences.reduced_motion else sitting.remaining_s
    dial(canvas, ring, left_s / cue.seconds, colour, 12)
    canvas.text(str(whole_s), ring, Style.HERO, align="centre")

    icon = Icon.RELAX if movement is Movement.REST else Icon.HOLD
    if problem:
        icon, colour = Icon.PLUG, palette.accent
        canvas.text(explained(problem), status, colour=colour, align="centre", elide=True)
    elif paused:
        icon = Icon.PAUSE
        canvas.text(_("Paused. This step will start again."), status, Style.HEADING, align="centre")
    elif sitting.waiting:
        icon = Icon.RELAX if movement is Movement.REST else Icon.WAIT
        canvas.text(_("Take your time"), status, Style.HEADING, colour, align="centre")
    elif movement is not Movement.REST:
        canvas.text(_("Hold it there"), status, Style.HEADING, colour, align="centre")
    elif sitting.upcoming:
        _draw_next(canvas, status, sitting.upcoming.movement, left_arm)
    badge(canvas, corner(picture.inset(10), BADGE, right=canvas.preferences.cues is not CuePlace.RIGHT), icon, colour)


def _places(canvas: Canvas, box: Box) -> tuple[Box, Box, Box, Box]:
    """Those of the picture, the instruction, the countdown and the status."""
    line, where = canvas.line_height(Style.TITLE), canvas.preferences.cues
    if where is CuePlace.CAR:
        heading, box = box.cut_top(line)
        clock, picture, status = box.shares(1, 1.35, 1, gap=20)
        return picture, heading, clock, status.middle(status.width, min(status.height, 270))
    picture, side = (box.cut_right if where is CuePlace.RIGHT else box.cut_left)(0.45 * box.width, 28)
    heading, side = side.cut_top(2 * line, 4)
    status, clock = side.cut_bottom(STATUS_HEIGHT)
    return picture, heading, clock, status


def _draw_next(canvas: Canvas, box: Box, movement: Movement, left_arm: bool) -> None:
    inside, wide = card(canvas, box), box.width > 2 * box.height
    pictures, words = inside.cut_left(136) if wide else inside.cut_top(96)
    arrow, small = pictures.middle(136, 96).cut_left(36, 4)
    draw_icon(canvas, Icon.NEXT, arrow, canvas.palette.accent)
    hand(canvas, small, movement, left_arm)
    following = _("Next: {instruction}").format(instruction=_(INSTRUCTIONS[movement]))
    canvas.text(following, words, colour=canvas.palette.muted, align="left" if wide else "centre")
