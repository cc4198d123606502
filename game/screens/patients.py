"""Everyone on the books."""

from collections.abc import Callable
from functools import partial

import pygame

from clinic import words
from clinic.records.patients import Patient, fold
from clinic.store import Store
from game.art.hands import ARMS
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.widgets import ROW, Button, button_row, page, tile


class PatientsScreen(Screen):
    """A tile for each patient, with a search."""

    shows_records = True

    def __init__(
        self, nav: Navigator, store: Store, open_page: Callable[[Patient], None], add: Action, open_pack: Action
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.store, self.open_page, self.add = nav, store, open_page, add
        self.open_pack = open_pack
        self.pages = Pages()
        self.patients = store.patients()
        self.wanted = ""

    def enter(self) -> None:
        self.patients = self.store.patients()

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        wanted = fold(self.wanted)
        shown = [each for each in self.patients if not wanted or wanted in fold(f"{each.id} {each.notes}")]
        note = words.count(len(shown), "patient") + (f" with “{self.wanted}”" if wanted else "")
        footer, body = page(canvas, "Patients", self.back, note=note).cut_bottom(ROW, 14)
        boxes = [box for row in body.rows(6) for box in row.columns(3)]
        for patient, box in self.pages.place(shown, boxes):
            detail = ARMS[patient.side] + (f" · {patient.notes[:80]}" if patient.notes else "")
            open_page = partial(self.open_page, patient)
            tile(canvas, box, Icon.PERSON, patient.id, " ".join(detail.split()), open_page, name=f"Open {patient.id}")
        if not shown:
            advice = (
                "Nobody matches." if wanted else "Nobody yet. A new patient needs only an ID, and one is suggested."
            )
            canvas.text(advice, body, colour=canvas.palette.muted, align="centre")
        self.pages.draw(canvas, footer)
        find = Button("Show all", partial(self._filter, "")) if wanted else Button("Find", self._ask, icon=Icon.SEARCH)
        new = Button("New patient", self.add, primary=not wanted, icon=Icon.PLUS)
        button_row(
            canvas,
            footer,
            *([find] if self.patients else []),
            Button("Open a pack", self.open_pack, icon=Icon.HOUSE),
            new,
        )

    def _ask(self) -> None:
        self.nav.push(TextEntry(self.nav, "Find a patient", "Any part of the ID or the notes.", "", self._filter))

    def _filter(self, wanted: str) -> None:
        self.wanted, self.pages.page = wanted.strip(), 0
        self.focus.reset()
