"""The end of a drive: a kind summary, personal bests, the way come, whether it hurt, and how hard it felt."""

from dataclasses import dataclass

from clinic.records.sessions import Bests
from clinic.store import Store
from game.explanations import explained
from game.language import N_, _, duration, ngettext, number
from game.overlays.parts import draw_figure, picture
from game.overlays.ratings import draw_effort, draw_pain, ratings_height
from game.rules.journey.stages import stage
from game.session.drive import Result
from game.sound import Chime, PlayChime
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import REMARK_INDENT, ROW, Button, blank_page, button_row, remark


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
        if self.best is None:
            return ""
        return _("New best!") if self.record else _("Best {number}").format(number=number(self.best))


@dataclass(frozen=True)
class ResultsLinks:
    again: Action | None = None
    journey: Action | None = None


def kind_words(result: Result) -> str:
    """True, and about what went well. A hard day is credited for the work."""
    driven = _("You finished early, after {duration}.") if result.ended_early else _("You drove for {duration}.")
    done = ngettext("You held and let go {count} time.", "You held and let go {count} times.", result.repetitions)
    if not result.repetitions:
        done = _("Some days are harder than others, and trying matters.")
    return f"{driven.format(duration=duration(result.seconds))} {done.format(count=number(result.repetitions))}"


class ResultsScreen(Screen):
    """The figures of a drive beside `bests`, which are those from before it, and two questions."""

    for_patient = True

    def __init__(
        self,
        nav: Navigator,
        result: Result,
        bests: Bests | None,
        store: Store | None,
        links: ResultsLinks,
        *,
        chime: PlayChime,
    ) -> None:
        super().__init__(nav.pop)
        self.result, self.store, self.links = result, store, links
        self.rating: int | None = None
        self.pain: int | None = None
        self.figures = [
            Figure(N_("Points"), result.earned, bests.earned if bests else None),
            Figure(N_("Stars"), result.stars, bests.stars if bests else None),
            Figure(N_("Movements"), result.repetitions, bests.repetitions if bests else None),
        ]
        chime(Chime.FINISH)

    def draw(self, canvas: Canvas) -> None:
        footer, body = blank_page(canvas).cut_bottom(ROW, 14)
        buttons = (
            Button(N_("Map and garage"), self.links.journey, icon=Icon.MAP),
            Button(N_("Drive again"), self.links.again, icon=Icon.WHEEL),
            Button(N_("Done"), self.back, primary=True, icon=Icon.TICK),
        )
        button_row(canvas, footer, *(button for button in buttons if button.action))
        if self.store and self.result.session:
            ratings, body = body.cut_bottom(ratings_height(canvas))
            pain, effort = ratings.shares(1, 1.35)
            draw_pain(canvas, pain, self.pain, self._say_pain)
            draw_effort(canvas, effort, self.rating, self._rate)
        if not (self.result.problem and canvas.preferences.large_text):  # what went wrong needs the room more
            body = self._draw_figures(canvas, body)
        self._draw_heading(canvas, body)

    @property
    def _stages_done(self) -> int:
        return self.result.stage - self.result.leg.stage if self.result.leg else 0

    def _draw_figures(self, canvas: Canvas, body: Box) -> Box:
        """At the foot. Returns what remains above."""
        cards = [(_(each.name), number(each.value), each.note, each.record) for each in self.figures]
        if self.result.leg:
            further = f"+{self._stages_done}" if self._stages_done else ""
            cards.append((_("Stage"), str(self.result.stage), further, bool(further)))
        noted = any(note for _name, _value, note, _record in cards)
        row, body = body.cut_bottom(
            canvas.line_height(Style.TITLE) + (1 + noted) * canvas.line_height(Style.SMALL) + 36
        )
        for figure, place in zip(cards, row.columns(len(cards)), strict=True):
            draw_figure(canvas, place, *figure)
        return body

    def _draw_heading(self, canvas: Canvas, box: Box) -> None:
        emblem, title = self._headline()
        place, box = box.cut_left(140, 24)
        picture(canvas, place, emblem)
        words, problem = kind_words(self.result), explained(self.result.problem or "")
        height = canvas.line_height(Style.TITLE) + canvas.text_height(words, box.width) + 4
        height += canvas.text_height(problem, box.width - REMARK_INDENT, Style.SMALL) + 4 if problem else 0
        box = canvas.paragraph(title, box.middle(box.width, min(height, box.height)), Style.TITLE, gap=0)
        box = canvas.paragraph(words, box, gap=4)
        if problem:
            remark(canvas, box, Icon.WARNING, problem, canvas.palette.accent, Style.SMALL)

    def _headline(self) -> tuple[str, str]:
        """A picture and a title. A star is no consolation prize."""
        result, reached = self.result, stage(self.result.stage)
        if result.leg and self._stages_done and reached.region is not stage(result.leg.stage).region:
            return f"region-{reached.region}", _("Somewhere new")
        if any(figure.record for figure in self.figures):
            return "trophy", _("A new personal best!")
        emblem = "flag" if self._stages_done else "star" if result.stars else "hand-rest"
        return emblem, _("Well driven") if result.repetitions else _("Thank you for trying")

    def _say_pain(self, pain: int) -> None:
        """Choosing the same face again takes the answer back."""
        assert self.store and self.result.session
        chosen = None if pain == self.pain else pain
        self.store.notes.set_pain(self.result.session.id, chosen)
        self.pain = chosen

    def _rate(self, rating: int) -> None:
        """Choosing the same number again takes the answer back."""
        assert self.store and self.result.session
        chosen = None if rating == self.rating else rating
        self.store.rate(self.result.session.id, chosen)
        self.rating = chosen
