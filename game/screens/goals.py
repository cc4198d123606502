"""A patient's goal, and their scores on clinical scales."""

from datetime import date
from functools import partial

import pygame

from clinic import words
from clinic.measures.days import misdated
from clinic.records.clinical import ClinicalScore, Scale
from clinic.store.notes import Notes
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, button_row, choice, face, page, text_field
from hmi.errors import InputError

SCALES = {scale: scale.words for scale in Scale}


def parse_day(text: str, today: date) -> date:
    """The year comes first, since 03/04 is a different day in different countries."""
    try:
        year, month, day = map(int, text.strip().replace("/", "-").replace(".", "-").split("-"))
        taken = date(year, month, day)
    except (ValueError, OverflowError):
        raise InputError(f"That is not a date; write the year, month and day, as in {today}.") from None
    if taken > today or misdated(taken, today):
        raise InputError(f"A score cannot be from {taken}; give the day of the test, as in {today}.")
    return taken


class GoalsScreen(Screen):
    """Each change is saved as it is made."""

    def __init__(self, nav: Navigator, notes: Notes, patient_id: str) -> None:
        super().__init__(nav.pop)
        self.nav, self.notes = nav, notes
        self.patient_id: str = patient_id
        self.scale, self.taken, self.pages = Scale.FUGL_MEYER, date.today(), Pages()
        self._load()

    def _load(self) -> None:
        self.goal, self.scores = self.notes.goal(self.patient_id), self.notes.scores(self.patient_id)[::-1]

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        footer, body = page(canvas, "Goal and scores", self.back, note=self.patient_id).cut_bottom(ROW, 14)
        goal, body = body.cut_top(2 * canvas.line_height() + 38, 16)
        text_field(canvas, goal, "Goal", self.goal, self._ask_for_goal)
        form, listing = body.columns(2, 20)
        scale, taken, enter = canvas.paragraph("A new score", form, Style.LABEL, canvas.palette.muted).rows(
            3, height=60
        )
        choice(canvas, scale, "Scale", SCALES, self.scale, partial(setattr, self, "scale"))
        text_field(canvas, taken, "Date", words.day(self.taken), self._ask_for_day)
        Button("Enter the score", self._ask_for_score, icon=Icon.PLUS).draw(canvas, enter)
        self._draw_scores(canvas, canvas.paragraph("Scores so far", listing, Style.LABEL, canvas.palette.muted))
        self.pages.draw(canvas, footer.columns(2, 20)[1])
        button_row(canvas, footer, Button("Done", self.back, primary=True, icon=Icon.TICK))

    def _draw_scores(self, canvas: Canvas, box: Box) -> None:
        if not self.scores:
            canvas.text("None yet.", box.cut_top(60)[0], colour=canvas.palette.muted)
        for score, row in self.pages.place(self.scores, box.rows(int((box.height + 8) / 50), 8)):
            ink = face(canvas, row, f"{score.scale} {score.taken}", partial(self._offer_removal, score))
            canvas.text(f"{score.scale.words}: {score.grade}", row.inset(14, 0), colour=ink)
            canvas.text(f"{score.taken.day} {score.taken:%b %Y}", row.inset(14, 0), Style.SMALL, ink, align="right")

    def _ask_for_goal(self) -> None:
        def accept(text: str) -> None:
            self.notes.set_goal(self.patient_id, text)
            self._load()

        hint = "What the patient wants to be able to do, and by when."
        self.nav.push(TextEntry(self.nav, "Goal", hint, self.goal, accept, lines=True))

    def _ask_for_day(self) -> None:
        def accept(text: str) -> None:
            self.taken = parse_day(text, date.today())

        self.nav.push(TextEntry(self.nav, "Date of the test", "Year, month and day.", str(self.taken), accept))

    def _ask_for_score(self) -> None:
        def accept(text: str) -> None:
            self.notes.add_score(self.patient_id, ClinicalScore(self.scale, self.taken, text))
            self._load()

        hint = f"From 0 to {self.scale.grades[-1]}, on {words.day(self.taken)}."
        self.nav.push(TextEntry(self.nav, self.scale.words, hint, "", accept))

    def _offer_removal(self, score: ClinicalScore) -> None:
        def remove() -> None:
            self.notes.remove_score(self.patient_id, score)
            self._load()

        message = f"{score.scale.words}: {score.grade}, on {words.day(score.taken)}."
        self.nav.confirm("Remove this score?", message, "Remove", remove, no="Keep")
