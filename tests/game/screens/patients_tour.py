"""Each screen that a patient sees, at its fullest. It yields a name at each, with that screen on top.

States are put straight on the screens, since playing through to each would take minutes.
"""

from dataclasses import replace
from datetime import date
from itertools import cycle
from unittest.mock import patch

import pygame

from clinic.records.journey import Garage, Journey, Leg
from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.records.sessions import Bests
from clinic.records.skills import Skill
from devices.stream import SILENT
from game.connection import SIMULATOR, Connection
from game.flows import at_home
from game.flows.home import home_screen
from game.overlays import coach, news, response
from game.overlays.electrodes import Electrodes, Light
from game.rules.calls import Call, StretchKind
from game.rules.journey.stages import stage
from game.rules.world import Phase, RestReason
from game.screens import clarity
from game.screens.guided import GuidedScreen
from game.screens.home import Arrival
from game.screens.reach import ReachResultsScreen
from game.seeker import Seeker
from game.session.pauses import STALLED, Cause, Pause
from game.session.recent import Recent
from game.ui.dialogs import Waiting
from hmi.decision import Fault
from hmi.movements import MOVEMENTS, Command, Movement
from tests.game.driving.booth import profile

PATIENT = Patient("P001", Side.LEFT)
RESULT = ReachResult(0.875, 12.4, 1.0, 0.52, targets=16)
REMINDER = "Logo on top, blue light toward the hand, two fingers below the elbow."


def patients_tour(booth, folder):
    """`booth` has the aids to try as its computer's own, and a patient who has not chosen follows them."""
    booth.app.services.store.add_patient(PATIENT)
    folder.mkdir()
    for part in (_home, _at_home, _calibration, _clarity, _reach, _drive, _after_a_drive):
        for name in part(booth, folder):
            booth.app.frame(0)
            yield name
        booth.app.nav.unwind()


def _home(booth, folder):
    home = booth.show(home_screen(booth.app.services))
    home.arrival = Arrival(returning=PATIENT)
    yield "home"
    home.arrival = Arrival(at_home=PATIENT)
    yield "home-stepped-out"
    booth.mouse.press("Leave")
    yield "leave"
    booth.mouse.press("Stay")
    booth.mouse.press("Settings")
    yield "settings"


def _at_home(booth, folder):
    services, nav, press = booth.app.services, booth.app.nav, booth.mouse.press
    with patch.object(Seeker, "update"), patch.object(at_home, "memory_stick", lambda: folder):
        at_home.open_at_home(services, PATIENT)
        screen = nav.screen
        yield "at-home"
        press("Settings")
        yield "patients-settings"
        press("Back")
        electrodes = replace(screen.programme.electrodes, reminder=REMINDER)
        screen.programme = replace(screen.programme, electrodes=electrodes, days_this_week=3)
        screen.seeker.problem = (
            "Nothing is plugged in at COM7; check the cable, or choose another port from the list of devices."
        )
        press("Drive")
        yield "at-home-no-device"
        screen.seeker.bad_channels = (1, 2)
        yield "at-home-loose"
        press("Drive")
        _sit_through_wait(booth)
        yield "calibration-needed"
        press("Not now")
        press("For the therapist")
        yield "keyboard"
        press("Done")
        yield "mistake"
        press("OK")
        press("Back")
        press("Memory stick")
        yield "memory-stick"
        press("Save for the clinic")
        yield "file-picker"
        press("Save here")
        _sit_through_wait(booth)
        yield "pack-saved"
        press("OK")
        press("Memory stick")
        press("Open one from the clinic")
        [pack] = folder.iterdir()
        press(f"Open {pack}")
        _sit_through_wait(booth)
        yield "pack-opened"


def _calibration(booth, folder):
    screen = booth.calibrate(Prescription())
    yield "calibration"
    screen.problem = "Every channel of the calibration is flat; check the electrodes and calibrate again."
    yield "calibration-failed"
    booth.mouse.press("Try again")
    sitting = screen.sitting
    longest = [cue.movement for cue in sitting.cues].index(Movement.ADDUCTION)
    sitting.cues = sitting.cues[longest - 1 :]
    yield "cue-next"
    sitting.cues = sitting.cues[1:]
    yield "cue-hold"
    with patch.object(type(booth.stream), "problem", SILENT):
        yield "cue-silent"
    booth.mouse.press("Pause")
    yield "cue-paused"
    booth.mouse.press("Back")
    yield "leave-calibration"
    nav, connection = booth.app.nav, Connection(SIMULATOR, booth.stream, sitting.info)
    nav.push(GuidedScreen(nav, connection, "Screening", sitting.cues, print, left_arm=True, chime=print))
    yield "guided"


def _clarity(booth, folder):
    taught = profile(booth.arm.info.channels)
    booth.calibrate(Prescription()).then(taught)
    yield "clarity"
    shares = dict(zip(MOVEMENTS, (1.0, 0.95, 0.95, 0.8, 0.3), strict=True))
    real, screen = clarity.clarity, booth.app.nav.screen
    screen.clear = replace(screen.prescription, commands=dict(list(screen.prescription.commands.items())[:3]))

    def mixed(profile, movement):
        return replace(real(profile, movement), share=shares[movement], looks_like=Movement.ADDUCTION)

    with patch.object(clarity, "clarity", mixed):
        yield "clarity-mixed"


def _reach(booth, folder):
    nav = booth.app.nav
    booth.reach(booth.plan())
    yield "reach-intro"
    booth.mouse.press("Start")
    booth.play(0.5)
    nav.screen.electrodes = Electrodes(Recent(replace(booth.arm.info, channels=16)))
    with patch.object(nav.screen, "update"):
        yield "reach"
        for light, fault in zip(nav.screen.electrodes._lights, list(Fault)[1:], strict=False):
            light.value = Light(fault)
        yield "reach-faults"
    nav.swap(ReachResultsScreen(nav, RESULT, RESULT, chime=print))
    yield "reach-results"


def _drive(booth, folder):
    """Each of the words that a card can show, a few at a time."""
    screen = booth.drive(selective=True)
    drive, board = screen.drive, screen.dashboard
    drive.world.exercise.earned, drive.world.exercise.stars, board._scoreboard._best = 2850, 285, 3000
    notices = [each for each in vars(coach).values() if isinstance(each, coach.Notice)]
    notices += [news.stage_notice(stage(number)) for number in (41, 61)] + [news._STEER, news._IN_TURN]
    notices += [coach.Notice("star", *news._LESSONS[skill]) for skill in Skill]
    calls = [Call(kind, Movement.ADDUCTION, Command.RIGHT, 0.5, 1) for kind in list(StretchKind)[4:]]
    calls += [Call(kind, Movement.REST, Command.STOP, 0.5, 1, True) for kind in (StretchKind.OPEN, StretchKind.CREST)]
    calls += [Call(StretchKind.GATE, Movement.ABDUCTION, command, 0.5, 1) for command in Command]
    calls += [replace(calls[2], either=MOVEMENTS[3:])]
    efforts = cycle(("Let go first", "A bit more", "Ease off", response.JUST_RIGHT))
    fatigues = cycle((response.REST_SOON, "Cannot tell", "Hard to tell", "Measuring", "Rising"))
    commands, partners = cycle(response._COMMANDS.values()), cycle(("Cannot tell", "Quiet", "Soften"))
    with patch.object(screen, "update"):
        for call, notice in zip(calls, cycle(notices)):
            board.sign.update(call, 1.0)
            screen.coach._notice.value, board._response._asked = notice, Movement.FLEXION
            board._response._doing.value = Movement.FLEXION, next(commands)
            board._response._effort.value, board._response._fatigue.value = next(efforts), next(fatigues)
            board._selectivity._words.value = next(partners)
            yield "drive"
        assert len(calls) >= len(notices)
        booth.keys.key(pygame.K_h)
        yield "drive-help"
        booth.keys.key(pygame.K_h)
        for light, fault in zip(board._electrodes._lights, list(Fault)[1:], strict=False):
            light.value = Light(fault)
        for drive.pause in (STALLED, Pause(Cause.SIGNAL, SILENT), Pause(Cause.FAILURE, SILENT)):
            yield "menu"
        drive.pause, drive.world.phase, drive.world.rest_left_s = None, Phase.RESTING, 20
        for drive.world.rest_reason in RestReason:
            yield "menu-rest"


def _after_a_drive(booth, folder):
    screen, leg = booth.drive(), Leg(date.today(), 3, 37, 1150.0, 1285)
    result = replace(screen.drive.finish(), earned=2850, stars=285, repetitions=290, seconds=1190, leg=leg, stage=40)
    screen.logbook.journey = Journey((leg,) * 10, Garage(("van",), "van"))
    driving = booth.driving()
    driving.show_results(screen, replace(result, repetitions=0, problem=SILENT), print)
    yield "results-hard-day"
    screen.bests = Bests(2000, 300, 300)
    driving.show_results(screen, result, print)
    booth.app.frame(0)
    booth.mouse.press("Pain 6")
    yield "results"
    booth.mouse.press("Map and garage")
    yield "map"
    booth.mouse.press("Garage")
    yield "garage"
    booth.mouse.press("classic")
    yield "garage-buy"


def _sit_through_wait(booth):
    while isinstance(booth.app.nav.screen, Waiting):
        booth.app.nav.screen.job.wait()
        booth.app.frame(0)
