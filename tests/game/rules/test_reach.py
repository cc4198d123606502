"""The reach test's protocol. Results compare across weeks only while none of this changes."""

import math
from dataclasses import replace

import pytest

from game.rules.reach import Reach, Stage
from hmi.decision import Halt
from hmi.movements import DEFAULT_COMMANDS, MOVEMENTS, Command
from tests.game.rules.test_world import STOPPED, decided

REST, FLEXION, EXTENSION, ABDUCTION, ADDUCTION = MOVEMENTS
UP = decided(FLEXION)
TARGETS = [
    (0.45, 0.14),
    (0.75, 0.09),
    (0.75, 0.14),
    (0.45, 0.14),
    (0.45, 0.09),
    (0.45, 0.09),
    (0.75, 0.09),
    (0.75, 0.14),
]


def hold(reach, decision, seconds):
    for _ in range(round(seconds / 0.02)):
        reach.step(decision)


@pytest.fixture
def reach():
    reach = Reach({FLEXION: Command.FORWARD})
    hold(reach, UP, 2)
    return reach


def into_the_target(reach):
    while reach.cursor[1] < reach.target.y:
        reach.step(UP)


def test_protocol_2_has_these_targets_in_this_order(reach):
    assert [(target.y, target.radius) for target in reach.targets] == TARGETS
    assert reach.result().protocol == 2


def test_the_cursor_waits_2_s_and_a_target_10(reach):
    assert (reach.stage, reach.cursor, reach.left_s, reach.time_s) == (Stage.REACHING, (0, 0), 10, 2)
    hold(reach, STOPPED, 9.98)
    assert reach.outcomes == []
    hold(reach, STOPPED, 0.02)
    assert (reach.outcomes, reach.target, reach.left_s) == ([None], None, 2)


@pytest.mark.parametrize("speed", [0.6, 1.0])
def test_the_cursor_gathers_pace_over_a_second_each_time(reach, speed):
    for way in (1, 2):
        hold(reach, decided(FLEXION, speed=speed), 1.5)
        hold(reach, STOPPED, 0.02)
        assert reach.cursor == pytest.approx((0, 0.25 * speed * way), abs=0.01)


@pytest.mark.parametrize("doubt", [None, replace(UP, halt=Halt.REJECTED), decided(EXTENSION)])
def test_in_doubt_or_for_another_movement_it_stays(reach, doubt):
    hold(reach, doubt, 1)
    assert reach.cursor == (0, 0)


def test_a_target_takes_a_second_of_stillness_which_is_not_counted_in_its_time(reach):
    for _ in range(2):
        target, began_s = reach.target, reach.time_s
        into_the_target(reach)
        taken_s = reach.time_s - began_s
        assert reach.dwell == 0
        hold(reach, STOPPED, 0.5)
        assert reach.dwell == pytest.approx(0.5)
        hold(reach, STOPPED, 0.5)
        reached = reach.outcomes[-1]
        assert (reached.time_s, reached.path_efficiency) == pytest.approx((taken_s, 1))
        assert reached.bits == pytest.approx(math.log2(1 + target.y / (2 * target.radius)))
        assert (reach.cursor, reach.dwell) == ((0, 0), 0)
        hold(reach, STOPPED, 2)


def test_running_off_the_field_starts_again_from_the_centre_and_costs_efficiency(reach):
    hold(reach, UP, 4.6)
    assert reach.cursor[1] < 0.05
    into_the_target(reach)
    hold(reach, STOPPED, 1)
    result, far = reach.result(), reach.targets[0].y
    assert result.path_efficiency == pytest.approx(far / (1 + far), abs=0.01)
    assert result.throughput_bps == pytest.approx(reach.targets[0].bits / result.time_s)


def test_each_movement_goes_the_way_that_it_drives_or_takes_a_free_one():
    assert Reach(DEFAULT_COMMANDS).ways == {FLEXION: (0, 1), EXTENSION: (0, -1), ABDUCTION: (1, 0), ADDUCTION: (-1, 0)}
    ways = Reach({FLEXION: Command.STOP, EXTENSION: Command.FORWARD, ABDUCTION: Command.FORWARD}).ways
    assert ways == {FLEXION: (0, -1), EXTENSION: (0, 1), ABDUCTION: (-1, 0)}


def test_a_finished_test_stands_still(reach):
    hold(reach, None, 200)
    assert (reach.stage, reach.time_s, reach.result().targets) == (Stage.FINISHED, 96, 8)
