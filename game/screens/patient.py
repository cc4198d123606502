"""One patient's page: what has been done, and the one thing to do next."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from clinic import words
from clinic.records.patients import Patient
from clinic.screening import Screening
from clinic.store import Store
from game.art.hands import ARMS
from game.connection import title
from game.connector import Connector
from game.session.readiness import NextStep, Readiness
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import Button, page, tile
from hmi.signal import Origin


@dataclass(frozen=True)
class PatientLinks:
    device: Callable[[Patient], None]
    screening: Callable[[Patient, Screening | None], None]
    prescription: Callable[[Patient, Screening | None], None]
    calibrate: Callable[[Patient], None]
    earlier: Callable[[Patient, Origin], None]
    drive: Callable[[Patient], None]
    reach: Callable[[Patient], None]
    history: Callable[[Patient], None]
    details: Callable[[Patient], None]
    electrodes: Callable[[Patient], None]
    home: Callable[[Patient], None]
    journey: Callable[[Patient, Origin], None]
    settings: Action


class PatientScreen(Screen):
    """The steps of setting up and of training, with the next one in focus."""

    shows_records = True

    def __init__(
        self, nav: Navigator, store: Store, connector: Connector, patient_id: str, links: PatientLinks
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.store, self.connector, self.links = nav, store, connector, links
        self.patient = store.patient(patient_id)
        self.patient_id = self.patient.id
        self._look_up()

    def enter(self) -> None:
        if (patient := self.store.find_patient(self.patient.id)) is None:  # deleted a moment ago
            self.leave()
            return
        self.connector.attend_to(patient.id)
        self.patient, before = patient, self.readiness.next
        self._look_up()
        if self.readiness.next is not before:
            self.focus.reset()

    def draw(self, canvas: Canvas) -> None:
        links, patient, readiness = self.links, self.patient, self.readiness
        step = readiness.next
        settings = Button("Settings", links.settings, icon=Icon.SLIDERS)
        body = page(canvas, patient.id, self.back, note=ARMS[patient.side], tool=settings)
        banner, body = body.cut_top(2 * canvas.line_height() + 20, 14)
        canvas.panel(banner)
        canvas.text(self._advice(), banner.inset(18, 0))
        left, right = (
            self._headed(canvas, *each) for each in zip(("Set up", "Train"), body.columns(2, 20), strict=True)
        )

        done = step is NextStep.DRIVE
        passed = readiness.screening is not None and readiness.screening.sufficient
        connected = step is not NextStep.DEVICE
        screen = partial(links.screening, patient, readiness.screening) if connected else None
        calibrate = self._calibrate if connected else None
        prescribe = partial(links.prescription, patient, readiness.screening)
        steps: tuple[tuple[Icon, str, str, Action | None], ...] = (
            (Icon.TICK if connected else Icon.PLUG, "Device", self._device(), partial(links.device, patient)),
            (Icon.TICK if passed else Icon.SIGNAL, "Screening", self._screening(), screen),
            (Icon.SLIDERS, "Prescription", self._prescription(), prescribe),
            (Icon.TICK if done else Icon.TARGET, "Calibration", self._calibration(), calibrate),
            (Icon.RING, "Electrodes", "A picture of where they go", partial(links.electrodes, patient)),
        )
        for each, box in zip(steps, left, strict=True):
            tile(canvas, box, *each, primary=each[1].upper() == step.name)

        waiting = "After calibration"
        reachable = done and readiness.origin is not Origin.FILE
        drive = partial(links.drive, patient) if done else None
        length = words.duration(readiness.prescription.duration_s)
        origin = readiness.origin or Origin.DEVICE
        if self.stage:
            way, right[0] = right[0].cut_right(right[0].width * 0.44, 8)
            journey = partial(links.journey, patient, origin)
            tile(canvas, way, Icon.MAP, "Journey", f"Stage {self.stage}", journey)
        tile(canvas, right[0], Icon.WHEEL, "Drive", length if done else waiting, drive, primary=done)
        purpose = "A fixed measure of control" if reachable else "Not with a recording" if done else waiting
        reach = partial(links.reach, patient) if reachable else None
        tile(canvas, right[1], Icon.TARGET, "Reach test", purpose, reach)
        tile(canvas, right[2], Icon.CHART, "History", self._history(), partial(links.history, patient))
        notes = " ".join(patient.notes[:200].split()) or "Arm, notes, export and delete"
        tile(canvas, right[3], Icon.HOUSE, "Home", "A pack to take home, and home mode", partial(links.home, patient))
        tile(canvas, right[4], Icon.PERSON, "Details", notes, partial(links.details, patient))

    def _calibrate(self) -> None:
        anew, origin = partial(self.links.calibrate, self.patient), self.readiness.origin
        if origin is None or not self.store.profiles.once_in_use(self.patient.id, origin):
            anew()
            return
        answers = {"Earlier ones": partial(self.links.earlier, self.patient, origin), "Calibrate again": anew}
        message = "Calibrate again, or go back to how it was at an earlier time. The present one is kept either way."
        self.nav.ask("Calibration", message, answers, default="Calibrate again")

    def _headed(self, canvas: Canvas, heading: str, column: Box) -> list[Box]:
        return canvas.paragraph(heading, column, Style.LABEL, canvas.palette.muted).rows(5, 8)

    def _look_up(self) -> None:
        self.readiness = Readiness.of(self.store, self.patient.id, self.connector.origin, self.connector.info)
        self.sessions = self.store.sessions(self.patient.id)
        journey = self.store.players.journey(self.patient.id, self.readiness.origin or Origin.DEVICE)
        self.stage = journey.stage if journey.legs else None

    def _advice(self) -> str:
        readiness = self.readiness
        if readiness.unreadable or readiness.unprescribed:
            return readiness.obstacle or ""
        match readiness.next:
            case NextStep.DEVICE:
                return "Start by putting the electrodes on the affected forearm and choosing the device."
            case NextStep.SCREENING if readiness.screening:
                return f"{readiness.screening.headline} Check the electrodes and screen again."
            case NextStep.SCREENING:
                return "Next, screen the arm to see what it can train. If you already know, go on to calibration."
            case NextStep.CALIBRATION if readiness.has_calibrated:
                return readiness.obstacle or ""
            case NextStep.CALIBRATION:
                return "Look over the prescription, then calibrate: the game learns each prescribed movement."
        connection = self.connector.connection
        if readiness.origin is Origin.DEVICE and connection and connection.warm:
            return "Ready to drive. A reach test today gives a baseline for the weeks to come."
        if readiness.origin is Origin.DEVICE:
            return "Ready to drive. Put the electrodes where they were last time; there is no need to calibrate again."
        return "Ready to drive. This is practice: only sessions on a real device count toward progress."

    def _device(self) -> str:
        if connection := self.connector.connection:
            return f"{connection.title}, {words.count(connection.info.channels, 'channel')}"
        setup = self.connector.remembered
        return f"{title(setup)}, as last time" if setup else "Choose one, and check its signal"

    def _screening(self) -> str:
        screening = self.readiness.screening
        if screening is None:
            return "Is there enough muscle activity?"
        if screening.sufficient:
            return f"Enough for {words.count(screening.suggested_movements, 'movement')}"
        return "Could not tell" if screening.sufficient is None else "Too little muscle activity"

    def _prescription(self) -> str:
        prescription = self.readiness.prescription
        what = "One muscle" if prescription.one_muscle else words.count(len(prescription.commands), "movement")
        return f"{what}, {words.duration(prescription.duration_s)}, {prescription.sessions_a_week} a week"

    def _calibration(self) -> str:
        if not self.readiness.has_calibrated:
            return "Under a minute"
        return (
            "Needs doing again"
            if self.readiness.obstacle and not self.readiness.unprescribed
            else "Saved, and learns with each drive"
        )

    def _history(self) -> str:
        if not self.sessions:
            return "No sessions yet"
        return f"{words.count(len(self.sessions), 'session')}, last on {words.day(self.sessions[0].started)}"
