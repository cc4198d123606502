"""Past sessions, a patient's trends, and the way to reports, exports and backups."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pygame

from clinic import words
from clinic.records.sessions import Session, SessionState
from clinic.store import Store
from game.ui import charts
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, button_row, face, page
from hmi.signal import Origin

SOURCES = {Origin.DEVICE: "Device", Origin.SIMULATOR: "Simulator", Origin.FILE: "Recording"}
COLUMNS = (2.6, 2.2, 1.3, 1.2, 0.8)
TREND_POINTS = 30
SHORTEST_S = 30.0  # a false start says nothing about a trend


@dataclass(frozen=True)
class TrendCard:
    title: str
    values: list[float]
    form: str


def trends(store: Store, patient_id: str) -> list[TrendCard]:
    """From real sessions only. Score is left out: it follows the road's difficulty as much as the patient."""
    history = [
        (each, summary) for each, summary in store.history(patient_id, Origin.DEVICE) if each.seconds >= SHORTEST_S
    ]
    results = [test.result for test in store.reach_tests(patient_id, Origin.DEVICE)]
    alike = [each for each in results if each.compares_with(results[-1])]
    return [
        TrendCard("Repetitions", [summary.repetitions for _, summary in history], "{:.0f}"),
        TrendCard("Longest hold", [summary.longest_hold_s for _, summary in history], "{:.1f} s"),
        TrendCard("Reach", [each.throughput_bps for each in alike if each.throughput_bps is not None], "{:.2f} bit/s"),
        TrendCard("Road difficulty", [each.difficulty for _, each in history if each.difficulty is not None], "{:.0%}"),
    ]


@dataclass(frozen=True)
class HistoryLinks:
    report: Callable[[str], None]  # these two take a patient's or a session's ID
    export: Callable[[str | None], None]
    back_up: Action


class HistoryScreen(Screen):
    """One patient's sessions, or with no ID everybody's."""

    def __init__(self, nav: Navigator, store: Store, patient_id: str | None, links: HistoryLinks) -> None:
        super().__init__(nav.pop)
        self.nav, self.patient_id, self.links = nav, patient_id, links
        self.pages = Pages()
        self.sessions = store.sessions(patient_id)
        self.trends = [] if patient_id is None else trends(store, patient_id)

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
                Button("Back up", links.back_up, primary=True),
            ]
        else:
            report = partial(links.report, patient_id)
            buttons = [Button("Export", export), Button("Progress report", report, primary=True, icon=Icon.PAGE)]
            strip, body = body.cut_top(128)
            self._draw_trends(canvas, strip)
        self._draw_table(canvas, body)
        self.pages.draw(canvas, footer)
        button_row(canvas, footer, *buttons)

    def _draw_trends(self, canvas: Canvas, strip: Box) -> None:
        muted = canvas.palette.muted
        if not any(trend.values for trend in self.trends):
            canvas.panel(strip)
            advice = (
                "Trends begin with the first full drive on a real device.\nThe simulator and recordings never count."
            )
            canvas.text(advice, strip.inset(24, 8), colour=muted, align="centre")
            return
        for trend, card in zip(self.trends, strip.columns(len(self.trends)), strict=True):
            canvas.panel(card)
            rest = canvas.paragraph(trend.title, card.inset(14, 10), Style.SMALL, muted, gap=0)
            latest = trend.form.format(trend.values[-1]) if trend.values else words.NOTHING
            rest = canvas.paragraph(latest, rest, Style.HEADING, gap=2)
            if trend.values:
                charts.trend(canvas, rest, trend.values[-TREND_POINTS:], canvas.palette.teal)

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
            texts = (_when(session), about, SOURCES[session.origin], words.clock(session.seconds), str(session.score))
            for text, cell in zip(texts, _cells(row), strict=True):
                canvas.text(text, cell.middle(cell.width, canvas.line_height()), colour=ink, elide=text is about)

    def _offer(self, session: Session) -> None:
        message = (
            f"{session.patient or 'A guest'} drove for {words.duration(session.seconds)} and scored {session.score}, "
            f"with {words.count(session.collisions, 'collision')}. {_outcome(session)}."
        )
        answers = {
            "Export": partial(self.links.export, session.id),
            "Report": partial(self.links.report, session.id),
        }
        self.nav.ask(_when(session), message, answers, no="Close", default="Report")


def _cells(row: Box) -> list[Box]:
    return row.inset(16, 0).shares(*COLUMNS)


def _when(session: Session) -> str:
    return f"{session.started.day} {session.started:%b %Y, %H:%M}"


def _outcome(session: Session) -> str:
    if session.state is not SessionState.FINISHED:
        return session.state.title()
    return "Finished" if session.rating is None else f"Felt effort {session.rating} of 10"
