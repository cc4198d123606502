"""The end of a drive: a kind summary, personal bests, and how hard it felt."""

from dataclasses import dataclass
from functools import partial

from clinic.records.sessions import HARDEST_RATING, Bests
from clinic.store import Store
from clinic.words import duration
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


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    best: float | None = None  # before this drive
    form: str = "{:,.0f}"

    @property
    def record(self) -> bool:
        return self.best is not None and self.value > max(self.best, 0)

    @property
    def note(self) -> str:
        return "New best!" if self.record else "" if self.best is None else f"Best {self.form.format(self.best)}"


def kind_words(result: Result) -> str:
    """True, and about what went well. A hard day is credited for the work."""
    driven = f"You drove for {duration(result.seconds)}"
    if result.successes and 2 * result.successes >= result.tries:
        smooth = ", without a single bump" if not result.collisions else ""
        return f"{driven} and cleared {result.successes} of {result.tries} challenges{smooth}."
    return f"{driven}. Every try is exercise for your arm, whatever the score."


class ResultsScreen(Screen):
    """The figures of a drive beside `bests`, which are those from before it, and a rating of the effort."""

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
        self.figures = [Figure("Points", result.score, bests.score if bests else None), Figure("Stars", result.stars)]
        if store and bests and result.session:
            summary = store.summary(result.session.id)
            self.figures += [
                Figure("Movements", summary.repetitions, bests.repetitions),
                Figure("Longest hold", summary.longest_hold_s, bests.longest_hold_s, "{:.1f} s"),
            ]
        chime(Chime.FINISH)

    def draw(self, canvas: Canvas) -> None:
        again = [Button("Drive again", self.again, icon=Icon.WHEEL)] if self.again else []
        body = page(canvas, "", None, *again, Button("Done", self.back, primary=True, icon=Icon.TICK))
        body = Box(body.x, body.y - ROW - 14, body.width, body.height + ROW + 14)  # the heading is our own
        if self.store and self.result.session:
            rating, body = body.cut_bottom(canvas.line_height(Style.STRONG) + canvas.line_height(Style.SMALL) + 86)
            self._draw_rating(canvas, card(canvas, rating))
        noted = any(figure.note for figure in self.figures)
        lines = canvas.line_height(Style.TITLE) + (1 + noted) * canvas.line_height(Style.SMALL)
        figures, body = body.cut_bottom(lines + 36)
        for figure, place in zip(self.figures, figures.columns(len(self.figures)), strict=True):
            draw_figure(canvas, place, figure.name, figure.form.format(figure.value), figure.note, figure.record)
        self._draw_heading(canvas, body)

    def _draw_heading(self, canvas: Canvas, box: Box) -> None:
        record, problem = any(figure.record for figure in self.figures), self.result.problem
        picture, box = box.cut_left(140, 24)
        canvas.picture(sprite("trophy" if record else "star", canvas.pixels(picture).width), picture)
        title = "A new personal best!" if record else "Well driven" if self.result.successes else "Thank you for trying"
        words = kind_words(self.result)
        height = canvas.line_height(Style.TITLE) + canvas.text_height(words, box.width) + 8
        height += canvas.text_height(problem, box.width - 34, Style.SMALL) if problem else 0
        box = canvas.paragraph(title, box.middle(box.width, min(height, box.height)), Style.TITLE, gap=4)
        box = canvas.paragraph(words, box, gap=4)
        if problem:
            remark(canvas, box, Icon.WARNING, problem, canvas.palette.accent, Style.SMALL)

    def _draw_rating(self, canvas: Canvas, box: Box) -> None:
        question, box = box.cut_top(canvas.line_height(Style.STRONG), 8)
        canvas.text("How hard did that feel?", question, Style.STRONG)
        state = "You can skip this" if self.rating is None else f"Saved: {self.rating}"
        canvas.text(state, question, Style.SMALL, canvas.palette.muted, align="right")
        row, ends = box.cut_top(ROW, 6)
        for rating, place in enumerate(row.columns(HARDEST_RATING + 1)):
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
