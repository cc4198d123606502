"""The drive: the road in the middle, what it calls for on one side, and the score and electrodes on the other."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import pygame

from clinic.records.prescription import Prescription
from clinic.records.sessions import Bests
from clinic.store import Store
from devices.stream import Stream
from game.art.scene import Scene
from game.language import N_, _
from game.overlays.coach import LOST, TIRED, Coach
from game.overlays.dashboard import Dashboard, Panel
from game.overlays.notices import Banner, draw_chip, draw_pause, draw_rest
from game.overlays.puppet import Puppet, arrows_for
from game.preferences import SavedPreferences
from game.rules.autopilot import Driver
from game.rules.journey.shop import in_use
from game.rules.journey.stages import REGIONS
from game.rules.journey.world import JourneyWorld
from game.rules.world import Phase
from game.session.drive import Result
from game.session.live import LiveDrive
from game.session.logbook import Logbook
from game.session.pauses import Cause
from game.session.plan import Plan
from game.session.planning import Accept
from game.sound import Chime, PlayChime, PlayMusic
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import NOT_NOW, Navigator
from game.ui.screen import Screen
from game.ui.widgets import Button
from hmi.movements import Command
from hmi.profile import Profile
from hmi.signal import Origin

SHORTEST_DRIVE_S = 30.0  # after a recalibration, which would not be worth its time for less
RECALIBRATE = N_("Recalibrate")


@dataclass(frozen=True)
class DriveLinks:
    settings: Action
    recalibrate: Callable[[Plan, Accept], None]
    finished: Callable[[Result], object]
    chime: PlayChime
    music: PlayMusic


class DriveScreen(Screen):
    """A drive, which starts at once: the decoder must be compiled and the stream live. The stream is left running."""

    for_patient = True

    def __init__(
        self,
        nav: Navigator,
        plan: Plan,
        stream: Stream,
        store: Store | None,
        links: DriveLinks,
        *,
        logbook: Logbook,
        preferences: SavedPreferences,
        left_arm: bool,
        autopilot: Driver | None = None,
        therapist_view: bool = True,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.links, self.preferences, self.left_arm = nav, links, preferences, left_arm
        self.plan, self.stream, self.store, self.logbook = plan, stream, store, logbook
        self.therapist_view, self._banner = therapist_view, Banner()
        self.bests: Bests | None = store.bests(plan.patient_id, stream.origin, plan.prescription) if store else None
        links.chime(Chime.MOVE)  # also opens the audio device, before that could cost a frame
        self._begin(plan, autopilot)

    @property
    def has_a_driver(self) -> bool:
        """A file that is played back can neither follow cues nor go again."""
        return self.drive.origin is not Origin.FILE or self.drive.arm is not None

    def next_plan(self, last: Result) -> Plan:
        """For another drive straight after this one."""
        plan = self.plan.after(last.difficulty, last.limit)
        return replace(plan, profile=last.profile, seed=self.drive.plan.seed + 1, journey=self.logbook.journey)

    def close(self) -> None:
        self._finish()
        self.links.music(None)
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
            self.dashboard.show(Panel.THERAPIST)
        elif event.key == pygame.K_h and self.puppet:
            self.dashboard.show(Panel.HELP)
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
            self.links.chime(chime)
        if drive.pause and not was_paused:
            self.links.chime(Chime.NOTICE)
        world = drive.world
        self.links.music(
            REGIONS.index(world.stage.region) if isinstance(world, JourneyWorld) and not drive.pause else None
        )
        self.scene.update(0.0 if drive.pause else elapsed_s)
        self.dashboard.update(elapsed_s)

    def draw(self, canvas: Canvas) -> None:
        layout = self.dashboard.layout(canvas)
        self.scene.draw(canvas, layout.stage, self.drive.car)
        self.dashboard.draw(canvas, layout, self.back, therapist=self.therapist_view)
        self._draw_over_road(canvas if self.dashboard.panel is Panel.SCORE else canvas.ordinary(), layout.stage)

    def _begin(self, plan: Plan, autopilot: Driver | None) -> None:
        drive = self.drive = LiveDrive(plan, self.stream, self.store, autopilot=autopilot)
        self.scene, self.coach = Scene(drive.world, in_use(plan.journey.garage)), Coach(drive)
        arrows = arrows_for({**plan.prescription.commands, **dict.fromkeys(plan.only_measured, Command.STOP)})
        self.puppet = Puppet(drive.arm, arrows, drive, plan.seed) if drive.arm else None
        best = self.bests.earned if self.bests else None
        self.dashboard = Dashboard(drive, self.puppet, best, left_arm=self.left_arm)
        self._logged = False

    def _finish(self) -> Result:
        result = self.drive.finish()
        if not self._logged:
            self._logged = True
            self.logbook.add(result.leg)
        return result

    def _draw_over_road(self, canvas: Canvas, stage: Box) -> None:
        world, pause, notice = self.drive.world, self.drive.pause, self.coach.notice
        if pause:
            if pause.cause is Cause.PLAYER and self.coach.tired:
                pause = replace(pause, message=N_("Let your arm go loose for a while."))
            draw_pause(canvas, stage, pause, *self._pause_buttons(pause.cause))
            return
        if world.phase is Phase.RESTING:
            ready = Button(N_("I am ready"), world.end_rest, icon=Icon.PLAY)
            draw_rest(canvas, stage, world.rest_left_s, world.prescription.rest_s, world.rest_reason, ready)
            return
        if notice:
            button = None
            if notice is LOST and self.has_a_driver:
                button = Button(N_("Recalibrate (R)"), self._offer_recalibration, icon=Icon.AGAIN, mouse_only=True)
            elif notice is TIRED:
                button = Button(N_("Rest now (Space)"), self._hold, icon=Icon.PAUSE, mouse_only=True)
            self._banner.draw(canvas, stage, notice, button)
        if canvas.preferences.calm:
            return
        if self.coach.cheer:
            draw_chip(canvas, stage, self.coach.cheer, canvas.palette.accent)
        elif self.coach.learned:
            draw_chip(canvas, stage, _("Learned from your arm"), canvas.palette.teal)

    def _pause_buttons(self, cause: Cause) -> list[Button]:
        finish = Button(N_("Finish"), self._end, primary=cause is Cause.FAILURE, icon=Icon.EXIT)
        if cause is Cause.FAILURE:
            return [finish]
        if not cause.resumable:
            return [Button(N_("Menu"), self._hold, icon=Icon.PAUSE)]
        buttons = [Button(N_("Carry on"), self.drive.resume, primary=True, icon=Icon.PLAY)]
        if self.has_a_driver:
            buttons.append(Button(RECALIBRATE, self._offer_recalibration, icon=Icon.AGAIN))
        if self.therapist_view:
            show = partial(self.dashboard.show, Panel.THERAPIST)
            buttons.append(Button(N_("Therapist's view (T)"), show, icon=Icon.SIGNAL))
        return [*buttons, Button(N_("Settings"), self.links.settings, icon=Icon.SLIDERS), finish]

    def _hold(self) -> None:
        self.drive.hold()
        self.focus.move_to("Carry on")
        if self.puppet:
            self.puppet.let_go()

    def _offer_recalibration(self) -> None:
        self._hold()
        message = N_(
            "It takes under half a minute. Your drive so far is kept, and a new one uses the time that is left."
        )
        self.nav.ask(N_("Recalibrate now?"), message, {RECALIBRATE: self._recalibrate}, NOT_NOW, default=RECALIBRATE)

    def _recalibrate(self) -> None:
        """What was driven is saved as a session of its own, since a session replays from one calibration."""
        self.close()
        self.links.recalibrate(self.drive.plan, self._drive_on)

    def _drive_on(self, profile: Profile, prescription: Prescription) -> None:
        last = self._finish()
        plan = replace(self.drive.plan.after(last.difficulty, last.limit), journey=self.logbook.journey)
        left = replace(prescription, duration_s=max(self.drive.world.left_s, SHORTEST_DRIVE_S))
        self.plan = replace(self.plan, prescription=replace(prescription, duration_s=self.plan.prescription.duration_s))
        self.bests = None  # part of a drive is not set against whole ones
        self._begin(replace(plan, profile=profile, prescription=left, seed=plan.seed + 1), self.drive.autopilot)

    def _end(self) -> None:
        self.links.finished(self._finish())
