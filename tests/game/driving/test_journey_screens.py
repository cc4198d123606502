from dataclasses import replace
from datetime import date

import pygame
import pytest

from clinic.records.aids import CuePlace
from clinic.records.journey import Journey, Leg
from game.rules.journey.stretches import GENTLE


@pytest.mark.parametrize(
    ("cues", "left", "right"), [(CuePlace.LEFT, 0, 0.3), (CuePlace.RIGHT, 0.7, 1), (CuePlace.CAR, 0.5, 0.76)]
)
def test_the_hand_is_shown_where_the_patient_will_notice_it(open_booth, cues, left, right):
    booth = open_booth(cues=cues, calm=True)
    booth.drive()
    skin = pygame.mask.from_threshold(booth.app.surface, (240, 194, 158), (2, 2, 2)).connected_component()
    assert skin.count() > 300 and left < skin.centroid()[0] / booth.app.surface.width < right


def test_the_calm_view_has_no_figures_until_a_guard_has_something_to_say(open_booth):
    booth = open_booth(calm=True)
    booth.drive(autopilot=True)
    assert not any(letter.isdigit() for letter in "".join(booth.keys.reading())) and not booth.sees("Electrodes")
    booth.keys.key(pygame.K_3)
    booth.play(3)
    assert booth.sees("No signal: 3")


def test_shift_makes_the_simulated_effort_gentle(booth):
    booth.drive()
    booth.hold(pygame.K_UP)
    booth.hold(pygame.K_RSHIFT)
    assert booth.arm.effort == GENTLE
    booth.hold(pygame.K_RSHIFT, down=False)
    assert booth.arm.effort == 1


def test_a_car_that_is_bought_after_one_drive_is_driven_in_the_next(booth):
    plan = replace(booth.plan(duration_s=1), journey=Journey((Leg(date.today(), 3, 1, 400.0, 100),)))
    booth.show(booth.driving().drive_screen(plan))
    booth.play(2, until=lambda: not hasattr(booth.app.nav.screen, "drive"))
    booth.keys.press("Map and garage")
    assert booth.sees("Stage 2 of 60")
    for name in ("Garage", "hatchback", "OK"):
        booth.keys.press(name)
    assert booth.sees("20") and "classic" not in [control.name for control in booth.app.canvas.controls]
    for name in ("Done", "Done", "Drive again"):
        booth.keys.press(name)
    assert booth.app.nav.screen.scene.livery == ("hatchback", "amber")
