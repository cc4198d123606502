"""The first screen."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from game.art.camera import Camera
from game.art.cars import draw_car, heading_deg
from game.art.ground import Ground
from game.art.terrain import slope_at
from game.language import N_, _
from game.rules.journey.route import Route
from game.ui.box import GAP, Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import LEAVE, STAY, Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, tile
from hmi.errors import InputError
from hmi.movements import Command, Movement

MENU_WIDTH = 500.0
LARGE_TEXT_MENU_WIDTH = 690.0
TILE_HEIGHT = 76.0
VIEW_UNITS_PER_M = 17.0
VIEW_DRIVE, VIEW_SEED = Prescription({Movement.EXTENSION: Command.FORWARD}), 3
VIEW_AT_M = 9.0
NOTICE = N_("A training and research tool, not a certified medical device.")


@dataclass(frozen=True)
class Arrival:
    """Who is likeliest to be next."""

    at_home: Patient | None = None  # whose home mode the therapist has stepped out of
    returning: Patient | None = None  # who drove last, if they could again at once


@dataclass(frozen=True)
class HomeLinks:
    back_home: Action
    refused: Callable[[InputError], None]
    drive_again: Callable[[Patient], None]
    try_out: Action
    patients: Action
    device: Action
    records: Action
    settings: Action


class HomeScreen(Screen):
    """The menu, beside a still of the road. `arrive` opens the records, and may be refused."""

    shows_records = for_patient = True

    def __init__(self, nav: Navigator, links: HomeLinks, arrive: Callable[[], Arrival]) -> None:
        super().__init__(nav.pop)
        self.nav, self.links, self.arrive = nav, links, arrive
        self.arrival = Arrival()
        self.problem: InputError | None = None
        self._route = Route(VIEW_DRIVE, VIEW_SEED, 1)
        self._route.extend(0.0, 1)
        self._ground = Ground(self._route)
        self._shown = False
        self._told = False

    def enter(self) -> None:
        try:
            self.arrival, self.problem, self._told = self.arrive(), None, False
        except InputError as refusal:
            self.arrival, self.problem = Arrival(), refusal

    def back(self) -> None:
        self.nav.confirm(N_("Leave MyoDrive?"), N_("Everything is saved."), LEAVE, self.nav.quit, no=STAY)

    def update(self, elapsed_s: float) -> None:
        if self.problem and self._shown and not self._told:
            self._told = True
            self.links.refused(self.problem)

    def draw(self, canvas: Canvas) -> None:
        self._shown = True
        palette, links = canvas.palette, self.links
        menu, view = canvas.box.cut_left(LARGE_TEXT_MENU_WIDTH if canvas.preferences.large_text else MENU_WIDTH, 0)
        self._draw_view(canvas, view)
        canvas.panel(menu, palette.background, 0)
        notice, column = menu.inset(36, 14).cut_bottom(2 * canvas.line_height(Style.SMALL), 0)
        canvas.text(_(NOTICE), notice, Style.SMALL, palette.muted, valign="bottom")
        tiles = self._tiles()
        logo = canvas.ordinary()  # a picture more than a word, and large enough as it is
        heading = logo.line_height(Style.HERO) + canvas.line_height()
        column = column.middle(column.width, heading + 20 + len(tiles) * (TILE_HEIGHT + GAP) + 2 * ROW + GAP)
        name = logo.text("Myo", column, Style.HERO, valign="top")
        logo.text("Drive", column.cut_left(name.width, 0)[1], Style.HERO, palette.accent, valign="top")
        rest = canvas.paragraph(
            _("Steer with your forearm."), column.cut_top(name.height, 0)[1], colour=palette.muted, gap=20
        )
        likeliest = self.arrival.at_home or self.arrival.returning
        whose = likeliest.id if likeliest else ""
        small, large = rest.cut_bottom(2 * ROW + GAP)
        for index, ((icon, label, purpose, action), box) in enumerate(zip(tiles, large.rows(len(tiles)), strict=True)):
            title, detail = (_(line).format(patient=whose) for line in (label, purpose))
            tile(canvas, box, icon, title, detail, action, primary=index == 0, name=label.format(patient=whose))
        buttons = (
            Button(N_("Device"), links.device, icon=Icon.PLUG),
            Button(N_("Records"), links.records, icon=Icon.CHART),
            Button(N_("Settings"), links.settings, icon=Icon.SLIDERS),
            Button(LEAVE, self.back, icon=Icon.EXIT),
        )
        for button, box in zip(buttons, [box for row in small.rows(2) for box in row.columns(2)], strict=True):
            button.draw(canvas, box)

    def _tiles(self) -> list[tuple[Icon, str, str, Action]]:
        """The likeliest choice comes first. The words are English, since they also name the controls."""
        tiles: list[tuple[Icon, str, str, Action]] = [
            (Icon.WHEEL, N_("Try the simulator"), N_("No device needed: use the arrow keys"), self.links.try_out),
            (Icon.PERSON, N_("Patients"), N_("Screen, prescribe, calibrate and drive"), self.links.patients),
        ]
        if self.arrival.at_home:
            tiles.insert(0, (Icon.HOUSE, N_("Back to home mode"), N_("For {patient}"), self.links.back_home))
        if patient := self.arrival.returning:
            again = partial(self.links.drive_again, patient)
            tiles.insert(0, (Icon.PLAY, N_("Drive as {patient}"), N_("With the saved calibration"), again))
        return tiles

    def _draw_view(self, canvas: Canvas, view: Box) -> None:
        """A still of the road."""
        route, at_px = self._route, (canvas.pixels(view).centerx, round(0.74 * canvas.surface.height))
        camera = Camera.showing(
            canvas.surface, VIEW_UNITS_PER_M * canvas.scale, (route.middle_m(VIEW_AT_M + 8), VIEW_AT_M), at_px
        )
        self._ground.draw(camera, replace(canvas.preferences, reduced_motion=False))  # nothing here moves
        draw_car(
            camera, ("coupe", "amber"), route.middle_m(VIEW_AT_M), VIEW_AT_M, heading_deg(slope_at(route, VIEW_AT_M)), 0
        )
