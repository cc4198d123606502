"""The cards on each side of the road during a drive, laid out for this patient."""

from dataclasses import dataclass
from enum import Enum
from functools import partial

from clinic.records.aids import CuePlace
from game.art.scene import CAR_DOWN
from game.language import in_english
from game.overlays.electrodes import Electrodes
from game.overlays.kept import Kept
from game.overlays.parts import MARGIN, WIDE_COLUMN, column, dashboard
from game.overlays.puppet import Puppet
from game.overlays.response import Response
from game.overlays.scoreboard import Scoreboard
from game.overlays.selectivity import SelectivityMeter
from game.overlays.sign import Sign
from game.overlays.therapist import TherapistView
from game.rules.world import Phase
from game.session.live import LiveDrive
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.widgets import ROW, Button
from hmi.movements import Movement

TALLEST_SIGN = 400.0
BUTTONS = 3 * (ROW + 4) + 2 * 8
BRIEF_SIGN = (136.0, 152.0)
BESIDE_THE_CAR = 104.0  # from the middle of the road to the near edge of a sign that rides along


class Panel(Enum):
    """What the column opposite the cues shows."""

    SCORE = "score"
    THERAPIST = "therapist"
    HELP = "help"


@dataclass(frozen=True)
class Layout:
    cues: Box
    stage: Box  # the road, between the columns
    panel: Box


class Dashboard:
    def __init__(self, drive: LiveDrive, puppet: Puppet | None, best: int | None, *, left_arm: bool) -> None:
        self.panel, self._buttons = Panel.SCORE, Kept()
        self._drive, self._puppet, self._left_arm = drive, puppet, left_arm
        self.sign, self._scoreboard = Sign(left_arm), Scoreboard(drive.world, best)
        self._response = Response(drive.plan.prescription.effort_band, drive.info, unjudged=drive.plan.only_measured)
        self._electrodes = Electrodes(drive.recent)
        self._therapist = TherapistView(drive, self._electrodes)
        limit = drive.world.exercise.limit
        self._selectivity = SelectivityMeter(limit) if limit else None
        self.sign.update(drive.world.call, 0.0)

    def show(self, panel: Panel) -> None:
        """A second time, it goes back to the score."""
        self.panel = Panel.SCORE if self.panel is panel else panel

    def update(self, elapsed_s: float) -> None:
        drive = self._drive
        call, decision = drive.world.call, drive.decision
        asked = call.movement if call else None
        self.sign.update(None if drive.pause else call, elapsed_s)
        if call and decision and decision.movement in call.either:
            asked = decision.movement
        self._response.update(decision, asked, elapsed_s, call.band if call else None)
        if self._selectivity:
            holding = decision is not None and decision.movement is asked is not Movement.REST
            self._selectivity.update(drive.coactivation, holding and drive.world.phase is Phase.DRIVING, elapsed_s)
        self._electrodes.update(decision, elapsed_s)
        self._therapist.update(decision, elapsed_s)

    def layout(self, canvas: Canvas) -> Layout:
        whole, wide = dashboard(canvas), column(canvas) if self.panel is Panel.SCORE else WIDE_COLUMN
        if canvas.preferences.cues is CuePlace.RIGHT:
            cues, rest = whole.cut_right(column(canvas), MARGIN)
            panel, stage = rest.cut_left(wide, MARGIN)
        else:
            cues, rest = whole.cut_left(column(canvas), MARGIN)
            panel, stage = rest.cut_right(wide, MARGIN)
        return Layout(cues, stage, panel)

    def draw(self, canvas: Canvas, layout: Layout, pause: Action, *, therapist: bool) -> None:
        """With `therapist`, their view can be opened."""
        self._draw_cues(canvas, layout)
        footer, box = layout.panel.cut_bottom(ROW, MARGIN)
        if self.panel is Panel.THERAPIST:
            with in_english():
                self._therapist.draw(canvas.ordinary(), box)
        elif self.panel is Panel.HELP and self._puppet:
            self._puppet.draw(canvas.ordinary(), box, self._electrodes.faults())
        else:
            self._draw_score(canvas, box)
        footer = (
            footer.cut_left(BUTTONS)[0] if canvas.preferences.cues is CuePlace.RIGHT else footer.cut_right(BUTTONS)[0]
        )
        self._buttons.draw(
            canvas, footer, canvas.focus.pointer, lambda: self._draw_buttons(canvas, footer, pause, therapist)
        )

    def _draw_cues(self, canvas: Canvas, layout: Layout) -> None:
        box, call = layout.cues, self._drive.world.call
        if not canvas.preferences.calm:
            below, box = box.cut_bottom(self._response.height(canvas), MARGIN)
            self._response.draw(canvas, below, self._left_arm)
        if canvas.preferences.cues is not CuePlace.CAR:
            key = self._puppet.keys_for(None if self._drive.pause else call) if self._puppet else None
            self.sign.draw(canvas, box.cut_top(min(box.height, TALLEST_SIGN))[0], key)
        elif call and not self._drive.pause:  # or it would be under the menu
            (width, height), stage = BRIEF_SIGN, layout.stage
            x = min(stage.centre[0] + BESIDE_THE_CAR, stage.right - width)
            self.sign.draw(canvas, Box(x, canvas.box.height * CAR_DOWN - height / 3, width, height), None, brief=True)

    def _draw_score(self, canvas: Canvas, box: Box) -> None:
        electrodes, selectivity = self._electrodes, self._selectivity
        needed = electrodes.height(canvas) + (selectivity.height(canvas) + MARGIN if selectivity else 0.0)
        if electrodes.all_good or needed + self._scoreboard.height(canvas) + MARGIN <= box.height:
            top, box = box.cut_top(self._scoreboard.height(canvas), MARGIN)
            self._scoreboard.draw(canvas, top)
        if selectivity:
            top, box = box.cut_top(selectivity.height(canvas), MARGIN)
            selectivity.draw(canvas, top)
        # Where there is not room for everything, the score gives way to a fault, and sound electrodes to the score.
        fits = electrodes.height(canvas) <= box.height
        if not electrodes.all_good or (fits and not canvas.preferences.calm):
            electrodes.draw(canvas, box.cut_top(min(box.height, electrodes.height(canvas)))[0])

    def _draw_buttons(self, canvas: Canvas, footer: Box, pause: Action, therapist: bool) -> None:
        """From the window's edge inward, so that they keep their places as the column widens."""
        buttons = [Button("", pause, icon=Icon.PAUSE, name="Pause", mouse_only=True)]
        if therapist:
            show = partial(self.show, Panel.THERAPIST)
            buttons.append(Button("", show, icon=Icon.SIGNAL, name="Therapist", mouse_only=True))
        if self._puppet:
            buttons.append(Button("", partial(self.show, Panel.HELP), icon=Icon.HELP, name="Help (H)", mouse_only=True))
        cut = Box.cut_left if canvas.preferences.cues is CuePlace.RIGHT else Box.cut_right
        for button in buttons:
            place, footer = cut(footer, ROW + 4, 8)
            button.draw(canvas, place)
