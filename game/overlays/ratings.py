"""The two questions after a drive. Each can be answered from its pictures alone."""

from collections.abc import Callable
from functools import partial

from clinic.records.sessions import HARDEST_RATING, NOTABLE_PAIN, WORST_PAIN
from game.art.faces import draw_face
from game.language import N_, _
from game.overlays.parts import card, picture
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.theme import Colour, Style
from game.ui.widgets import ROW, face

PAINS = range(0, WORST_PAIN + 1, 2)
PICTURE = 44.0
_EFFORTS = {"effort-light": N_("No effort"), "effort-middle": N_("Moderate"), "effort-heavy": N_("Hardest")}

Choose = Callable[[int], object]


def ratings_height(canvas: Canvas) -> float:
    return 2 * PICTURE + ROW + 36


def draw_pain(canvas: Canvas, box: Box, pain: int | None, choose: Choose) -> None:
    palette = canvas.palette
    question, box = card(canvas, box).cut_top(PICTURE, 6)
    mark, question = question.cut_left(PICTURE + 8, 8)
    picture(canvas, mark.inset(0, -4), "ask-pain")
    canvas.text(_("Does your arm hurt?"), question, Style.STRONG)
    row, ends = box.cut_top(ROW, 6)
    for each, place in zip(PAINS, row.columns(len(PAINS), 6), strict=True):
        ink = _answer(canvas, place, f"Pain {each}", partial(choose, each), each == pain)
        draw_face(canvas, place.inset(4), each / WORST_PAIN, ink)
    if (pain or 0) >= NOTABLE_PAIN:
        mark, words = ends.cut_left(26, 6)
        draw_icon(canvas, Icon.WARNING, mark, palette.accent)
        canvas.text(_("Please tell your therapist"), words, Style.LABEL, palette.accent)
    else:
        canvas.text(_("No pain"), ends, Style.SMALL, palette.muted)
        canvas.text(_("Worst pain"), ends, Style.SMALL, palette.muted, align="right")


def draw_effort(canvas: Canvas, box: Box, rating: int | None, choose: Choose) -> None:
    question, box = card(canvas, box).cut_top(PICTURE, 6)
    canvas.text(_("How hard did that feel?"), question, Style.STRONG)
    row, ends = box.cut_top(ROW, 6)
    for each, place in enumerate(row.columns(HARDEST_RATING + 1, 6)):
        ink = _answer(canvas, place, str(each), partial(choose, each), each == rating)
        canvas.text(str(each), place, Style.STRONG, ink, align="centre")
    for order, (name, words) in enumerate(_EFFORTS.items()):
        width = PICTURE + 4 + canvas.text_width(_(words), Style.SMALL)
        both = Box(ends.x + (ends.width - width) * order / 2, ends.y, width, ends.height)
        mark, label = both.cut_right(PICTURE, 4) if name == "effort-heavy" else both.cut_left(PICTURE, 4)
        picture(canvas, mark, name)
        canvas.text(_(words), label, Style.SMALL, canvas.palette.muted)


def _answer(canvas: Canvas, box: Box, name: str, action: Callable[[], object], chosen: bool) -> Colour:
    ink = face(canvas, box, name, action)
    if chosen:
        canvas.panel(box, canvas.palette.teal)
    return canvas.palette.on_accent if chosen else ink
