"""A patient's ID, arm and notes; exporting or deleting them whole."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from clinic import words
from clinic.records.patients import Patient, Side, fold
from clinic.records.prescription import Prescription
from clinic.records.purposes import Purpose
from clinic.store import Store
from game.art.hands import ARMS
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import Button, choice, page, text_field


@dataclass(frozen=True)
class RecordActions:
    """What can be done with a patient who is already on record."""

    export: Action
    delete: Action


class DetailsScreen(Screen):
    """A form for a patient's ID, arm and notes. With no patient it adds one. `then` gets the patient once saved."""

    def __init__(
        self,
        nav: Navigator,
        store: Store,
        patient: Patient | None = None,
        actions: RecordActions | None = None,
        then: Callable[[Patient], object] | None = None,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.store, self.actions, self.then = nav, store, actions, then
        self.new = patient is None
        self.draft = self.saved = patient or Patient(suggested_id(store), Side.RIGHT)

    def back(self) -> None:
        self.nav.leave_form(unsaved=self.draft != self.saved, save=self._save)

    def draw(self, canvas: Canvas) -> None:
        whole = []
        if actions := self.actions:
            whole = [
                Button("Delete", partial(self._confirm_deletion, actions.delete)),
                Button("Export", actions.export),
            ]
        save = Button("Add patient" if self.new else "Save", self._save, primary=True, icon=Icon.TICK)
        body = page(canvas, "New patient" if self.new else "Details", self.back, *whole, save)
        hints = (
            "A code is enough; no name is needed." if self.new else "An ID stays as it was given.",
            "The pictures and the steering follow this arm.",
            "Optional. They go home in the patient's pack.",
        )
        first, second = body.rows(2, height=60)
        rows = [row.shares(1.7, 1, gap=24) for row in (first, second, body.cut_top(132)[1])]
        text_field(canvas, rows[0][0], "ID", self.draft.id, self._ask_for_id if self.new else None)
        choice(canvas, rows[1][0], "Affected side", ARMS, self.draft.side, lambda side: self._change(side=side))
        text_field(canvas, rows[2][0], "Notes", self.draft.notes, self._ask_for_notes)
        for hint, (_, aside) in zip(hints, rows, strict=True):
            canvas.text(hint, aside.cut_top(60)[0], Style.SMALL, canvas.palette.muted)

    def _change(self, **changes: str) -> None:
        self.draft = replace(self.draft, **changes)  # type: ignore[arg-type]

    def _ask_for_id(self) -> None:
        hint = "Letters and digits in any script."
        self.nav.push(TextEntry(self.nav, "Patient ID", hint, self.draft.id, lambda text: self._change(id=text)))

    def _ask_for_notes(self) -> None:
        hint, notes = "Whatever the next therapist should know.", self.draft.notes
        self.nav.push(TextEntry(self.nav, "Notes", hint, notes, lambda text: self._change(notes=text), lines=True))

    def _save(self) -> None:
        if self.new:
            self.store.add_patient(self.draft, Purpose.EXTENSION.prescribe(Prescription(), self.draft.side))
        else:
            self.store.update_patient(self.draft)
        self.nav.pop()
        if self.then:
            self.then(self.draft)

    def _confirm_deletion(self, delete: Action) -> None:
        sessions = words.count(len(self.store.sessions(self.saved.id)), "session")
        message = (
            f"This removes {self.saved.id} for good, with {sessions}, the calibration and the screenings. "
            "Exports, packs and backups that you saved are not touched."
        )
        self.nav.confirm("Delete this patient?", message, "Delete for good", delete, no="Keep")


def suggested_id(store: Store) -> str:
    """One past the highest P-number, so that a gap left by a deleted patient is not filled by somebody else."""
    taken = {fold(patient.id) for patient in store.patients()}
    highest = max(
        (int(name[1:]) for name in taken if name[0] == "p" and name[1:].isdecimal() and len(name) < 9), default=0
    )
    return next(f"P{number:03}" for number in count(highest + 1) if f"p{number:03}" not in taken)
