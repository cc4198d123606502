"""Past sessions, a patient's progress, and the way to reports, exports and backups."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

import pygame

from clinic import words
from clinic.measures.overview import Overview
from clinic.records.sessions import Session
from clinic.store import Store
from game.overlays.overview import draw_overview
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, button_row, face, page, tabs
from hmi.signal import Origin

SOURCES = {Origin.DEVICE: "Device", Origin.SIMULATOR: "Simulator", Origin.FILE: "Recording"}
COLUMNS = (2.5, 2.5, 1.3, 1.2, 0.8)
TABS = {False: "Progress", True: "Sessions"}


@dataclass(frozen=True)
class HistoryLinks:
    report: Callable[[str], None]  # these two take a patient's or a session's ID
    export: Callable[[str | None], None]
    back_up: Action
    restore: Action
    goals: Callable[[str], None]


class HistoryScreen(Screen):
    """One patient's sessions, or with no ID everybody's."""

    shows_records = True

    def __init__(self, nav: Navigator, store: Store, patient_id: str | None, links: HistoryLinks) -> None:
        super().__init__(nav.pop)
        self.nav, self.patient_id, self.links = nav, patient_id, links
        self.pages = Pages()
        self.store, self.listing = store, patient_id is None
        self.enter()

    def enter(self) -> None:
        store, patient_id = self.store, self.patient_id
        self.sessions = store.sessions(patient_id)
        self.overview = None
        if patient_id is not None:
            history, tests = store.history(patient_id, Origin.DEVICE), store.assessments.reach_tests(patient_id)
            self.overview = Overview.of(history, tests, store.prescription_or_last(patient_id), date.today())

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        links, patient_id = self.links, self.patient_id
        title = "Records" if patient_id is None else "History"
        note = patient_id or words.count(len(self.sessions), "session")
        footer, body = page(canvas, title, self.back, note=note).cut_bottom(ROW, 14)
        export = partial(links.export, patient_id)
        if patient_id is None:
            buttons = [
                Button("Export the table", export),
                Button("Restore", links.restore),
                Button("Back up", links.back_up, primary=True),
            ]
        else:
            report = partial(links.report, patient_id)
            buttons = [
                Button("Goal and scores", partial(links.goals, patient_id)),
                Button("Export", export),
                Button("Progress report", report, primary=True, icon=Icon.PAGE),
            ]
            bar, body = body.cut_top(ROW - 6, 10)
            tabs(canvas, bar, TABS, self.listing, partial(setattr, self, "listing"))
        if self.overview and not self.listing:
            draw_overview(canvas, body, self.overview)
        else:
            self._draw_table(canvas, body)
            self.pages.draw(canvas, footer)
        button_row(canvas, footer, *buttons)

    def _draw_table(self, canvas: Canvas, body: Box) -> None:
        muted = canvas.palette.muted
        if not self.sessions:
            canvas.text("No sessions yet.", body, colour=muted, align="centre")
            return
        heading, body = body.cut_top(canvas.line_height(Style.LABEL), 6)
        second = "Patient" if self.patient_id is None else "How it went"
        for label, cell in zip(("When", second, "Source", "Driving", "Score"), _cells(heading), strict=True):
            canvas.text(label, cell, Style.LABEL, muted)
        for session, row in self.pages.place(self.sessions, body.rows(int((body.height + 8) / 50), 8)):
            ink = face(canvas, row, session.id, partial(self._offer, session))
            about = (session.patient or "Guest") if self.patient_id is None else _outcome(session)
            texts = (
                words.moment(session.started),
                about,
                "At home" if session.at_home and session.real else SOURCES[session.origin],
                words.clock(session.seconds),
                str(session.score),
            )
            for text, cell in zip(texts, _cells(row), strict=True):
                canvas.text(text, cell.middle(cell.width, canvas.line_height()), colour=ink, elide=text is about)

    def _offer(self, session: Session) -> None:
        message = (
            f"{session.patient or 'A guest'} drove for {words.duration(session.seconds)} and scored {session.score}, "
            f"with {words.count(session.collisions, 'collision')}. {_outcome(session)}."
        )
        if session.note:
            message += f"\nNote: {textwrap.shorten(session.note, 160, placeholder='…')}"
        answers = {
            "Count it" if session.voided else "Void": partial(self._void, session),
            "Note": partial(self._ask_for_note, session),
            "Export": partial(self.links.export, session.id),
            "Report": partial(self.links.report, session.id),
        }
        self.nav.ask(words.moment(session.started), message, answers, no="Close", default="Report")

    def _void(self, session: Session) -> None:
        """It can be undone, so nothing is asked first."""
        self.store.notes.set_voided(session.id, not session.voided)
        self.enter()

    def _ask_for_note(self, session: Session) -> None:
        def save(text: str) -> None:
            self.store.notes.set_note(session.id, text)
            self.enter()

        self.nav.push(TextEntry(self.nav, "Note", "It appears in the reports.", session.note, save, lines=True))


def _cells(row: Box) -> list[Box]:
    return row.inset(16, 0).shares(*COLUMNS)


def _outcome(session: Session) -> str:
    told = session.outcome.capitalize()
    return told if session.pain is None or session.voided else f"{told}, pain {session.pain}"
