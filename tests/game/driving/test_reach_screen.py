import pygame
import pytest

from hmi.movements import Command, Movement
from tests.game.user import layout_faults


def dot_row(booth):
    field = booth.app.surface.subsurface(312, 0, 400, booth.app.surface.height)
    return pygame.mask.from_threshold(field, booth.app.canvas.palette.accent, (1, 1, 1)).centroid()[1]


def test_a_whole_test_is_shown_and_saved(booth):
    plan = booth.plan(commands={Movement.FLEXION: Command.FORWARD, Movement.EXTENSION: Command.BACKWARD})
    booth.reach(plan, autopilot=True)
    assert booth.sees("8 targets") and not layout_faults(booth.app)
    booth.keys.press("Start")
    reaching = booth.app.nav.screen
    booth.play(60, until=lambda: reaching.test.reach.dwell > 0.5)
    assert booth.sees("Stay there") and not layout_faults(booth.app)
    booth.play(100, until=lambda: booth.app.nav.screen is not reaching)
    (saved,) = booth.app.services.store.assessments.reach_tests(None)
    assert booth.sees(f"{saved.result.throughput_bps:.2f} bit/s") and not layout_faults(booth.app)


@pytest.mark.parametrize("forward", [Movement.FLEXION, Movement.EXTENSION])
def test_the_dot_goes_up_for_whichever_movement_drives_forward(booth, forward):
    booth.reach(booth.plan(commands={forward: Command.FORWARD}))
    assert booth.sees("Dot goes up")


def test_an_arrow_moves_the_dot_and_a_test_left_early_is_not_kept(booth):
    booth.reach(booth.plan())
    booth.mouse.press("Start")
    booth.hold(pygame.K_UP)
    booth.play(3)
    assert booth.arm.intent is Movement.FLEXION and dot_row(booth) < booth.app.surface.height / 2 - 20
    booth.mouse.press("Pause")
    booth.mouse.press("Leave the test")
    assert booth.sees("The screen below") and not booth.app.services.store.assessments.reach_tests(None)
