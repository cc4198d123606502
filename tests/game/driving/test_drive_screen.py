from dataclasses import replace

import numpy as np
import pygame
import pytest

from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from clinic.records.purposes import every_way
from devices.simulator.troubles import Trouble
from game.overlays.coach import LET_GO, TIRED
from game.rules.world import Phase
from game.screens.drive import DriveScreen
from game.sound import Chime
from hmi.decision import Adaptation, Change, Fault, Halt, Output
from hmi.decoding.worker import Worker
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.signal import Chunk, Origin
from tests.game.driving.booth import profile
from tests.game.user import layout_faults


def decoder_says(monkeypatch, booth, **changes):
    """Puts a guard's verdict on every decision, so that these tests do not depend on how the guard is tuned."""
    booth.play(1, until=lambda: booth.app.nav.screen.drive.decision)
    decision = replace(booth.app.nav.screen.drive.decision, **changes)
    monkeypatch.setattr(Worker, "fresh", lambda _: decision)


def adapt(drive, change):
    news = Adaptation(drive.recent.samples, 0, change, 40)
    drive.recent.add(Chunk(np.empty((0, drive.info.channels))), Output([], [news]))


def test_an_arrow_moves_the_arm_and_the_car_follows_the_signal(booth):
    world = booth.drive().drive.world
    assert booth.sees("Drive on") and booth.sees("Hold the Up arrow")
    booth.play(1)
    assert world.car.y_m == 0
    booth.hold(pygame.K_UP)
    assert booth.arm.intent is Movement.FLEXION
    booth.play(2)
    assert world.car.y_m > 2 and booth.sees("Forward") and booth.sees("% sure")
    booth.hold(pygame.K_UP, down=False)
    booth.play(3)
    assert world.car.vy_m_s == 0 and booth.sees("Relaxed")


def test_the_latest_arrow_counts_until_it_is_let_go(booth):
    booth.drive(commands={Movement.EXTENSION: Command.FORWARD, Movement.FLEXION: Command.LEFT})
    booth.hold(pygame.K_UP)
    booth.hold(pygame.K_LEFT)
    assert booth.arm.intent is Movement.FLEXION
    booth.hold(pygame.K_LEFT, down=False)
    assert booth.arm.intent is Movement.EXTENSION


def test_the_mouse_alone_steers_makes_trouble_and_finishes(booth):
    booth.drive(autopilot=True)
    booth.mouse.press("Help (H)")
    assert booth.sees("Tap an electrode") and booth.sees("Turn the band") and not layout_faults(booth.app)
    booth.mouse.press("Up")
    booth.play(0.5)
    assert booth.arm.intent is Movement.FLEXION and booth.app.nav.screen.drive.autopilot is None
    booth.mouse.press("Up")
    booth.mouse.press("Add mains hum (4)")
    assert booth.arm.intent is Movement.REST and booth.arm.active == {Trouble.HUM}
    booth.mouse.press("Therapist")
    assert booth.sees("Probabilities")
    for name in ("Pause", "Finish", "Done"):
        booth.mouse.press(name)
    assert booth.sees("The screen below")


def test_a_detached_electrode_is_named_in_words(booth):
    booth.drive(autopilot=True)
    booth.play(1)
    assert booth.sees("All good")
    booth.keys.key(pygame.K_3)
    booth.play(3)
    assert booth.sees("No signal: 3") and not booth.sees("All good")


def test_a_pause_holds_the_game_and_settings_can_be_changed_in_it(booth):
    world = booth.drive(autopilot=True).drive.world
    booth.keys.key(pygame.K_SPACE)
    booth.play(1)
    assert booth.sees("Paused") and world.time_s == 0 and not layout_faults(booth.app)
    assert booth.sees("Let your hand go loose") and not booth.sees("Drive on")
    for name in ("Settings", "Mute", "Back", "Carry on"):
        booth.keys.press(name)
    booth.play(1)
    assert booth.app.services.preferences.current.muted and world.time_s > 0.9


def test_a_refused_movement_is_explained(booth, monkeypatch):
    booth.drive()
    decoder_says(monkeypatch, booth, halt=Halt.REJECTED)
    booth.play(0.2)
    assert not booth.sees("Movement not recognised")
    booth.play(0.5)
    assert booth.sees("Movement not recognised") and not layout_faults(booth.app)


@pytest.mark.parametrize(("level", "words"), [(0.3, "A bit more"), (0.8, "Just right"), (1.1, "Ease off")])
def test_effort_is_judged_against_the_prescribed_band(booth, monkeypatch, level, words):
    booth.drive(effort_band=(0.5, 0.9))
    decoder_says(monkeypatch, booth, movement=Movement.FLEXION, command=Command.FORWARD, level=level, halt=None)
    booth.play(2)
    assert booth.sees(words)


def test_fatigue_brings_a_suggestion_to_rest(booth, monkeypatch):
    booth.drive(rest_when_tired=False)
    decoder_says(monkeypatch, booth, tired=True, fatigue=0.2)
    booth.play(1)
    assert booth.sees("getting tired") and booth.sees("Rest soon") and not layout_faults(booth.app)
    booth.mouse.press("Rest now (Space)")
    assert booth.sees("Paused") and booth.sees("go loose for a while")


def test_fatigue_that_outlasts_a_rest_is_not_mentioned_again_for_two_minutes(booth, monkeypatch):
    screen = booth.drive(rest_when_tired=False)
    decoder_says(monkeypatch, booth, tired=True, fatigue=0.2)
    booth.play(1)
    booth.mouse.press("Rest now (Space)")
    booth.play(2)
    booth.keys.press("Carry on")
    told = []
    for second in range(300):
        screen.coach.update([], 1.0)
        told += [second] * (screen.coach.notice is TIRED)
    assert told[0] >= 119 and len(told) <= 26


def test_hum_that_the_filter_copes_with_is_named_but_not_blamed(booth, monkeypatch):
    booth.drive()
    faults = (Fault.NONE, Fault.NONE, Fault.NONE, Fault.HUM)
    decoder_says(monkeypatch, booth, faults=faults, trust=(1.0, 1.0, 1.0, 0.95))
    booth.play(2)
    assert booth.sees("Hum filtered: 4") and booth.sees("All good")
    decoder_says(monkeypatch, booth, trust=(1.0, 1.0, 1.0, 0.4))
    booth.play(2)
    assert booth.sees("Mains hum: 4") and booth.sees("3 of 4 good")
    knocked = (Fault.TAP, Fault.FLAT, Fault.NONE, Fault.HUM)
    decoder_says(monkeypatch, booth, faults=knocked, trust=(0.7, 0.0, 1.0, 0.95), excluded=(1,), halt=Halt.SENSORS)
    booth.play(2)
    assert booth.sees("Check electrodes 1 (knocked) and 2 (no signal);")


def test_a_knock_to_every_electrode_is_mentioned_without_pausing(booth, monkeypatch):
    drive = booth.drive().drive
    decoder_says(monkeypatch, booth, faults=(Fault.TAP,) * 4, halt=Halt.SENSORS)
    booth.play(0.6)
    assert booth.sees("until they settle") and booth.sees("Knocked: 1, 2, 3, 4") and drive.pause is None


@pytest.mark.parametrize("channels", [1, 8, 16])
def test_every_electrode_can_fail_at_once_and_still_be_read(open_booth, monkeypatch, channels):
    booth = open_booth(channels=channels, large_text=True, reduced_motion=channels == 8)
    booth.drive()
    faults = tuple(list(Fault)[-1 - channel % 6] for channel in range(channels))
    decoder_says(monkeypatch, booth, halt=Halt.SENSORS, faults=faults, excluded=tuple(range(1, channels)))
    booth.play(2)
    assert booth.sees("Check the electrodes") and booth.sees("Overloaded: 1") and not layout_faults(booth.app)
    booth.keys.key(pygame.K_t)
    assert booth.sees("overloaded") and not layout_faults(booth.app)


def test_an_unplugged_cable_pauses_until_it_is_back(booth):
    booth.drive()
    booth.source.unplugged = True
    booth.keys.wait_for("Reconnecting")
    assert not layout_faults(booth.app)
    booth.source.unplugged = False
    booth.play(0.5)
    assert not booth.sees("Reconnecting")


def test_warm_up_then_a_rest_that_can_be_cut_short(booth):
    commands = {Movement.FLEXION: Command.FORWARD}
    world = booth.drive(autopilot=True, warm_up=True, commands=commands, rest_every_s=1).drive.world
    booth.play(1)
    assert booth.sees("Warm-up") and booth.sees("Relax")
    booth.play(40, until=lambda: world.rest_left_s)
    assert booth.sees("Time for a rest") and not layout_faults(booth.app)
    booth.keys.press("I am ready")
    booth.play(0.2)
    assert not booth.sees("Time for a rest")


def test_a_warm_up_that_nobody_follows_says_that_it_is_asking_once_more(booth):
    commands = {Movement.FLEXION: Command.FORWARD}
    drive = booth.drive(warm_up=True, adapt=Adapt.ROAD, commands=commands).drive
    booth.play(18, until=lambda: drive.asked_again)
    booth.play(0.5)
    assert Movement.FLEXION in drive.asked_again and booth.sees("Once more") and not layout_faults(booth.app)


def test_learning_is_mentioned_once_and_listed_for_the_therapist(booth):
    drive = booth.drive().drive
    for mentioned in (True, False):
        adapt(drive, Change.LEARNED)
        booth.play(0.5)
        assert booth.sees("Learned from your arm") == mentioned
        booth.play(3)
    booth.keys.key(pygame.K_t)
    assert booth.sees("80 learned") and booth.sees("learned 40 samples")


def test_a_lost_decoder_is_recalibrated_and_the_drive_goes_on(booth):
    screen = booth.drive(duration_s=100)
    before = screen.drive
    adapt(before, Change.LOST)
    booth.play(2)
    assert booth.sees("Your signal has changed") and not layout_faults(booth.app)
    booth.keys.key(pygame.K_r)
    booth.keys.press("Recalibrate")
    assert booth.sees("About 25 seconds")
    booth.keys.press("Start")
    calibration = booth.app.nav.screen
    booth.play(30, until=lambda: calibration.sitting.done)
    booth.keys.wait_for("How clear")
    taught = booth.app.nav.screen.profile
    booth.keys.press("Use this calibration")
    assert booth.app.nav.screen is screen and screen.drive.plan.profile is taught
    assert screen.drive.world.left_s == pytest.approx(before.world.left_s)
    assert len(booth.app.services.store.sessions()) == 2


def test_movements_dropped_at_a_recalibration_stay_dropped(booth, monkeypatch):
    store, confusion = booth.app.services.store, np.eye(5)
    confusion[0] = 0.4, 0, 0, 0, 0.6
    monkeypatch.setattr("game.session.teaching.fit_profile", lambda *_, **__: replace(profile(4), confusion=confusion))
    screen = booth.drive(patient_id=store.add_patient(Patient("P1")).id, duration_s=100)
    booth.play(1)
    for name in ("Pause", "Recalibrate", "Recalibrate", "Start"):
        booth.mouse.press(name)
    calibration = booth.app.nav.screen
    booth.play(60, until=lambda: calibration.sitting.done)
    booth.keys.wait_for("How clear")
    booth.keys.press("Use the clear ones")
    again = screen.next_plan(screen.drive.finish()).prescription
    assert again.movements == store.prescription("P1").movements == MOVEMENTS[:4] and again.duration_s == 100


def test_results_keep_a_rating_and_celebrate_only_a_real_best(booth, monkeypatch):
    heard, store = [], booth.app.services.store
    monkeypatch.setattr(booth.app.services, "chime", heard.append)
    store.add_patient(Patient("P1"))
    booth.drive(patient_id="P1", duration_s=9)
    booth.play(10)
    assert booth.sees("trying matters") and not booth.sees("best") and heard[-1] is Chime.FINISH
    booth.keys.press("7")
    assert store.sessions("P1")[0].rating == 7
    booth.keys.press("7")
    assert store.sessions("P1")[0].rating is None
    booth.keys.press("Pain 6")
    assert store.sessions("P1")[0].pain == 6 and booth.sees("Please tell your therapist")

    booth.keys.press("Drive again")
    assert isinstance(booth.app.nav.screen, DriveScreen) and booth.sees("Your best")
    booth.hold(pygame.K_UP)
    booth.play(8, until=lambda: booth.app.nav.screen.drive.world.call.letting_go)
    booth.hold(pygame.K_UP, down=False)
    booth.play(7)
    assert booth.sees("A new personal best!") and not layout_faults(booth.app)
    assert (
        store.bests("P1", Origin.SIMULATOR, Prescription(duration_s=9)).earned == 10
        and booth.arm.intent is Movement.REST
    )


def test_the_largest_window_holds_every_panel(open_booth):
    booth = open_booth((3840, 2160), channels=16, large_text=True, high_contrast=True)
    booth.drive()
    for key in (pygame.K_t, pygame.K_h, pygame.K_h, pygame.K_ESCAPE):
        booth.keys.key(key)
        assert not layout_faults(booth.app)


def test_a_held_flexor_is_never_just_right_for_another_call_and_gets_a_prompt_and_then_a_rest(open_booth):
    booth = open_booth(large_text=True)
    screen = booth.drive(commands=every_way(Side.LEFT), duration_s=100)
    booth.hold(pygame.K_DOWN)
    booth.play(3)
    assert booth.sees("Lift your hand up") and booth.sees("Let go first") and not booth.sees("Just right")
    booth.play(12, until=lambda: screen.coach.notice is LET_GO)
    assert booth.sees("There is no hurry") and not layout_faults(booth.app)
    booth.play(8, until=lambda: screen.drive.world.phase is Phase.RESTING)
    assert booth.sees("Your hand needs time to let go") and screen.drive.world.exercise.earned == 0


@pytest.mark.parametrize("channels", [4, 16])
def test_selectivity_has_a_meter_that_praises_only_the_movement_asked_for(open_booth, channels):
    booth = open_booth(channels=channels, large_text=True)
    screen = booth.drive(autopilot=True, commands={Movement.EXTENSION: Command.FORWARD}, selective=True)
    booth.play(20, until=lambda: screen.drive.world.phase is Phase.DRIVING)
    assert booth.sees("Other muscles") and not booth.sees("Quiet")
    booth.play(2.5)
    assert booth.sees("Quiet") and not layout_faults(booth.app)


def test_the_opposing_movement_of_a_selective_warm_up_has_a_key_and_is_not_told_off(booth):
    world = booth.drive(commands={Movement.EXTENSION: Command.FORWARD}, selective=True).drive.world
    booth.play(5, until=lambda: world.call.movement is Movement.FLEXION)
    assert booth.sees("Copy this") and booth.sees("Hold the Down arrow")
    booth.hold(pygame.K_DOWN)
    booth.play(2.5)
    assert booth.arm.intent is Movement.FLEXION and booth.sees("Warm-up")
    assert not any(booth.sees(words) for words in ("Let go", "Just right", "not recognised"))
