"""Home mode: one patient's one button, beside a picture of where their electrodes go."""

from collections.abc import Callable
from dataclasses import dataclass

from clinic import words
from clinic.records.electrodes import ElectrodeMap
from clinic.records.patients import Patient
from game.art.hands import pictures_left_arm
from game.overlays.forearm import draw_forearm
from game.seeker import Seeker
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon, draw_icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, face, page, remark

BUTTON_HEIGHT = 110.0


@dataclass(frozen=True)
class Programme:
    """What the screen says of the patient."""

    patient: Patient
    electrodes: ElectrodeMap
    duration_s: float
    days_this_week: int  # with a session, since Monday
    unused_channels: tuple[int, ...] = ()  # they had no signal at calibration either
    simulated: bool = False


@dataclass(frozen=True)
class AtHomeLinks:
    drive: Action
    memory_stick: Action
    settings: Action
    therapist: Action


class AtHomeScreen(Screen):
    """It connects by itself. Once Drive has been pressed, the drive starts as soon as the signal is sound."""

    def __init__(self, nav: Navigator, seeker: Seeker, links: AtHomeLinks, look_up: Callable[[], Programme]) -> None:
        super().__init__(nav.pop)
        self.nav, self.seeker, self.links, self.look_up = nav, seeker, links, look_up
        self.programme = look_up()
        self.patient_id = self.programme.patient.id
        self.asked = False

    def enter(self) -> None:
        self.programme, self.asked = self.look_up(), False
        self.focus.reset()

    def back(self) -> None:
        if self.asked:
            self.asked = False
        else:
            self.nav.confirm("Leave MyoDrive?", "Everything is saved.", "Leave", self.nav.quit, no="Stay")

    def update(self, elapsed_s: float) -> None:
        self.seeker.update(elapsed_s)
        if self.asked and self._loose == []:
            self.links.drive()

    def draw(self, canvas: Canvas) -> None:
        programme, links = self.programme, self.links
        footer, body = page(canvas, "MyoDrive", None, note=programme.patient.id).cut_bottom(ROW, 14)
        column, picture = body.columns(2, 24)
        draw_forearm(canvas, picture, programme.electrodes, left_arm=pictures_left_arm(programme.patient))
        what = "electrodes" if programme.electrodes.sites else "band"
        status, column = column.cut_bottom(3 * canvas.line_height(), 14)
        button, column = column.cut_bottom(BUTTON_HEIGHT, 10)
        column = canvas.paragraph(f"Put your {what} on, as in the picture.", column, Style.HEADING)
        canvas.text(programme.electrodes.reminder, column, colour=canvas.palette.teal, valign="top", elide=True)
        self._draw_button(canvas, button)
        self._draw_status(canvas, status)
        buttons = (
            Button("Memory stick", links.memory_stick, icon=Icon.FOLDER),
            Button("Settings", links.settings, icon=Icon.SLIDERS),
            Button("For the therapist", links.therapist, icon=Icon.PERSON),
            Button("Leave", self._leave, icon=Icon.CROSS),
        )
        for each, box in zip(buttons, footer.columns(len(buttons)), strict=True):
            each.draw(canvas, box)

    @property
    def _loose(self) -> list[int] | None:
        """The numbers of the electrodes that give no signal; None while there is no signal at all."""
        bad = self.seeker.bad_channels
        return None if bad is None else [each + 1 for each in bad if each not in self.programme.unused_channels]

    def _draw_button(self, canvas: Canvas, box: Box) -> None:
        programme = self.programme
        label = "Drive" if not self.asked else "Drive anyway" if self._loose else "Starting soon"
        detail = words.duration(programme.duration_s)
        if programme.days_this_week:
            detail += f" · {words.count(programme.days_this_week, 'day')} this week"
        ink = face(canvas, box, "Drive", self._press, primary=True)
        mark, rest = box.inset(24, 14).cut_left(64, 20)
        draw_icon(canvas, Icon.WHEEL, mark, ink)
        below, above = rest.cut_bottom(canvas.line_height(), 0)
        canvas.text(label, above, Style.TITLE, ink)
        canvas.text(detail, below, colour=ink)

    def _draw_status(self, canvas: Canvas, box: Box) -> None:
        palette, loose = canvas.palette, self._loose
        if loose:
            which = (
                f"electrodes {words.listed([str(each) for each in loose])}" if loose[1:] else f"electrode {loose[0]}"
            )
            remark(
                canvas,
                box,
                Icon.WARNING,
                f"No signal from {which}. Press it onto your skin.",
                palette.accent,
                elide=True,
            )
        elif self.programme.simulated:
            remark(canvas, box, Icon.WARNING, "This is the simulator. Use the arrow keys.", palette.accent)
        elif loose is not None:
            remark(canvas, box, Icon.TICK, "Your device is connected.", palette.good)
        elif self.seeker.problem:
            remark(canvas, box, Icon.PLUG, self.seeker.problem, palette.accent, elide=True)
        else:
            remark(canvas, box, Icon.PLUG, "Connecting to your device…", palette.muted)

    def _press(self) -> None:
        if self.asked and self._loose:
            self.links.drive()
        self.asked = True

    def _leave(self) -> None:
        self.asked = False
        self.back()
