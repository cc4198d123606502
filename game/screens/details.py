"""A patient's ID, arm and notes; exporting or deleting them whole."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING

from clinic import words
from clinic.records.patients import Patient, Side, fold
from clinic.store import Store
from game.flows import exports
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import Button, choice, face, page

if TYPE_CHECKING:
    from game.app import App

ARMS = {Side.LEFT: "Left arm", Side.RIGHT: "Right arm", Side.UNSTATED: "Arm not stated"}


class DetailsScreen(Screen):
    """With no patient it adds one. `then` gets the patient once saved."""

    def __init__(self, app: "App", patient: Patient | None, then: Callable[[Patient], object] | None = None) -> None:
        super().__init__(app)
        self.new, self.then = patient is None, then
        self.draft = self.saved = patient or Patient(suggested_id(app.store), Side.RIGHT)

    def back(self) -> None:
        self.app.leave(unsaved=self.draft != self.saved, save=self._save)

    def draw(self, canvas: Canvas) -> None:
        whole = [
            Button("Delete", self._confirm_deletion),
            Button("Export", lambda: exports.export(self.app, self.saved.id)),
        ]
        save = Button("Add patient" if self.new else "Save", self._save, primary=True, icon=Icon.TICK)
        body = page(canvas, "New patient" if self.new else "Details", self.back, *([] if self.new else whole), save)
        hints = (
            "A code is enough; no name is needed." if self.new else "An ID stays as it was given.",
            "The pictures and the steering follow this arm.",
            "Optional. They stay on this computer.",
        )
        first, second = body.rows(2, height=60)
        rows = [row.shares(1.7, 1, gap=24) for row in (first, second, body.cut_top(132)[1])]
        _field(canvas, rows[0][0], "ID", self.draft.id, self._ask_for_id if self.new else None)
        choice(canvas, rows[1][0], "Affected side", ARMS, self.draft.side, lambda side: self._change(side=side))
        _field(canvas, rows[2][0], "Notes", self.draft.notes, self._ask_for_notes)
        for hint, (_, aside) in zip(hints, rows, strict=True):
            canvas.text(hint, aside.cut_top(60)[0], Style.SMALL, canvas.palette.muted)

    def _change(self, **changes: str) -> None:
        self.draft = replace(self.draft, **changes)  # type: ignore[arg-type]

    def _ask_for_id(self) -> None:
        hint = "Letters and digits in any script."
        self.app.push(TextEntry(self.app, "Patient ID", hint, self.draft.id, lambda text: self._change(id=text)))

    def _ask_for_notes(self) -> None:
        hint, notes = "Whatever the next therapist should know.", self.draft.notes
        self.app.push(TextEntry(self.app, "Notes", hint, notes, lambda text: self._change(notes=text), lines=True))

    def _save(self) -> None:
        (self.app.store.add_patient if self.new else self.app.store.update_patient)(self.draft)
        self.app.pop()
        if self.then:
            self.then(self.draft)

    def _confirm_deletion(self) -> None:
        sessions = words.count(len(self.app.store.sessions(self.saved.id)), "session")
        message = (
            f"This removes {self.saved.id} for good, with {sessions}, the calibration and the screenings. "
            "Exports and backups are not touched."
        )
        self.app.confirm("Delete this patient?", message, "Delete for good", self._delete, no="Keep")

    def _delete(self) -> None:
        store = self.app.store
        exports.forget_shown_reports(store)
        self.app.work("Deleting", lambda: store.delete_patient(self.saved.id), lambda _: self.app.pop())


def suggested_id(store: Store) -> str:
    """One past the highest P-number, so that a gap left by a deleted patient is not filled by somebody else."""
    taken = {fold(patient.id) for patient in store.patients()}
    highest = max(
        (int(name[1:]) for name in taken if name[0] == "p" and name[1:].isdecimal() and len(name) < 9), default=0
    )
    return next(f"P{number:03}" for number in count(highest + 1) if f"p{number:03}" not in taken)


def _field(canvas: Canvas, box: Box, label: str, text: str, edit: Action | None) -> None:
    """Text that opens the keyboard when pressed."""
    ink = face(canvas, box, label, edit)
    inside = box.inset(16, (60 - canvas.line_height()) / 2)
    name, value = inside.cut_left(90)
    canvas.text(label, name, colour=ink, valign="top")
    colour = canvas.palette.teal if text else canvas.palette.muted
    canvas.text(text[:1500] or "Press to write", value, colour=colour, valign="top", elide=True)
