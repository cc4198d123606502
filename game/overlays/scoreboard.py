"""Points earned, stars, the best to beat, and the time that is left."""

from game.art.sprites import sprite
from game.overlays.parts import PADDING, caption, card, countdown
from game.rules.world import World
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Style
from game.ui.widgets import progress


def scoreboard_height(canvas: Canvas) -> float:
    return canvas.line_height(Style.TITLE) + 2 * canvas.line_height(Style.SMALL) + 18 + 2 * PADDING


def draw_scoreboard(canvas: Canvas, box: Box, world: World, best: int | None) -> None:
    palette, earned = canvas.palette, world.exercise.earned
    row, rest = card(canvas, box).cut_top(canvas.line_height(Style.TITLE), 0)
    canvas.text(f"{earned:,}", row, Style.TITLE)
    count = canvas.text(str(world.exercise.stars), row, Style.HEADING, palette.accent, align="right")
    star = Box(count.x - 36, row.centre[1] - 17, 34, 34)
    canvas.picture(sprite("star", canvas.pixels(star).width), star)
    if best is None:
        rest = caption(canvas, rest, "Points", "")
    elif earned > best:
        rest = caption(canvas, rest, "Points", "New best!", palette.accent)
    else:
        rest = caption(canvas, rest, "Your best", f"{best:,}")
    rest = caption(canvas, rest, "Time left", countdown(world.left_s))
    progress(canvas, rest.cut_top(8)[0], world.driven_s / world.prescription.duration_s)
