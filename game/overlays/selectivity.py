"""The opposing muscles, against the limit that they should stay under."""

from game.language import N_, _
from game.overlays.parts import PADDING, caption, card
from game.overlays.steady import Steady, glide
from game.rules.selectivity import Limit
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Style, mix
from game.ui.widgets import progress

METER = 22.0
FULL = 1.2  # the co-activation that fills the bar


class SelectivityMeter:
    """A bar that should stay inside its frame, which narrows as the patient gets better."""

    def __init__(self, limit: Limit) -> None:
        self._limit, self._shown = limit, 0.0
        self._words = Steady("", 0.2, 0.5)

    def update(self, coactivation: float | None, holding: bool, elapsed_s: float) -> None:
        """`holding` says that the movement asked for is being made: a still arm is not praised for being quiet."""
        self._shown = glide(self._shown, coactivation or 0.0, elapsed_s)
        words = (
            N_("Cannot tell")
            if coactivation is None
            else N_("Quiet")
            if self._limit.allows(self._shown)
            else N_("Soften")
        )
        self._words.update(words if holding else "", elapsed_s)

    def height(self, canvas: Canvas) -> float:
        return canvas.line_height(Style.SMALL) + METER + 4 + 2 * PADDING

    def draw(self, canvas: Canvas, box: Box) -> None:
        palette = canvas.palette
        colour = palette.teal if self._limit.allows(self._shown) else palette.accent
        meter = caption(canvas, card(canvas, box), _("Other muscles"), _(self._words.value), colour).cut_top(METER)[0]
        track = meter.inset(7, 7)
        frame = meter.cut_left(7 + track.width * self._limit.value / FULL)[0]
        canvas.panel(frame, mix(palette.panel, palette.teal, 0.25), 6)
        progress(canvas, track, self._shown / FULL, colour)
        canvas.outline(frame, palette.teal, 2, 6)
