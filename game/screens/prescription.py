"""Setting the exercise."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from clinic import words
from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from clinic.records.purposes import Purpose
from clinic.records.skills import Mix, Skill
from clinic.screening import Screening
from clinic.screening.suggestion import suggested
from clinic.store import Store
from game.art.hands import pictures_left_arm
from game.overlays.parts import hand, picture
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, choice, page, tabs, tile, toggle
from hmi.movements import MOVEMENTS, Command, Movement

COMMANDS: dict[Command | None, str] = {
    None: "Not used",
    **{command: command.title() for command in (Command.FORWARD, Command.BACKWARD, Command.LEFT, Command.RIGHT)},
    Command.STOP: "Stop",
}
TABS = {"purpose": "Purpose", "road": "Road", "movements": "Movements", "dose": "Time and effort"}
TENTHS = [tenth / 10 for tenth in range(31)]


class PrescriptionScreen(Screen):
    """A choice of purposes, with the movements and the dose on tabs of their own."""

    def __init__(self, nav: Navigator, store: Store, patient: Patient, screening: Screening | None) -> None:
        super().__init__(nav.pop)
        self.nav, self.store = nav, store
        self.patient, self.screening = patient, screening
        self.draft = self.saved = store.prescription_or_last(patient.id)
        # Kept apart from the draft, which would refuse the half-made choices on the way to a good one.
        self.commands, self.one_muscle = dict(self.saved.commands), self.saved.one_muscle
        self.tab = "purpose"

    def back(self) -> None:
        same = (self.draft, self.commands, self.one_muscle) == (self.saved, self.saved.commands, self.saved.one_muscle)
        self.nav.leave_form(unsaved=not same, save=self._save)

    def draw(self, canvas: Canvas) -> None:
        buttons = [Button("Save", self._save, primary=True, icon=Icon.TICK)]
        if self.screening and self.screening.sufficient and self.tab in ("purpose", "movements"):
            suggestion = suggested(self.draft, self.screening, self.patient.side)
            buttons.insert(0, Button("Use the screening's suggestion", partial(self._adopt, suggestion)))
        bar, body = page(canvas, "Prescription", self.back, *buttons, note=self.patient.id).cut_top(ROW, 16)
        tabs(canvas, bar, TABS, self.tab, partial(setattr, self, "tab"))
        draw = {
            "purpose": self._draw_purposes,
            "road": self._draw_mixes,
            "movements": self._draw_movements,
            "dose": self._draw_dose,
        }
        draw[self.tab](canvas, body)

    def _draw_purposes(self, canvas: Canvas, body: Box) -> None:
        note, body = body.cut_bottom(canvas.line_height(Style.SMALL), 6)
        now = self.commands, self.one_muscle, self.draft.selective
        suited = {purpose: purpose.prescribe(self.draft, self.patient.side) for purpose in Purpose}
        chosen = next(
            (key for key, each in suited.items() if (each.commands, each.one_muscle, each.selective) == now), None
        )
        for (purpose, prescription), row in zip(suited.items(), body.rows(len(suited)), strict=True):
            icon = Icon.TICK if purpose is chosen else Icon.RING
            tile(canvas, row, icon, purpose.title, purpose.suits, partial(self._adopt, prescription))
        if chosen is None:
            canvas.text("This patient has another mix: see Movements.", note, Style.SMALL, canvas.palette.muted)

    def _draw_mixes(self, canvas: Canvas, body: Box) -> None:
        for mix, row in zip(Mix, body.rows(len(Mix), 8), strict=True):
            icon = Icon.TICK if mix is self.draft.mix else Icon.RING
            tile(canvas, row, icon, mix.heading, mix.suits, partial(self._change, mix=mix))
            signs = row.inset(14, 6)
            for skill in reversed(mix.focus or (tuple(Skill) if mix is Mix.BALANCED else ())):
                place, signs = signs.cut_right(signs.height, 6)
                picture(canvas, place, f"sign-{skill}")

    def _draw_movements(self, canvas: Canvas, body: Box) -> None:
        left, right = body.shares(1.35, 1, gap=20)
        switch, rows = left.cut_bottom(ROW)
        for movement, row in zip(MOVEMENTS[1:], rows.rows(4), strict=True):
            frame, picker = row.cut_left(row.height)
            canvas.panel(frame)
            hand(canvas, frame.inset(3), movement, pictures_left_arm(self.patient))
            choice(
                canvas, picker, movement.title(), COMMANDS, self.commands.get(movement), partial(self._give, movement)
            )
        toggle(canvas, switch, "One muscle only", self.one_muscle, self._use_one_muscle)

        switch, right = right.cut_bottom(ROW)
        toggle(canvas, switch, "Opposing muscles quiet", self.draft.selective, lambda on: self._change(selective=on))
        canvas.panel(right)
        rest = canvas.paragraph("How it will drive", right.inset(18, 16), Style.STRONG, gap=4)
        rest = canvas.paragraph(self._effect(), rest, Style.SMALL, canvas.palette.muted, gap=16)
        rest = canvas.paragraph("The screening says", rest, Style.STRONG, gap=4)
        advice = self.screening.advice if self.screening else "Nothing yet: this patient has not been screened."
        canvas.paragraph(advice, rest, Style.SMALL, canvas.palette.muted)

    def _effect(self) -> str:
        if not set(self.commands.values()) - {Command.STOP}:
            return "Give at least one movement a command that moves the car."
        how = "Relaxing stops the car." if Command.FORWARD in self.commands.values() else "The car cruises by itself."
        if self.one_muscle:
            return f"{how} Any activity in the screened muscle counts as the movement."
        return f"{how} The road calls most for whatever drives forward." if len(self.commands) > 1 else how

    def _draw_dose(self, canvas: Canvas, body: Box) -> None:
        draft = self.draft
        (low, high), (easiest, hardest) = draft.effort_band, draft.difficulty_limits
        boxes = iter([box for column in body.columns(2, 20) for box in column.rows(6)])

        def number(label: str, field: str, steps: Iterable[float], say: Callable[[float], str]) -> None:
            pick(label, getattr(draft, field), steps, say, lambda value: {field: value})

        def pick(
            label: str, now: float, steps: Iterable[float], say: Callable[[float], str], fields: Callable[[float], Any]
        ) -> None:
            options = {value: say(value) for value in sorted({*steps, now})}
            choice(canvas, next(boxes), label, options, now, lambda value: self._change(**fields(value)))

        minutes = [60.0 * each for each in (1, 2, 3, 4, 5, 8, 10, 12, 15, 20, 25, 30, 45, 60)]
        number("Driving time", "duration_s", minutes, words.duration)
        number("Sessions a week", "sessions_a_week", [*range(1, 8), 10, 14], str)
        number("Hold each movement", "hold_s", (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 8.0, 10.0), words.duration)
        number("Rest every", "rest_every_s", [0.0, *minutes[:7]], lambda s: words.duration(s) if s else "Never")
        number("Rest for", "rest_s", (10.0, 15.0, 20.0, 30.0, 45.0, 60.0, 120.0), words.duration)
        toggle(
            canvas, next(boxes), "Rest when tired", draft.rest_when_tired, lambda on: self._change(rest_when_tired=on)
        )
        share = "{:.0%}".format
        pick("Least effort", low, [t for t in TENTHS if 0 < t < high], share, lambda t: {"effort_band": (t, high)})
        pick("Most effort", high, [t for t in TENTHS if low < t <= 2], share, lambda t: {"effort_band": (low, t)})
        below, above = [t for t in TENTHS if t <= hardest], [t for t in TENTHS if easiest <= t <= 1]
        pick("Easiest road", easiest, below, share, lambda t: {"difficulty_limits": (t, hardest)})
        pick("Hardest road", hardest, above, share, lambda t: {"difficulty_limits": (easiest, t)})
        number("Goniometer counts from", "angle_threshold_deg", map(float, range(3, 31)), "{:g}°".format)
        hint = "100% effort is the effort made at calibration."
        canvas.text(hint, next(boxes), Style.SMALL, canvas.palette.muted)

    def _change(self, **changes: Any) -> None:
        self.draft = replace(self.draft, **changes)

    def _give(self, movement: Movement, command: Command | None) -> None:
        others = {} if self.one_muscle and command else self.commands
        self.commands = {each: gives for each, gives in {**others, movement: command}.items() if gives}

    def _use_one_muscle(self, on: bool) -> None:
        self.one_muscle = on
        if on and len(self.commands) != 1:
            best = self.screening.best if self.screening else None
            self.commands = {(best and best.movement) or Movement.EXTENSION: Command.FORWARD}

    def _adopt(self, prescription: Prescription) -> None:
        self.commands, self.one_muscle = dict(prescription.commands), prescription.one_muscle
        self._change(selective=prescription.selective)

    def _save(self) -> None:
        self.store.prescribe(self.patient.id, replace(self.draft, commands=self.commands, one_muscle=self.one_muscle))
        self.nav.pop()
