"""Words over the road: a banner at the top, a cheer behind the car, and the cards for a pause and a rest."""

import math
from dataclasses import dataclass

from game.language import N_, _
from game.overlays.kept import Kept
from game.overlays.parts import dial, picture
from game.rules.world import RestReason
from game.session.pauses import Cause, Pause
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.theme import Colour, Style
from game.ui.widgets import ROW, Button

WIDEST = 400.0

_PAUSES = {
    Cause.PLAYER: N_("Paused"),
    Cause.STALL: N_("Paused"),
    Cause.STORE: N_("Not being saved"),
    Cause.SIGNAL: N_("Reconnecting"),
    Cause.SENSORS: N_("Check the electrodes"),
    Cause.FAILURE: N_("We have to stop here"),
}
_RESTS = {
    RestReason.DUE: N_("You have earned it."),
    RestReason.TIRED: N_("Your muscles are getting tired."),
    RestReason.TENSE: N_("Your hand needs time to let go."),
}


@dataclass(frozen=True)
class Notice:
    """Its words are translated as it is drawn."""

    mark: Icon | str  # or the name of a picture
    title: str
    advice: str = ""
    number: int = 0  # for a title that has a place for one

    @property
    def heading(self) -> str:
        return _(self.title).format(number=self.number)


def draw_banner(canvas: Canvas, stage: Box, notice: Notice, button: Button | None = None) -> None:
    box, mark_size, words_height = _banner_box(canvas, stage, notice, button)
    canvas.panel(box, canvas.palette.background, 16)
    canvas.outline(box, canvas.palette.accent if notice.mark is Icon.WARNING else canvas.palette.teal, 2, 16)
    mark, words = box.cut_top(max(words_height, mark_size) + 20)[0].inset(14, 10).cut_left(mark_size, 12)
    if isinstance(notice.mark, Icon):
        draw_icon(canvas, notice.mark, mark, canvas.palette.accent)
    else:
        picture(canvas, mark, notice.mark)
    below = canvas.paragraph(notice.heading, words.middle(words.width, words_height), Style.STRONG, gap=0)
    canvas.text(_(notice.advice), below, Style.SMALL, canvas.palette.muted)
    if button:
        button.draw(canvas, box.inset(10).cut_bottom(ROW - 4)[0])


class Banner:
    """For a drive, where one stays up for many frames."""

    def __init__(self) -> None:
        self._kept = Kept()

    def draw(self, canvas: Canvas, stage: Box, notice: Notice, button: Button | None) -> None:
        state = notice, button and canvas.focus.pointer
        box = _banner_box(canvas, stage, notice, button)[0]
        self._kept.draw(canvas, box, state, lambda: draw_banner(canvas, stage, notice, button))


def _banner_box(canvas: Canvas, stage: Box, notice: Notice, button: Button | None) -> tuple[Box, float, float]:
    """Its place, the size of its picture, and the height of its words."""
    width, title, advice = min(stage.width, WIDEST), notice.heading, _(notice.advice)
    mark_size = 28.0 if isinstance(notice.mark, Icon) else 56.0
    words_width = width - mark_size - 40
    words_height = canvas.text_height(title, words_width, Style.STRONG)
    words_height += canvas.text_height(advice, words_width, Style.SMALL) if advice else 0
    height = max(words_height, mark_size) + 20
    box = Box(stage.centre[0] - width / 2, stage.y, width, height + (ROW + 4 if button else 0))
    return box, mark_size, words_height


def draw_chip(canvas: Canvas, place: Box, words: str, colour: Colour) -> None:
    """A few words on a pill at the foot of `place`."""
    height = canvas.line_height(Style.LABEL) + 10
    box = place.cut_bottom(height)[0].middle(canvas.text_width(words, Style.LABEL) + 32, height)
    canvas.panel(box, radius=height / 2)
    canvas.text(words, box, Style.LABEL, colour, align="centre")


def draw_pause(canvas: Canvas, stage: Box, pause: Pause, *buttons: Button) -> None:
    _menu(canvas, stage, _(_PAUSES[pause.cause]), pause.words, 0, buttons)


def draw_rest(canvas: Canvas, stage: Box, left_s: float, whole_s: float, reason: RestReason, *buttons: Button) -> None:
    words = "\n".join((_(_RESTS[reason]), _("Let your arm go loose.")))
    ring = _menu(canvas, stage, _("Time for a rest"), words, 150, buttons)
    dial(canvas, ring, left_s / whole_s, canvas.palette.teal)
    if canvas.preferences.calm:
        picture(canvas, ring.inset(28), "let-go")
    else:
        canvas.text(str(math.ceil(left_s)), ring, Style.HERO if whole_s < 100 else Style.TITLE, align="centre")


def _menu(canvas: Canvas, stage: Box, title: str, message: str, spare: float, buttons: tuple[Button, ...]) -> Box:
    """A card over the road alone, so that the electrodes stay in view. Returns the `spare` height under its words."""
    width = min(stage.width, WIDEST)
    heights = [canvas.text_height(title, width - 40, Style.HEADING), canvas.text_height(message, width - 40)]
    below = len(buttons) * (ROW + 12) + (spare + 12 if spare else 0)
    words_height = min(heights[0] + (heights[1] + 6 if message else 0), stage.height - below - 40)
    box = stage.middle(width, words_height + below + 40)
    canvas.panel(box, canvas.palette.background, 18)
    canvas.outline(box, canvas.palette.line, 1.5, 18)
    words, rest = box.inset(20).cut_top(words_height)
    heading, words = words.cut_top(heights[0], 6)
    canvas.text(title, heading, Style.HEADING, align="centre")
    canvas.text(message, words, colour=canvas.palette.muted, align="centre", elide=True)
    space, rest = rest.cut_top(spare, 12 if spare else 0)
    for button, row in zip(buttons, rest.rows(len(buttons), height=ROW), strict=True):
        button.draw(canvas, row)
    return space
