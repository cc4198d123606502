from dataclasses import replace

import numpy as np
import pygame
import pytest

from clinic.records.prescription import Prescription
from game.screens.calibration import cues_for
from game.session.plan import Plan
from game.session.teaching import teach
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.onset import Detector
from hmi.settings import Settings
from tests.game.driving.booth import profile
from tests.game.user import layout_faults

ONE_MUSCLE = Prescription({Movement.FLEXION: Command.FORWARD}, one_muscle=True)


def sit_through(booth, screen, outcome="How clear"):
    booth.play(150, until=lambda: screen.sitting.done)
    booth.keys.wait_for(outcome)
    assert not layout_faults(booth.app)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_each_movement_is_held_twice_within_45_seconds_with_time_to_let_go(count):
    prescription = Prescription(dict.fromkeys(MOVEMENTS[1 : count + 1], Command.FORWARD))
    (*full, last), (*short, _) = (cues_for(prescription, short) for short in (False, True))
    assert last.movement is Movement.REST
    assert all([cue.movement for cue in full].count(movement) >= 2 for movement in prescription.commands)
    assert {cue.movement for cue in short} == set(prescription.movements)
    assert sum(cue.seconds for cue in full) <= 45 and sum(cue.seconds for cue in short) <= 22
    assert min(cue.seconds for cue in full + short) >= 2.5


def test_cues_are_followed_and_one_movement_is_redone(booth):
    profiles = []
    screen = booth.calibrate(Prescription(), lambda *accepted: profiles.append(accepted))
    assert not layout_faults(booth.app)
    booth.keys.press("Start")
    booth.play(1.5)
    assert booth.sees("Next: Bend your wrist down") and not layout_faults(booth.app)
    booth.play(2.5)
    assert booth.sees("Bend your wrist down") and booth.arm.intent is Movement.FLEXION
    sit_through(booth, screen)
    first = booth.app.nav.screen.profile

    booth.mouse.press("Redo abduction")
    assert [cue.movement for cue in screen.sitting.cues[screen.sitting.index :]] == [
        Movement.REST,
        Movement.ABDUCTION,
    ] * 2
    sit_through(booth, screen)
    second = booth.app.nav.screen.profile
    booth.mouse.press("Use this calibration")
    assert profiles == [(second, Prescription())] and second is not first and second.movements == MOVEMENTS
    assert booth.sees("The screen below") and booth.arm.intent is Movement.REST


def test_a_pause_starts_the_hold_again(booth):
    screen = booth.calibrate(Prescription())
    booth.keys.press("Start")
    booth.play(4)
    booth.keys.press("Pause")
    booth.play(5)
    assert booth.sees("Paused") and booth.arm.intent is Movement.REST and screen.sitting.index == 1
    booth.keys.press("Pause")
    assert screen.sitting.remaining_s > 2.8


def test_a_frozen_window_starts_the_hold_again_and_leaving_is_confirmed(booth):
    screen = booth.calibrate(Prescription())
    booth.keys.press("Start")
    booth.play(4)
    screen.update(2.0)
    assert (screen.sitting.index, screen.sitting.remaining_s) == (1, 3)
    booth.keys.key(pygame.K_ESCAPE)
    assert booth.sees("Leave without this calibration?") and booth.arm.intent is Movement.REST
    booth.keys.press("Stay")
    assert booth.sees("Paused")


def review(booth, monkeypatch, confusion):
    """A calibration that comes out so. Returns the list to which an accepted prescription is added."""
    accepted = []
    monkeypatch.setattr("game.session.teaching.fit_profile", lambda *_, **__: replace(profile(4), confusion=confusion))
    screen = booth.calibrate(Prescription(), lambda _, prescription: accepted.append(prescription), short=True)
    booth.keys.press("Start")
    sit_through(booth, screen)
    return accepted


def test_when_rest_is_taken_for_a_movement_the_default_is_to_drive_without_it(booth, monkeypatch):
    confusion = np.eye(5)
    confusion[0] = 0.4, 0, 0, 0, 0.6
    accepted = review(booth, monkeypatch, confusion)
    assert booth.sees("Looks like “Relax”")
    assert booth.keys.reading().count("Unclear") == booth.keys.reading().count("40%") == 2
    booth.keys.key(pygame.K_ESCAPE)
    assert booth.sees("Leave without this calibration?")
    booth.keys.press("Stay")
    booth.keys.key(pygame.K_RETURN)
    assert [each.movements for each in accepted] == [MOVEMENTS[:4]] and booth.sees("The screen below")


def test_noise_cannot_be_accepted_by_any_button(booth, monkeypatch):
    review(booth, monkeypatch, np.full((5, 5), 0.2))
    assert booth.sees("No movement could be told from rest") and booth.app.nav.screen.focus.name == "Redo all"
    assert all(control.name.startswith(("Redo", "Back")) for control in booth.app.canvas.controls)


def test_a_dead_signal_gets_a_sentence_and_another_try(booth, monkeypatch):
    take = booth.arm.take
    monkeypatch.setattr(booth.arm, "take", lambda samples: type(chunk := take(samples))(0 * chunk.emg))
    screen = booth.calibrate(Prescription(), short=True)
    booth.keys.press("Start")
    sit_through(booth, screen, "Try again")
    assert booth.sees("check the electrodes") and booth.app.nav.screen is screen


def test_one_muscle_keeps_its_detector_through_a_recalibration(booth):
    detector = Detector(alpha=4.0, channel=1)
    taught = teach(booth.arm.calibration(), ONE_MUSCLE, Settings(vote=5), detector)
    booth.show(booth.driving().drive_screen(Plan(taught, ONE_MUSCLE, Adapt.OFF, 1)))
    booth.keys.key(pygame.K_ESCAPE)
    booth.keys.press("Recalibrate")
    booth.keys.press("Recalibrate")
    screen = booth.app.nav.screen
    booth.keys.press("Start")
    sit_through(booth, screen)
    taught = booth.app.nav.screen.profile
    assert (taught.detector, taught.settings.vote) == (detector, 5)
    assert taught.movements == (Movement.REST, Movement.FLEXION)
