"""A patient's earlier calibrations, each with what it had learned, and the way back to one."""

from functools import cache, partial

import pygame

from clinic import words
from clinic.records.profiles import EarlierProfile, describe
from clinic.store import Store
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, face, page
from hmi.signal import Origin

COLUMNS = (2.1, 2.1, 3.8)
ADVICE = "If the car has begun to obey less well, go back to a time when it was good. Nothing is deleted."


class EarlierScreen(Screen):
    def __init__(self, nav: Navigator, store: Store, patient_id: str, origin: Origin) -> None:
        super().__init__(nav.pop)
        self.nav, self.store = nav, store
        self.patient_id: str = patient_id
        self.earlier, self.pages = store.profiles.once_in_use(patient_id, origin), Pages()
        self._holds = cache(lambda number: describe(store.profiles.open(patient_id, number)))

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        muted = canvas.palette.muted
        footer, body = page(canvas, "Earlier calibrations", self.back, note=self.patient_id).cut_bottom(ROW, 14)
        heading, body = canvas.paragraph(ADVICE, body).cut_top(canvas.line_height(Style.LABEL), 6)
        for label, cell in zip(("Kept", "Why", "Contains"), _cells(heading), strict=True):
            canvas.text(label, cell, Style.LABEL, muted)
        for each, row in self.pages.place(self.earlier, body.rows(int((body.height + 8) / 50), 8)):
            ink = face(canvas, row, f"Calibration {each.number}", partial(self._offer, each))
            texts = (words.moment(each.kept), each.reason.words, self._holds(each.number))
            for text, cell in zip(texts, _cells(row), strict=True):
                canvas.text(text, cell.middle(cell.width, canvas.line_height()), colour=ink, elide=True)
        self.pages.draw(canvas, footer)

    def _offer(self, chosen: EarlierProfile) -> None:
        message = f"Drives will start from the one kept on {words.moment(chosen.kept)}. The present one is kept too."
        self.nav.ask("Go back to this calibration?", message, {"Use this one": partial(self._go_back, chosen)})

    def _go_back(self, chosen: EarlierProfile) -> None:
        self.store.profiles.go_back(self.patient_id, chosen.number)
        self.nav.pop()
        self.nav.tell("Gone back", f"The calibration of {words.moment(chosen.kept)} is in use again.")


def _cells(row: Box) -> list[Box]:
    return row.inset(16, 0).shares(*COLUMNS)
