"""Points earned, stars, the stage, and the time that is left."""

from game.language import _, number
from game.overlays.kept import Kept
from game.overlays.parts import PADDING, caption, card, countdown, picture
from game.rules.journey.world import JourneyWorld
from game.rules.world import World
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.theme import Style
from game.ui.widgets import progress

MARK = 30.0
BAR = 8.0


class Scoreboard:
    """In the calm view it has only its bars."""

    def __init__(self, world: World, best: int | None) -> None:
        self._world, self._best, self._kept = world, best, Kept()
        self._journey = world if isinstance(world, JourneyWorld) else None

    def height(self, canvas: Canvas) -> float:
        rows = 2 if self._journey else 1
        if canvas.preferences.calm:
            return rows * MARK + 2 * PADDING
        small = canvas.line_height(Style.SMALL)
        return canvas.line_height(Style.TITLE) + small + rows * (small + BAR + 8) + 2 * PADDING

    def draw(self, canvas: Canvas, box: Box) -> None:
        world, journey = self._world, self._journey
        way = (journey.stage.number, round(journey.stage_done, 2)) if journey else None
        state = world.exercise.earned, world.exercise.stars, countdown(world.left_s), way
        draw = self._draw_calm if canvas.preferences.calm else self._draw_whole
        self._kept.draw(canvas, box, state, lambda: draw(canvas, card(canvas, box)))

    @property
    def _time_done(self) -> float:
        return self._world.driven_s / self._world.prescription.duration_s

    def _draw_calm(self, canvas: Canvas, box: Box) -> None:
        if self._journey:
            row, box = box.cut_top(MARK, 0)
            flag, bar = row.cut_right(MARK, 8)
            picture(canvas, flag, "flag")
            progress(canvas, bar.middle(bar.width, BAR), self._journey.stage_done, canvas.palette.accent)
        clock, bar = box.cut_right(MARK, 8)
        draw_icon(canvas, Icon.WAIT, clock.inset(4), canvas.palette.muted)
        progress(canvas, bar.middle(bar.width, BAR), self._time_done)

    def _draw_whole(self, canvas: Canvas, box: Box) -> None:
        palette, exercise, best = canvas.palette, self._world.exercise, self._best
        row, rest = box.cut_top(canvas.line_height(Style.TITLE), 0)
        canvas.text(number(exercise.earned), row, Style.TITLE)
        count = canvas.text(str(exercise.stars), row, Style.HEADING, palette.accent, align="right")
        picture(canvas, Box(count.x - 36, row.centre[1] - 17, 34, 34), "star")
        if best is None:
            rest = caption(canvas, rest, _("Points"), "")
        elif exercise.earned > best:
            rest = caption(canvas, rest, _("Points"), _("New best!"), palette.accent)
        else:
            rest = caption(canvas, rest, _("Your best"), number(best))
        if self._journey:
            rest = caption(canvas, rest, _("Stage"), str(self._journey.stage.number))
            bar, rest = rest.cut_top(BAR, 4)
            progress(canvas, bar, self._journey.stage_done, palette.accent)
        rest = caption(canvas, rest, _("Time left"), countdown(self._world.left_s))
        progress(canvas, rest.cut_top(BAR)[0], self._time_done)
