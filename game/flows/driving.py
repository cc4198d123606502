"""The screens that run on the decoder: calibration, a drive with its results, and the reach test."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.records.sessions import Bests
from clinic.store import Store
from devices.stream import Stream
from game.art.hands import pictures_left_arm
from game.flows.services import Services
from game.rules.autopilot import Driver
from game.screens.calibration import CalibrationScreen
from game.screens.drive import DriveLinks, DriveScreen
from game.screens.reach import ReachingScreen, ReachIntroScreen, ReachResultsScreen
from game.screens.results import ResultsScreen
from game.screens.settings import SettingsScreen
from game.session.drive import Result
from game.session.plan import Plan
from game.session.reaching import LiveReach
from game.session.teaching import teach
from game.ui.focus import Action
from hmi.profile import Profile
from hmi.signal import Recording


@dataclass(frozen=True)
class Driving:
    """Makes those screens for one arm on one live stream. With no store, nothing is kept."""

    services: Services
    stream: Stream
    store: Store | None = None
    patient: Patient | None = None
    autopilot: Driver | None = None

    def calibration_screen(
        self,
        prescription: Prescription,
        learn: Callable[[Recording], Profile],
        then: Callable[[Profile], object],
        *,
        short: bool = False,
    ) -> CalibrationScreen:
        nav, chime = self.services.nav, self.services.chime
        return CalibrationScreen(
            nav, self.stream, prescription, learn, then, left_arm=self._left_arm, chime=chime, short=short
        )

    def drive_screen(self, plan: Plan, then: Callable[[Result], object] | None = None) -> DriveScreen:
        """At its end it gives way to the results, unless there is a `then`, which finds it still on top."""
        nav, preferences = self.services.nav, self.services.preferences

        def finished(result: Result) -> None:
            again = partial(drive_again, result) if screen.has_a_driver and not result.problem else None
            self.show_results(result, screen.bests, again)

        def drive_again(last: Result) -> None:
            autopilot = screen.drive.autopilot  # the keys may have taken over from it
            nav.swap(replace(self, autopilot=autopilot).drive_screen(screen.next_plan(last)))

        links = DriveLinks(
            settings=lambda: nav.push(SettingsScreen(nav, preferences)),
            recalibrate=self._recalibrate,
            finished=then or finished,
        )
        screen = DriveScreen(
            nav,
            plan,
            self.stream,
            self.store,
            links,
            preferences=preferences,
            left_arm=self._left_arm,
            chime=self.services.chime,
            autopilot=self.autopilot,
        )
        return screen

    def show_results(self, result: Result, bests: Bests | None, again: Action | None = None) -> None:
        nav = self.services.nav
        nav.swap(ResultsScreen(nav, result, bests, self.store, again, chime=self.services.chime))

    def reach_screen(self, plan: Plan) -> ReachIntroScreen:
        """The instructions. The test takes their place, and its result takes the test's."""
        nav = self.services.nav

        def start() -> None:
            test = LiveReach(plan, self.stream, autopilot=self.autopilot)
            finished = partial(self._keep_reach_test, test)
            nav.swap(ReachingScreen(nav, test, finished, left_arm=self._left_arm, chime=self.services.chime))

        return ReachIntroScreen(nav, plan.prescription.commands, start, left_arm=self._left_arm)

    @property
    def _left_arm(self) -> bool:
        return pictures_left_arm(self.patient)

    def _recalibrate(self, plan: Plan, then: Callable[[Profile], object]) -> None:
        prescription, profile = plan.prescription, plan.profile
        learn = partial(teach, prescription=prescription, settings=profile.settings, detector=profile.detector)
        self.services.nav.push(self.calibration_screen(prescription, learn, then, short=True))

    def _keep_reach_test(self, test: LiveReach, result: ReachResult) -> None:
        nav, store, patient_id = self.services.nav, self.store, test.plan.patient_id
        earlier = [each.result for each in store.reach_tests(patient_id, test.origin)] if store else []
        last = next((each for each in reversed(earlier) if each.compares_with(result)), None)
        nav.swap(ReachResultsScreen(nav, result, last, chime=self.services.chime))
        if store:
            store.save_reach_test(patient_id, test.origin, result)
