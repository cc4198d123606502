"""One patient's page: what has been done, and the one thing to do next."""

from functools import partial
from typing import TYPE_CHECKING

from clinic import words
from game.connection import title
from game.flows import activities, connecting
from game.flows.readiness import NextStep, Readiness
from game.screens.details import ARMS, DetailsScreen
from game.screens.devices import open_device
from game.screens.history import HistoryScreen
from game.screens.prescription import PrescriptionScreen
from game.screens.screening import FindingsScreen, ScreeningScreen
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import page, tile
from hmi.signal import Origin

if TYPE_CHECKING:
    from game.app import App


class PatientScreen(Screen):
    def __init__(self, app: "App", patient_id: str) -> None:
        super().__init__(app)
        self.patient = app.store.patient(patient_id)
        self._look_up()

    def enter(self) -> None:
        if (patient := self.app.store.find_patient(self.patient.id)) is None:  # deleted a moment ago
            self.app.pop()
            return
        connecting.attend_to(self.app, patient)
        self.patient, before = patient, self.standing.next
        self._look_up()
        if self.standing.next is not before:
            self.focus.reset()

    def draw(self, canvas: Canvas) -> None:
        app, patient, standing = self.app, self.patient, self.standing
        step = standing.next
        body = page(canvas, patient.id, self.back, note=ARMS[patient.side])
        banner, body = body.cut_top(2 * canvas.line_height() + 20, 14)
        canvas.panel(banner)
        canvas.text(self._advice(), banner.inset(18, 0))
        left, right = (
            self._headed(canvas, *each) for each in zip(("Set up", "Train"), body.columns(2, 20), strict=True)
        )

        done = step is NextStep.DRIVE
        passed = standing.screening is not None and standing.screening.sufficient
        connected = step is not NextStep.DEVICE
        screen = self._screen if connected else None
        calibrate = partial(activities.calibrate, app, patient) if connected else None
        steps: tuple[tuple[Icon, str, str, Action | None], ...] = (
            (Icon.TICK if connected else Icon.PLUG, "Device", self._device(), partial(open_device, app)),
            (Icon.TICK if passed else Icon.SIGNAL, "Screening", self._screening(), screen),
            (Icon.SLIDERS, "Prescription", self._prescription(), self._prescribe),
            (Icon.TICK if done else Icon.TARGET, "Calibration", self._calibration(), calibrate),
        )
        for each, box in zip(steps, left, strict=True):
            tile(canvas, box, *each, primary=each[1].upper() == step.name)

        waiting = "After calibration"
        reachable = done and standing.origin is not Origin.FILE
        drive = partial(activities.drive, app, patient) if done else None
        length = words.duration(standing.prescription.duration_s)
        tile(canvas, right[0], Icon.WHEEL, "Drive", f"{length} on the road" if done else waiting, drive, primary=done)
        purpose = "A fixed measure of control" if reachable else "Not with a recording" if done else waiting
        reach = partial(activities.reach, app, patient) if reachable else None
        tile(canvas, right[1], Icon.TARGET, "Reach test", purpose, reach)
        tile(canvas, right[2], Icon.CHART, "History", self._history(), lambda: app.push(HistoryScreen(app, patient.id)))
        notes = " ".join(patient.notes[:200].split()) or "Arm, notes, export and delete"
        tile(canvas, right[3], Icon.PERSON, "Details", notes, lambda: app.push(DetailsScreen(app, patient)))

    def _headed(self, canvas: Canvas, heading: str, column: Box) -> list[Box]:
        return canvas.paragraph(heading, column, Style.LABEL, canvas.palette.muted).rows(4)

    def _look_up(self) -> None:
        self.standing = Readiness.of(self.app, self.patient.id)
        self.sessions = self.app.store.sessions(self.patient.id)

    def _advice(self) -> str:
        standing = self.standing
        match standing.next:
            case NextStep.DEVICE:
                return "Start by putting the electrodes on the affected forearm and choosing the device."
            case NextStep.SCREENING if standing.screening:
                return f"{standing.screening.headline} Check the electrodes and screen again."
            case NextStep.SCREENING:
                return "Next, screen the arm to see what it can train. If you already know, go on to calibration."
            case NextStep.CALIBRATION if standing.profile:
                return standing.misfit or ""
            case NextStep.CALIBRATION:
                return "Look over the prescription, then calibrate: the game learns each prescribed movement."
        if standing.origin is Origin.DEVICE and self.app.connection and self.app.connection.calibrated:
            return "Ready to drive. A reach test today gives a baseline for the weeks to come."
        if standing.origin is Origin.DEVICE:
            return "Ready to drive. Put the electrodes where they were last time; there is no need to calibrate again."
        return "Ready to drive. This is practice: only sessions on a real device count toward progress."

    def _device(self) -> str:
        if self.app.connection:
            return f"{self.app.connection.title}, {words.count(self.app.connection.info.channels, 'channel')}"
        setup = connecting.remembered(self.app)
        return f"{title(setup)}, as last time" if setup else "Choose one, and check its signal"

    def _screening(self) -> str:
        screening = self.standing.screening
        if screening is None:
            return "Is there enough muscle activity?"
        if screening.sufficient:
            return f"Enough for {words.count(screening.suggested_movements, 'movement')}"
        return "Could not tell" if screening.sufficient is None else "Too little muscle activity"

    def _prescription(self) -> str:
        prescription = self.standing.prescription
        what = "One muscle" if prescription.one_muscle else words.count(len(prescription.commands), "movement")
        return f"{what}, {words.duration(prescription.duration_s)}, {prescription.sessions_a_week} a week"

    def _calibration(self) -> str:
        if self.standing.profile is None:
            return "Under a minute"
        return "Needs doing again" if self.standing.misfit else "Saved, and learns with each drive"

    def _history(self) -> str:
        if not self.sessions:
            return "No sessions yet"
        return f"{words.count(len(self.sessions), 'session')}, last on {words.day(self.sessions[0].started)}"

    def _screen(self) -> None:
        app, screening = self.app, self.standing.screening
        app.push(FindingsScreen(app, self.patient, screening) if screening else ScreeningScreen(app, self.patient))

    def _prescribe(self) -> None:
        self.app.push(PrescriptionScreen(self.app, self.patient, self.standing.screening))
