"""Where a patient's electrodes go: the therapist sets the picture that the patient follows at home."""

from dataclasses import replace
from typing import Any

from clinic.records.electrodes import FROM_ELBOW_CM, ElectrodeMap, Site
from clinic.records.patients import Patient
from clinic.store.homes import Homes
from game.art.hands import pictures_left_arm
from game.overlays.forearm import draw_forearm
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.widgets import ROW, Button, choice, page, text_field
from hmi.signal import SignalInfo

KINDS = {False: "Stick-on pairs", True: "A band"}
DISTANCES = {centimetres: f"{centimetres} cm" for centimetres in FROM_ELBOW_CM}
SITES = {
    Site.PALM_THUMB: "Palm, thumb side",
    Site.PALM: "Palm, middle",
    Site.PALM_LITTLE: "Palm, little finger side",
    Site.BACK_LITTLE: "Back, little finger side",
    Site.BACK: "Back, middle",
    Site.BACK_THUMB: "Back, thumb side",
}


class ElectrodesScreen(Screen):
    """The picture, beside what changes it. `info` is the signal that the patient was calibrated on, if any."""

    def __init__(self, nav: Navigator, homes: Homes, patient: Patient, info: SignalInfo | None) -> None:
        super().__init__(nav.pop)
        self.nav, self.homes, self.patient = nav, homes, patient
        self.draft = self.saved = homes.electrodes(patient.id, info)
        self.pairs = self.saved.sites or ElectrodeMap.usual(info).sites  # none if there are too many to place singly
        self.pair = 0

    def back(self) -> None:
        self.nav.leave_form(unsaved=self.draft != self.saved, save=self._save)

    def draw(self, canvas: Canvas) -> None:
        save = Button("Save", self._save, primary=True, icon=Icon.TICK)
        form, picture = page(canvas, "Electrodes", self.back, save, note=self.patient.id).columns(2, 20)
        draw_forearm(canvas, picture, self.draft, left_arm=pictures_left_arm(self.patient))
        rows, sites = iter(form.rows(5, height=ROW)), self.draft.sites
        if self.pairs:
            choice(
                canvas,
                next(rows),
                "Kind",
                KINDS,
                not sites,
                lambda band: self._change(sites=() if band else self.pairs),
            )
        distance = self.draft.from_elbow_cm
        choice(canvas, next(rows), "From the elbow", DISTANCES, distance, lambda cm: self._change(from_elbow_cm=cm))
        if sites:
            numbers = {pair: str(pair + 1) for pair in range(len(sites))}
            choice(canvas, next(rows), "Pair", numbers, self.pair, lambda pair: setattr(self, "pair", pair))
            choice(canvas, next(rows), "Sits on", SITES, sites[self.pair], self._move)
        rest = form.cut_top(next(rows).y - form.y, 0)[1]
        text_field(canvas, rest, "Tip", self.draft.reminder, self._ask_for_reminder)

    def _change(self, **changes: Any) -> None:
        self.draft = replace(self.draft, **changes)

    def _move(self, site: Site) -> None:
        self.pairs = tuple(site if pair == self.pair else each for pair, each in enumerate(self.pairs))
        self._change(sites=self.pairs)

    def _ask_for_reminder(self) -> None:
        hint, reminder = "A few words that the patient sees beside the picture.", self.draft.reminder
        self.nav.push(TextEntry(self.nav, "Tip", hint, reminder, lambda text: self._change(reminder=text)))

    def _save(self) -> None:
        self.homes.place_electrodes(self.patient.id, self.draft)
        self.nav.pop()
