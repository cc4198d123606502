"""Home mode: one patient's one button, beside a picture of where their electrodes go."""

from collections.abc import Callable
from dataclasses import dataclass

from clinic.records.electrodes import ElectrodeMap
from clinic.records.patients import Patient
from game.art.hands import pictures_left_arm
from game.explanations import explained
from game.language import N_, _, duration, listed, ngettext
from game.overlays.forearm import draw_forearm
from game.seeker import Seeker
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon, draw_icon
from game.ui.navigator import LEAVE, STAY, Navigator
from game.ui.screen import Screen
from game.ui.theme import Colour, Style
from game.ui.widgets import REMARK_INDENT, ROW, Button, blank_page, face, remark

BUTTON_HEIGHT = 110.0
BUTTON_ICON = 56.0


@dataclass(frozen=True)
class Programme:
    """What the screen says of the patient."""

    patient: Patient
    electrodes: ElectrodeMap
    duration_s: float
    stage: int | None  # of the journey; None on the plain road
    days_this_week: int  # with a session, since Monday
    unused_channels: tuple[int, ...] = ()  # they had no signal at calibration either
    simulated: bool = False


@dataclass(frozen=True)
class AtHomeLinks:
    drive: Action
    journey: Action
    memory_stick: Action
    settings: Action
    therapist: Action


class AtHomeScreen(Screen):
    """It connects by itself. Once Drive has been pressed, the drive starts as soon as the signal is sound."""

    for_patient = True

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
            self.nav.confirm(N_("Leave MyoDrive?"), N_("Everything is saved."), LEAVE, self.nav.quit, no=STAY)

    def update(self, elapsed_s: float) -> None:
        self.seeker.update(elapsed_s)
        if self.asked and self._loose == []:
            self.links.drive()

    def draw(self, canvas: Canvas) -> None:
        programme, links = self.programme, self.links
        footer, body = blank_page(canvas).cut_bottom(ROW, 14)
        column, picture = body.shares(1.2, 1, gap=20)
        if programme.stage:
            way, picture = picture.cut_bottom(ROW, 10)
            label = _("Stage {number}").format(number=programme.stage)
            Button(label, links.journey, icon=Icon.MAP, name="Map and garage").draw(canvas, way)
        draw_forearm(canvas, picture, programme.electrodes, left_arm=pictures_left_arm(programme.patient))
        top, column = column.cut_top(canvas.line_height(Style.LABEL), 4)
        canvas.text(f"MyoDrive · {programme.patient.id}", top, Style.LABEL, canvas.palette.muted, elide=True)
        icon, state, colour = self._status(canvas)
        lines = len(canvas.wrap(state, column.width - REMARK_INDENT))
        status, column = column.cut_bottom(min(max(lines, 3), 4) * canvas.line_height(), 12)
        remark(canvas, status, icon, state, colour, elide=True)
        column = self._draw_button(canvas, column)
        if programme.electrodes.sites:
            column = canvas.paragraph(_("Put your electrodes on, as in the picture."), column, Style.HEADING)
        else:
            column = canvas.paragraph(_("Put your band on, as in the picture."), column, Style.HEADING)
        canvas.text(programme.electrodes.reminder, column, colour=canvas.palette.teal, valign="top", elide=True)
        buttons = (
            Button(N_("Memory stick"), links.memory_stick, icon=Icon.FOLDER),
            Button(N_("Settings"), links.settings, icon=Icon.SLIDERS),
            Button(N_("For the therapist"), links.therapist, icon=Icon.PERSON),
            Button(LEAVE, self._leave, icon=Icon.EXIT),
        )
        for each, box in zip(buttons, footer.shares(*(each.width(canvas) for each in buttons)), strict=True):
            each.draw(canvas, box)

    @property
    def _loose(self) -> list[int] | None:
        """The numbers of the electrodes that give no signal; None while there is no signal at all."""
        bad = self.seeker.bad_channels
        return None if bad is None else [each + 1 for each in bad if each not in self.programme.unused_channels]

    def _draw_button(self, canvas: Canvas, column: Box) -> Box:
        """At the foot of the column. Returns what remains above."""
        icon, label = Icon.WHEEL, _("Drive")
        if self.asked:
            icon, label = (Icon.PLAY, _("Drive anyway")) if self._loose else (Icon.WAIT, _("Starting soon"))
        detail = duration(self.programme.duration_s)
        if days := self.programme.days_this_week:
            week = ngettext("{duration} · {count} day this week", "{duration} · {count} days this week", days)
            detail = week.format(duration=detail, count=days)
        width = column.width - BUTTON_ICON - 3 * 16
        heights = canvas.text_height(label, width, Style.TITLE), canvas.text_height(detail, width)
        box, above = column.cut_bottom(max(BUTTON_HEIGHT, sum(heights) + 16), 10)
        ink = face(canvas, box, "Drive", self._press, primary=True)
        mark, rest = box.middle(box.width - 2 * 16, sum(heights)).cut_left(BUTTON_ICON, 16)
        draw_icon(canvas, icon, mark, ink)
        canvas.text(detail, canvas.paragraph(label, rest, Style.TITLE, ink, gap=0), colour=ink)
        return above

    def _status(self, canvas: Canvas) -> tuple[Icon, str, Colour]:
        palette, loose = canvas.palette, self._loose
        if loose:
            advice = ngettext(
                "No signal from electrode {numbers}. Press it onto your skin.",
                "No signal from electrodes {numbers}. Press them onto your skin.",
                len(loose),
            )
            return Icon.WARNING, advice.format(numbers=listed([str(each) for each in loose])), palette.accent
        if self.programme.simulated:
            return Icon.WARNING, _("This is the simulator. Use the arrow keys."), palette.accent
        if loose is not None:
            return Icon.TICK, _("Your device is connected."), palette.good
        if self.seeker.problem:
            return Icon.PLUG, explained(self.seeker.problem), palette.accent
        return Icon.PLUG, _("Connecting to your device…"), palette.muted

    def _press(self) -> None:
        if self.asked and self._loose:
            self.links.drive()
        self.asked = True

    def _leave(self) -> None:
        self.asked = False
        self.back()
