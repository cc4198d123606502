"""The drive: the road in the middle, what it calls for on the left, and the score and electrodes on the right."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial

import pygame

from clinic.records.prescription import Prescription
from clinic.records.sessions import Bests
from clinic.store import Store
from devices.stream import Stream
from game.art.scene import Scene
from game.overlays.coach import LOST, TIRED, Coach
from game.overlays.electrodes import Electrodes
from game.overlays.notices import draw_banner, draw_chip, draw_pause, draw_rest
from game.overlays.parts import COLUMN, MARGIN, WIDE_COLUMN, dashboard
from game.overlays.puppet import Puppet, arrows_for
from game.overlays.response import Response
from game.overlays.scoreboard import draw_scoreboard, scoreboard_height
from game.overlays.selectivity import SelectivityMeter
from game.overlays.sign import draw_sign, title_of
from game.overlays.therapist import TherapistView
from game.preferences import SavedPreferences
from game.rules.autopilot import Driver
from game.rules.warm_up import only_measured
from game.rules.world import Phase
from game.session.drive import Result
from game.session.live import LiveDrive
from game.session.pauses import Cause
from game.session.plan import Plan
from game.session.planning import Accept
from game.sound import Chime, PlayChime
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.widgets import ROW, Button
from hmi.movements import Command, Movement
from hmi.profile import Profile
from hmi.signal import Origin

TALLEST_SIGN = 400.0
SHORTEST_DRIVE_S = 30.0  # after a recalibration, which would not be worth its time for less


class Panel(Enum):
    """What the right-hand column shows."""

    SCORE = "score"
    THERAPIST = "therapist"
    HELP = "help"


@dataclass(frozen=True)
class DriveLinks:
    settings: Action
    recalibrate: Callable[[Plan, Accept], None]
    finished: Callable[[Result], object]


class DriveScreen(Screen):
    """A drive, which starts at once: the decoder must be compiled and the stream live. The stream is left running."""

    def __init__(
        self,
        nav: Navigator,
        plan: Plan,
        stream: Stream,
        store: Store | None,
        links: DriveLinks,
        *,
        preferences: SavedPreferences,
        left_arm: bool,
        chime: PlayChime,
        autopilot: Driver | None = None,
        therapist_view: bool = True,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.links, self.preferences, self.left_arm, self.chime = nav, links, preferences, left_arm, chime
        self.plan, self.stream, self.store = plan, stream, store
        self.panel, self.therapist_view = Panel.SCORE, therapist_view
        self.bests: Bests | None = store.bests(plan.patient_id, stream.origin, plan.prescription) if store else None
        chime(Chime.MOVE)  # also opens the audio device, before that could cost a frame
        self._begin(plan, autopilot)

    @property
    def has_a_driver(self) -> bool:
        """A file that is played back can neither follow cues nor go again."""
        return self.drive.origin is not Origin.FILE or self.drive.arm is not None

    def next_plan(self, last: Result) -> Plan:
        """For another drive straight after this one."""
        seed = self.drive.plan.seed + 1
        return replace(self.plan.after(last.difficulty, last.limit), profile=last.profile, seed=seed)

    def close(self) -> None:
        self.drive.finish()
        if self.puppet:
            self.puppet.let_go()

    def back(self) -> None:
        if self.drive.pause and self.drive.pause.cause.resumable:
            self.drive.resume()
        else:
            self._hold()

    def handle(self, event: pygame.Event) -> bool:
        in_menu = self.drive.pause is not None or self.drive.world.phase is Phase.RESTING
        if self.puppet and self.puppet.handle(event, steering=not in_menu):
            return True
        if event.type == pygame.WINDOWMINIMIZED:
            self._hold()
        if event.type != pygame.KEYDOWN:
            return False
        if event.key == pygame.K_p or (event.key in (pygame.K_SPACE, pygame.K_RETURN) and not in_menu):
            self.back()
        elif event.key == pygame.K_t and self.therapist_view:
            self._show(Panel.THERAPIST)
        elif event.key == pygame.K_h and self.puppet:
            self._show(Panel.HELP)
        elif event.key == pygame.K_m:
            self.preferences.change(muted=not self.preferences.current.muted)
        elif event.key == pygame.K_r and self.drive.recent.lost and self.has_a_driver:
            self._offer_recalibration()
        else:
            return False
        return True

    def update(self, elapsed_s: float) -> None:
        drive = self.drive
        if drive.over:
            self._end()
            return
        was_paused = drive.pause is not None
        for chime in self.coach.update(drive.update(elapsed_s), elapsed_s):
            self.chime(chime)
        if drive.pause and not was_paused:
            self.chime(Chime.NOTICE)
        self.scene.update(0.0 if drive.pause else elapsed_s)
        call, decision = drive.world.call, drive.decision
        asked = call.movement if call else None
        self.response.update(decision, asked, elapsed_s)
        if self.selectivity:
            holding = decision is not None and decision.movement is asked is not Movement.REST
            self.selectivity.update(drive.coactivation, holding and drive.world.phase is Phase.DRIVING, elapsed_s)
        for overlay in (self.electrodes, self.therapist):
            overlay.update(decision, elapsed_s)

    def draw(self, canvas: Canvas) -> None:
        left, rest = dashboard(canvas).cut_left(COLUMN, MARGIN)
        right, stage = rest.cut_right(COLUMN if self.panel is Panel.SCORE else WIDE_COLUMN, MARGIN)
        self.scene.draw(canvas, stage, self.drive.car)
        self._draw_left(canvas, left)
        self._draw_right(canvas, right)
        self._draw_over_road(canvas, stage)

    def _begin(self, plan: Plan, autopilot: Driver | None) -> None:
        drive = self.drive = LiveDrive(plan, self.stream, self.store, autopilot=autopilot)
        self.scene, self.coach = Scene(drive.world), Coach(drive)
        measured = only_measured(plan.prescription)
        self.response = Response(plan.prescription.effort_band, drive.info, unjudged=measured)
        self.electrodes = Electrodes(drive.recent)
        limit = drive.world.exercise.limit
        self.selectivity = SelectivityMeter(limit) if limit else None
        self.therapist = TherapistView(drive, self.electrodes)
        arrows = arrows_for({**plan.prescription.commands, **dict.fromkeys(measured, Command.STOP)})
        self.puppet = Puppet(drive.arm, arrows, drive, plan.seed) if drive.arm else None

    def _draw_left(self, canvas: Canvas, box: Box) -> None:
        height = self.response.height(canvas)
        above, below = box.cut_top(min(box.height - height - MARGIN, TALLEST_SIGN), MARGIN)
        self.response.draw(canvas, below.cut_top(height)[0], self.left_arm)
        call = None if self.drive.pause else self.drive.world.call
        title, movement, done = (title_of(call), call.movement, call.progress) if call else ("Rest", Movement.REST, 0.0)
        key = self.puppet.key_for(movement) if self.puppet else None
        draw_sign(canvas, above, title, movement, done, self.left_arm, key)

    def _draw_right(self, canvas: Canvas, box: Box) -> None:
        footer, box = box.cut_bottom(ROW, MARGIN)
        if self.panel is Panel.THERAPIST:
            self.therapist.draw(canvas, box)
        elif self.panel is Panel.HELP and self.puppet:
            self.puppet.draw(canvas, box, self.electrodes.faults())
        else:
            top, box = box.cut_top(scoreboard_height(canvas), MARGIN)
            draw_scoreboard(canvas, top, self.drive.world, self.bests.earned if self.bests else None)
            if self.selectivity:
                top, box = box.cut_top(self.selectivity.height(canvas), MARGIN)
                self.selectivity.draw(canvas, top)
            self.electrodes.draw(canvas, box.cut_top(min(box.height, self.electrodes.height(canvas)))[0])
        # They keep their places as the column widens, so that a second click undoes the first.
        corner, place = footer.cut_right(COLUMN)[0].cut_right(ROW + 4, 8)
        Button("", self.back, icon=Icon.PAUSE, name="Pause", mouse_only=True).draw(canvas, corner)
        therapist = Button("Therapist (T)", partial(self._show, Panel.THERAPIST), name="Therapist", mouse_only=True)
        if self.puppet:
            place, wide = place.cut_right(ROW + 4, 8) if self.therapist_view else (place, place)
            Button("Help (H)", partial(self._show, Panel.HELP), mouse_only=True).draw(canvas, wide)
            therapist = replace(therapist, label="", icon=Icon.SIGNAL)
        if self.therapist_view:
            therapist.draw(canvas, place)

    def _draw_over_road(self, canvas: Canvas, stage: Box) -> None:
        world, pause, notice = self.drive.world, self.drive.pause, self.coach.notice
        if pause:
            if pause.cause is Cause.PLAYER and self.coach.tired:
                pause = replace(pause, message="Let your arm go loose for a while.")
            draw_pause(canvas, stage, pause, *self._pause_buttons(pause.cause))
        elif world.phase is Phase.RESTING:
            ready = Button("I am ready", world.end_rest)
            draw_rest(canvas, stage, world.rest_left_s, world.prescription.rest_s, world.rest_reason, ready)
        else:
            if notice is LOST and self.has_a_driver:
                draw_banner(
                    canvas, stage, notice, Button("Recalibrate (R)", self._offer_recalibration, mouse_only=True)
                )
            elif notice is TIRED:
                draw_banner(canvas, stage, notice, Button("Rest now (Space)", self._hold, mouse_only=True))
            elif notice:
                draw_banner(canvas, stage, notice)
            if self.coach.cheer:
                draw_chip(canvas, stage, self.coach.cheer, canvas.palette.accent)
            elif self.coach.learned:
                draw_chip(canvas, stage, "Learned from your arm", canvas.palette.teal)

    def _pause_buttons(self, cause: Cause) -> list[Button]:
        if cause is Cause.FAILURE:
            return [Button("Finish", self._end, primary=True)]
        if not cause.resumable:
            return [Button("Menu", self._hold)]
        return [
            Button("Carry on", self.drive.resume, primary=True, icon=Icon.PLAY),
            *([Button("Recalibrate", self._offer_recalibration)] if self.has_a_driver else []),
            *([Button("Therapist's view (T)", partial(self._show, Panel.THERAPIST))] if self.therapist_view else []),
            Button("Settings", self.links.settings),
            Button("Finish", self._end),
        ]

    def _show(self, panel: Panel) -> None:
        self.panel = Panel.SCORE if self.panel is panel else panel

    def _hold(self) -> None:
        self.drive.hold()
        self.focus.move_to("Carry on")
        if self.puppet:
            self.puppet.let_go()

    def _offer_recalibration(self) -> None:
        self._hold()
        message = "It takes under half a minute. Your drive so far is kept, and a new one uses the time that is left."
        self.nav.ask("Recalibrate now?", message, {"Recalibrate": self._recalibrate}, "Not now", default="Recalibrate")

    def _recalibrate(self) -> None:
        """What was driven is saved as a session of its own, since a session replays from one calibration."""
        self.close()
        self.links.recalibrate(self.drive.plan, self._drive_on)

    def _drive_on(self, profile: Profile, prescription: Prescription) -> None:
        last = self.drive.finish()
        plan = self.drive.plan.after(last.difficulty, last.limit)
        left = replace(prescription, duration_s=max(self.drive.world.left_s, SHORTEST_DRIVE_S))
        self.plan = replace(self.plan, prescription=replace(prescription, duration_s=self.plan.prescription.duration_s))
        self.bests = None  # part of a drive is not set against whole ones
        self._begin(replace(plan, profile=profile, prescription=left, seed=plan.seed + 1), self.drive.autopilot)

    def _end(self) -> None:
        self.links.finished(self.drive.finish())
