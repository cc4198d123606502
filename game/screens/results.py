"""The end of a drive: a kind summary, personal bests, whether it hurt, and how hard it felt."""

from dataclasses import dataclass
from functools import partial

from clinic.records.sessions import HARDEST_RATING, NOTABLE_PAIN, WORST_PAIN, Bests
from clinic.store import Store
from clinic.words import count, duration
from game.art.faces import draw_face
from game.art.sprites import sprite
from game.overlays.parts import card, draw_figure
from game.session.drive import Result
from game.sound import Chime, PlayChime
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, face, page, remark

PAINS = range(0, WORST_PAIN + 1, 2)


@dataclass(frozen=True)
class Figure:
    name: str
    value: int
    best: int | None = None  # before this drive

    @property
    def record(self) -> bool:
        return self.best is not None and self.value > self.best

    @property
    def note(self) -> str:
        return "New best!" if self.record else "" if self.best is None else f"Best {self.best:,}"


def kind_words(result: Result) -> str:
    """True, and about what went well. A hard day is credited for the work."""
    driven = f"You drove for {duration(result.seconds)}"
    if result.ended_early:
        driven = f"You finished early, after {duration(result.seconds)}"
    if result.repetitions:
        return f"{driven}. You held and let go {count(result.repetitions, 'time')}."
    return f"{driven}. Some days are harder than others, and trying matters."


class ResultsScreen(Screen):
    """The figures of a drive beside `bests`, which are those from before it, and two questions."""

    def __init__(
        self,
        nav: Navigator,
        result: Result,
        bests: Bests | None,
        store: Store | None,
        again: Action | None,
        *,
        chime: PlayChime,
    ) -> None:
        super().__init__(nav.pop)
        self.result, self.store, self.again = result, store, again
        self.rating: int | None = None
        self.pain: int | None = None
        self.figures = [
            Figure("Points", result.earned, bests.earned if bests else None),
            Figure("Stars", result.stars, bests.stars if bests else None),
            Figure("Movements", result.repetitions, bests.repetitions if bests else None),
        ]
        chime(Chime.FINISH)

    def draw(self, canvas: Canvas) -> None:
        again = [Button("Drive again", self.again, icon=Icon.WHEEL)] if self.again else []
        body = page(canvas, "", None, *again, Button("Done", self.back, primary=True, icon=Icon.TICK))
        body = Box(body.x, body.y - ROW - 14, body.width, body.height + ROW + 14)  # the heading is our own
        if self.store and self.result.session:
            rating, body = body.cut_bottom(canvas.line_height(Style.STRONG) + canvas.line_height(Style.SMALL) + 86)
            pain, effort = rating.shares(1, 1.45)
            self._draw_pain(canvas, card(canvas, pain))
            self._draw_rating(canvas, card(canvas, effort))
        noted = any(figure.note for figure in self.figures)
        lines = canvas.line_height(Style.TITLE) + (1 + noted) * canvas.line_height(Style.SMALL)
        figures, body = body.cut_bottom(lines + 36)
        for figure, place in zip(self.figures, figures.columns(len(self.figures)), strict=True):
            draw_figure(canvas, place, figure.name, f"{figure.value:,}", figure.note, figure.record)
        self._draw_heading(canvas, body)

    def _draw_heading(self, canvas: Canvas, box: Box) -> None:
        record, problem = any(figure.record for figure in self.figures), self.result.problem
        picture, box = box.cut_left(140, 24)
        emblem = "trophy" if record else "star" if self.result.stars else "hand-rest"  # a star is no consolation prize
        canvas.picture(sprite(emblem, canvas.pixels(picture).width), picture)
        title = (
            "A new personal best!" if record else "Well driven" if self.result.repetitions else "Thank you for trying"
        )
        words = kind_words(self.result)
        height = canvas.line_height(Style.TITLE) + canvas.text_height(words, box.width) + 8
        height += canvas.text_height(problem, box.width - 34, Style.SMALL) if problem else 0
        box = canvas.paragraph(title, box.middle(box.width, min(height, box.height)), Style.TITLE, gap=4)
        box = canvas.paragraph(words, box, gap=4)
        if problem:
            remark(canvas, box, Icon.WARNING, problem, canvas.palette.accent, Style.SMALL)

    def _draw_pain(self, canvas: Canvas, box: Box) -> None:
        palette = canvas.palette
        question, box = box.cut_top(canvas.line_height(Style.STRONG), 8)
        canvas.text("Does your arm hurt?", question, Style.STRONG)
        row, ends = box.cut_top(ROW, 6)
        for pain, place in zip(PAINS, row.columns(len(PAINS), 6), strict=True):
            ink = face(canvas, place, f"Pain {pain}", partial(self._say_pain, pain))
            if pain == self.pain:
                canvas.panel(place, palette.teal)
                ink = palette.on_accent
            draw_face(canvas, place.inset(4), pain / WORST_PAIN, ink)
        if (self.pain or 0) >= NOTABLE_PAIN:
            canvas.text("Please tell your therapist", ends, Style.LABEL, palette.accent)
        else:
            canvas.text("No pain", ends, Style.SMALL, palette.muted)
            canvas.text("Worst pain", ends, Style.SMALL, palette.muted, align="right")

    def _say_pain(self, pain: int) -> None:
        """Choosing the same face again takes the answer back."""
        assert self.store and self.result.session
        chosen = None if pain == self.pain else pain
        self.store.notes.set_pain(self.result.session.id, chosen)
        self.pain = chosen

    def _draw_rating(self, canvas: Canvas, box: Box) -> None:
        question, box = box.cut_top(canvas.line_height(Style.STRONG), 8)
        canvas.text("How hard did that feel?", question, Style.STRONG)
        state = "You can skip this" if self.rating is None else f"Saved: {self.rating}"
        canvas.text(state, question, Style.SMALL, canvas.palette.muted, align="right")
        row, ends = box.cut_top(ROW, 6)
        for rating, place in enumerate(row.columns(HARDEST_RATING + 1, 6)):
            ink = face(canvas, place, str(rating), partial(self._rate, rating))
            if rating == self.rating:
                canvas.panel(place, canvas.palette.teal)
                ink = canvas.palette.on_accent
            canvas.text(str(rating), place, Style.HEADING, ink, align="centre")
        canvas.text("No effort", ends, Style.SMALL, canvas.palette.muted)
        canvas.text("Moderate", ends, Style.SMALL, canvas.palette.muted, align="centre")
        canvas.text("As hard as I can", ends, Style.SMALL, canvas.palette.muted, align="right")

    def _rate(self, rating: int) -> None:
        """Choosing the same number again takes the answer back."""
        assert self.store and self.result.session
        chosen = None if rating == self.rating else rating
        self.store.rate(self.result.session.id, chosen)
        self.rating = chosen
