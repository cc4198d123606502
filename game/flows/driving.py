"""The screens that run on the decoder: calibration, a drive with its results, and the reach test."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.store import Store
from devices.stream import Stream
from game.art.hands import pictures_left_arm
from game.flows.journey import open_map
from game.flows.services import Services
from game.rules.autopilot import Driver
from game.screens.calibration import CalibrationScreen
from game.screens.clarity import ClarityLinks, ClarityScreen
from game.screens.drive import DriveLinks, DriveScreen
from game.screens.reach import ReachingScreen, ReachIntroScreen, ReachResultsScreen
from game.screens.results import ResultsLinks, ResultsScreen
from game.screens.settings import SettingsScreen
from game.session.drive import Result
from game.session.logbook import Logbook, PatientLogbook
from game.session.plan import Plan
from game.session.planning import Accept
from game.session.reaching import LiveReach
from game.session.teaching import teach
from game.ui.focus import Action
from hmi.movements import Movement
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
    logbook: Logbook | None = None  # of a guest, if their journey is kept

    def calibration_screen(
        self,
        prescription: Prescription,
        learn: Callable[[Recording], Profile],
        then: Accept,
        *,
        short: bool = False,
    ) -> CalibrationScreen:
        nav, chime = self.services.nav, self.services.chime
        side = self.patient.side if self.patient else Side.UNSTATED

        def review(profile: Profile) -> None:
            links = ClarityLinks(accept=accept, redo=redo, leave=leave)
            nav.push(ClarityScreen(nav, profile, prescription, side, links, left_arm=self._left_arm))

        def leave() -> None:
            nav.pop()
            nav.pop()

        def accept(profile: Profile, suited: Prescription) -> None:
            leave()
            then(profile, suited)

        def redo(movement: Movement | None) -> None:
            nav.pop()
            screen.redo(movement)

        screen = CalibrationScreen(
            nav, self.stream, prescription, learn, review, left_arm=self._left_arm, chime=chime, short=short
        )
        return screen

    def drive_screen(self, plan: Plan, then: Callable[[Result], object] | None = None) -> DriveScreen:
        """At its end it gives way to the results, unless there is a `then`, which finds it still on top."""
        nav, preferences = self.services.nav, self.services.preferences

        def finished(result: Result) -> None:
            if result.warmed_up:
                self.services.connector.note_warm(self.stream)
            again = partial(drive_again, result) if screen.has_a_driver and not result.problem else None
            self.show_results(screen, result, again)

        def drive_again(last: Result) -> None:
            autopilot = screen.drive.autopilot  # the keys may have taken over from it
            nav.swap(replace(self, autopilot=autopilot, logbook=screen.logbook).drive_screen(screen.next_plan(last)))

        links = DriveLinks(
            settings=lambda: nav.push(SettingsScreen(nav, preferences)),
            recalibrate=self._recalibrate,
            finished=then or finished,
            chime=self.services.chime,
            music=self.services.music,
        )
        screen = DriveScreen(
            nav,
            plan,
            self.stream,
            self.store,
            links,
            logbook=self._logbook(plan),
            preferences=preferences,
            left_arm=self._left_arm,
            autopilot=self.autopilot,
            therapist_view=not self.services.patient_alone,
        )
        return screen

    def show_results(self, driven: DriveScreen, result: Result, again: Action | None = None) -> None:
        nav = self.services.nav
        journey = partial(open_map, nav, driven.logbook, driven.plan.prescription) if result.leg else None
        links = ResultsLinks(again, journey)
        nav.swap(ResultsScreen(nav, result, driven.bests, self.store, links, chime=self.services.chime))

    def warm_up_screen(self, plan: Plan) -> DriveScreen:
        """A warm-up alone, which is no session. If it is seen through, a reach test follows on what it taught."""

        def warmed(result: Result) -> None:
            if not result.warmed_up:
                self.services.nav.pop()
                return
            if self.store and plan.patient_id is not None:
                self.store.profiles.save(plan.patient_id, self.stream.origin, result.profile)
            self.services.connector.note_warm(self.stream)
            self.services.nav.swap(self.reach_screen(replace(plan, profile=result.profile)))

        return replace(self, store=None).drive_screen(replace(plan, warm_up_only=True), warmed)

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

    def _logbook(self, plan: Plan) -> Logbook:
        if self.store and plan.patient_id is not None:
            return PatientLogbook(self.store, plan.patient_id, self.stream.origin)
        return self.logbook or Logbook(plan.journey)

    def _recalibrate(self, plan: Plan, then: Accept) -> None:
        prescription, profile = plan.prescription, plan.profile
        learn = partial(teach, prescription=prescription, settings=profile.settings, detector=profile.detector)

        def accept(taught: Profile, suited: Prescription) -> None:
            if suited.commands != prescription.commands and self.store and plan.patient_id is not None:
                stored = self.store.prescription(plan.patient_id)
                self.store.prescribe(plan.patient_id, replace(stored, commands=suited.commands))
            then(taught, suited)

        self.services.nav.push(self.calibration_screen(prescription, learn, accept, short=True))

    def _keep_reach_test(self, test: LiveReach, result: ReachResult) -> None:
        nav, store, patient_id = self.services.nav, self.store, test.plan.patient_id
        earlier = [each.result for each in store.assessments.reach_tests(patient_id, test.origin)] if store else []
        last = next((each for each in reversed(earlier) if each.compares_with(result)), None)
        nav.swap(ReachResultsScreen(nav, result, last, chime=self.services.chime))
        if store:
            store.assessments.save_reach_test(patient_id, test.origin, result)
