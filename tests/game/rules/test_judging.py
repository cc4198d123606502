"""The rules one at a time, in worlds that are put where each rule applies."""

from dataclasses import replace
from itertools import pairwise

import pytest

from clinic.records.prescription import Prescription
from game.rules.calls import StretchKind
from game.rules.car import STEP_S, Car, eased
from game.rules.controls import Controls
from game.rules.difficulty import next_difficulty
from game.rules.plain.attempt import Attempt
from game.rules.plain.demands import Demands
from game.rules.plain.motion import wanted_velocity
from game.rules.plain.road import Stretch
from game.rules.warm_up import warm_up_cues
from game.rules.world import Phase, RestReason, WorldEvent
from hmi.movements import DEFAULT_COMMANDS, MOVEMENTS, Command
from tests.game.rules.test_world import STOPPED, decided, hold, world_of

REST, FLEXION, EXTENSION, ABDUCTION, ADDUCTION = MOVEMENTS
FORWARD_ONLY = {FLEXION: Command.FORWARD}
STEERING = {FLEXION: Command.FORWARD, ABDUCTION: Command.RIGHT}


def obey(world, until, speed=1.0):
    """Do at once whatever is called for. Returns the events."""
    events = []
    while not until():
        assert world.phase is not Phase.FINISHED
        movement = world.call.movement if world.call else REST
        events += world.step(decided(movement, world.prescription.commands, speed))
    return events


def reach(world, kind):
    obey(world, lambda: world.call and world.call.kind is kind)
    return world.road.ahead[0].obstacle


def test_the_staircase_stands_still_at_four_successes_in_five_and_keeps_to_its_limits():
    assert next_difficulty(0.5, True, (0, 1)) == pytest.approx(0.53)
    assert next_difficulty(0.5, False, (0, 1)) == pytest.approx(0.38)
    assert (next_difficulty(0.5, True, (0, 0.51)), next_difficulty(0.5, False, (0.45, 1))) == (0.51, 0.45)


@pytest.mark.parametrize(("limits", "first"), [((0, 1), 0.2), ((0.4, 1), 0.4), ((0, 0.1), 0.1)])
def test_the_first_road_is_easy_and_within_the_prescription(limits, first):
    assert world_of(difficulty_limits=limits).difficulty == first


def test_reversing_is_slower_for_a_weak_arm_but_no_faster_for_a_strained_one():
    speeds = [wanted_velocity(decided(EXTENSION, speed=speed), Demands(0, 2.5), False)[1] for speed in (0.6, 1, 1.5)]
    assert speeds == pytest.approx([-0.96, -1.6, -1.6])


def test_a_cruising_car_rolls_on_while_it_steers_and_stops_for_a_movement_that_brakes():
    commands = {FLEXION: Command.STOP, EXTENSION: Command.LEFT}
    braked, steered = (wanted_velocity(decided(move, commands), Demands(0, 2.5), True) for move in commands)
    assert (braked, steered) == ((0, 0), (-1.6, 3.5))


def test_the_car_gathers_pace_smoothly_and_comes_to_a_true_stop():
    assert 0 < eased(0, 5) < 2 and 0 < eased(0.1, 0) < 0.1 and eased(0.01, 0) == 0


@pytest.mark.parametrize(("movements", "calls"), [(4, 5), (2, 3), (1, 4)])
@pytest.mark.parametrize(("practised", "call_s"), [(False, 4), (True, 3)])
def test_the_warm_up_goes_round_twice_only_if_that_is_brisk(movements, calls, practised, call_s):
    cues = warm_up_cues(Prescription(dict.fromkeys(MOVEMENTS[1 : movements + 1], Command.LEFT)), practised=practised)
    assert [cue.seconds for cue in cues] == [call_s] * calls + [1]


@pytest.mark.parametrize(("driven", "met"), [(6, True), (4, False)])
def test_open_road_is_met_by_making_its_movement_half_the_time(driven, met):
    stretch = Stretch(StretchKind.OPEN, FLEXION, Command.FORWARD, 0, 20, 4)
    attempt = Attempt(stretch, Controls(DEFAULT_COMMANDS), Car())
    for step in range(10):
        attempt.watch(decided(FLEXION if step < driven else ABDUCTION), Car(y_m=-5))
    assert (attempt.met, attempt.progress) == (met, 0)


def test_a_light_opens_after_the_prescribed_hold_or_three_seconds_later_by_itself():
    for decision, event, seconds in ((STOPPED, WorldEvent.MET, 2.5), (None, WorldEvent.MISSED, 5.5)):
        world = world_of(FORWARD_ONLY)
        light, began_s = reach(world, StretchKind.LIGHT), world.time_s
        hold(world, decision, 1.24)
        assert light.solid and light.progress == pytest.approx(0.5 if decision else 0, abs=0.01)
        assert hold(world, decision, seconds - 1.2)[event] == 1
        assert light.opened_s - began_s == pytest.approx(seconds, abs=0.03)


@pytest.mark.parametrize("slip", ["none", "task", "open road", "border"])
def test_a_try_succeeds_only_if_its_task_and_the_road_after_it_go_cleanly(slip):
    world = world_of(STEERING, seconds=200, difficulty_limits=(0, 0.9))
    obey(world, lambda: world.tries == 1)
    assert (world.successes, world.streak, world.difficulty) == (1, 1, pytest.approx(0.23))
    if slip == "task":
        hold(world, None, 7)
    reach(world, StretchKind.OPEN)
    if slip == "open road":
        hold(world, STOPPED, 6)
    if slip == "border":
        world.car = replace(world.car, x_m=-7)
    events = obey(world, lambda: world.tries == 2)
    assert (world.successes, world.streak) == ((2, 2) if slip == "none" else (1, 0))
    assert WorldEvent.DIFFICULTY in events
    obey(world, lambda: world.tries == 3)
    assert world.streak == (3 if slip == "none" else 1)


def test_the_first_open_road_is_no_try():
    world = world_of(FORWARD_ONLY)
    reach(world, StretchKind.LIGHT)
    assert (world.tries, world.call.number) == (0, 1)


def test_the_car_cannot_leave_the_road_or_reverse_for_ever():
    world = world_of(warm_up=True)
    hold(world, decided(ABDUCTION), 8)
    assert (world.car.x_m, world.car.vx_m_s) == (pytest.approx(6.1), 0)
    hold(world, decided(EXTENSION), 11)
    assert world.car.y_m == pytest.approx(-12, abs=0.05)


def test_a_tremor_at_the_border_is_not_a_second_hit():
    world = world_of(difficulty_limits=(1, 1))
    hold(world, decided(ABDUCTION), 4.5)
    hold(world, decided(ADDUCTION), 0.2)
    hold(world, decided(ABDUCTION), 0.6)
    assert world.collisions == 1


def test_an_easy_road_slows_the_steering_only_toward_the_border():
    world = world_of(warm_up=True, difficulty_limits=(0, 0))
    hold(world, decided(ABDUCTION), 2)
    assert world.car.vx_m_s == pytest.approx(1.6)
    hold(world, decided(ABDUCTION), 3)
    assert world.car.vx_m_s == pytest.approx(0.32)
    hold(world, decided(ADDUCTION), 0.5)
    assert world.car.vx_m_s == pytest.approx(-1.6)


def test_a_shut_light_holds_the_car():
    world = world_of(FORWARD_ONLY)
    light = reach(world, StretchKind.LIGHT)
    hold(world, decided(FLEXION), 4)
    assert world.car.y_m < light.y_m - 1.7 and world.car.vy_m_s == 0 and light.hit_s is not None


def test_the_sign_asks_again_if_the_car_strays_back_before_a_barrier():
    world = world_of(STEERING)
    barrier = reach(world, StretchKind.BARRIER)
    reach(world, StretchKind.OPEN)
    assert barrier.solid
    world.car = replace(world.car, x_m=0)
    assert (world.call.kind, world.call.movement) == (StretchKind.BARRIER, ABDUCTION)
    hold(world, STOPPED, 12)
    assert not barrier.solid


def test_the_car_cannot_back_behind_a_barrier_that_it_has_passed():
    world = world_of(STEERING | {EXTENSION: Command.BACKWARD})
    barrier = reach(world, StretchKind.BARRIER)
    obey(world, lambda: world.car.y_m > barrier.y_m + 4)
    hold(world, decided(EXTENSION), 4)
    assert world.car.y_m > barrier.y_m + 2.7 and world.collisions == 0


def test_a_rest_holds_the_car_asks_for_nothing_and_is_not_driving_time():
    world = world_of(FORWARD_ONLY, rest_every_s=5, rest_s=10)
    obey(world, lambda: world.phase is Phase.RESTING)
    driven_s = world.driven_s
    hold(world, decided(FLEXION), 2)
    assert (world.car.vy_m_s, world.call, world.hint, world.rest_reason) == (0, None, None, RestReason.DUE)
    assert (world.driven_s, world.rest_left_s) == pytest.approx((driven_s, 8))
    world.end_rest()
    assert world.step(STOPPED) == [WorldEvent.REST_ENDED]


def test_no_rest_begins_in_the_last_20_seconds():
    world = world_of(FORWARD_ONLY, seconds=24, rest_every_s=1)
    assert WorldEvent.REST_BEGAN not in obey(world, lambda: world.phase is Phase.FINISHED)


def test_a_fresh_arm_is_not_made_to_rest():
    assert hold(world_of(seconds=200), STOPPED, 160)[WorldEvent.REST_BEGAN] == 0


def test_the_end_is_told_once_and_then_nothing_moves_or_is_hinted():
    world = world_of(seconds=2)
    assert hold(world, decided(FLEXION), 3)[WorldEvent.FINISHED] == 1
    assert (world.time_s, world.left_s, world.hint) == (pytest.approx(2, abs=STEP_S / 2), 0, None)
    assert world.car_at(0.5) == world.car


def test_a_movement_that_shares_its_command_is_still_hinted_in_the_warm_up_and_rest_in_a_cruising_car():
    world = world_of({FLEXION: Command.FORWARD, EXTENSION: Command.FORWARD}, warm_up=True)
    hold(world, STOPPED, 5)
    assert world.hint is FLEXION
    assert world_of({EXTENSION: Command.LEFT}).hint is REST


def test_a_light_that_was_missed_spoils_the_try_even_if_the_task_behind_it_is_met():
    world = world_of(seconds=200)
    reach(world, StretchKind.LIGHT)
    tries, successes = world.tries, world.successes
    assert world.road.ahead[1].kind is not StretchKind.OPEN
    assert hold(world, None, 5.6)[WorldEvent.MISSED] == 1
    assert WorldEvent.MET in obey(world, lambda: world.tries > tries)
    assert world.successes == successes


def test_steering_for_most_of_the_time_is_not_enough_without_reaching_the_gap():
    world = world_of(STEERING)
    reach(world, StretchKind.BARRIER)
    attempt = Attempt(world.road.ahead[0], world.controls, Car())
    attempt.watch(decided(ABDUCTION), Car(x_m=1))
    assert not attempt.met and 0 < attempt.progress < 0.5
    attempt.watch(STOPPED, Car(x_m=6))
    assert (attempt.met, attempt.progress) == (True, 1)


def test_the_sign_shows_how_much_of_the_open_road_is_done():
    world = world_of()
    obey(world, lambda: world.car.y_m >= world.road.ahead[0].end_m / 2)
    assert world.call.progress == pytest.approx(0.5, abs=0.01)


def test_the_next_task_glides_up_to_a_car_that_cannot_get_to_it():
    world, places_m = world_of(), []
    obstacle = world.road.obstacles[0]
    while world.call.kind is StretchKind.OPEN:
        world.step(STOPPED)
        places_m.append(obstacle.y_m)
    assert max(before - after for before, after in pairwise(places_m)) == pytest.approx(20 * STEP_S)
    hold(world, None, 6)
    assert obstacle.y_m == places_m[-1]


def test_relaxing_stops_only_a_car_that_does_not_cruise_and_is_hinted_only_where_nothing_else_would_do():
    cruising = Controls({FLEXION: Command.STOP, EXTENSION: Command.LEFT})
    driven = Controls({FLEXION: Command.STOP, EXTENSION: Command.FORWARD})
    assert (cruising.giving(Command.STOP), driven.giving(Command.STOP)) == ((FLEXION,), (REST, FLEXION))
    assert (cruising.alone(REST), driven.alone(REST)) == (True, False)


@pytest.mark.parametrize(("movement", "vx_m_s"), [(FLEXION, -2.5), (EXTENSION, 0), (REST, 0)])
def test_open_road_eases_the_car_toward_the_middle_only_as_it_rolls_forward(movement, vx_m_s):
    world = world_of()
    world.car = Car(x_m=4)
    hold(world, decided(movement), 0.6)
    assert world.car.vx_m_s == pytest.approx(vx_m_s)


def test_but_it_never_fights_the_steering_or_undoes_it_before_a_barrier():
    commands = {ABDUCTION: Command.RIGHT}
    world = world_of(commands)
    hold(world, decided(ABDUCTION, commands), 1)
    assert world.car.vx_m_s == pytest.approx(1.6)
    reach(world, StretchKind.BARRIER)
    hold(world, decided(ABDUCTION, commands), 1)
    x_m = world.car.x_m
    hold(world, STOPPED, 1)
    assert world.car.x_m >= x_m > 1


@pytest.mark.parametrize(("movement", "braking"), [(REST, True), (FLEXION, False), (ABDUCTION, False)])
def test_the_brake_lights_show_a_stop(movement, braking):
    world = world_of()
    world.step(decided(movement))
    assert world.car.braking == braking


def test_the_end_of_a_barrier_is_solid_from_the_side_too():
    world = world_of(STEERING | {ADDUCTION: Command.LEFT}, seconds=200)
    obey(world, lambda: world.call.command is Command.RIGHT)
    barrier = world.road.ahead[0].obstacle
    obey(world, lambda: world.car.y_m > barrier.y_m)
    hold(world, decided(ADDUCTION), 1.5)
    assert world.collisions == 1 and not barrier.touches(world.car.x_m, world.car.y_m)
