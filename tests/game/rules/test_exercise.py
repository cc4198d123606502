"""What is earned, through a flawless decoder."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from clinic.records.prescription import Prescription
from devices.simulator.lag import Lag
from game.rules.autopilot import Autopilot
from game.rules.car import STEP_S
from game.rules.plain.world import PlainWorld
from game.rules.selectivity import FIRST_LIMIT, LOOSEST, TIGHTEST, Limit
from game.rules.warm_up import warm_up_cues
from game.rules.world import Outset, Phase, RestReason, WorldEvent
from hmi.arm.timing import Timing
from hmi.decision import Halt
from hmi.movements import MOVEMENTS, Command
from tests.game.rules.test_world import STOPPED, decided, drive, hold, mappings, world_of

REST, FLEXION, EXTENSION, ABDUCTION, _ = MOVEMENTS
LIFT = {EXTENSION: Command.FORWARD}
LIFTING = decided(EXTENSION, LIFT)


def held_to_the_end(coactivation=None, **changes):
    world = world_of(LIFT, plain=False, **changes)
    while not world.call.letting_go:
        world.step(LIFTING, coactivation)
    return world


def tally(world):
    return world.exercise.earned, world.exercise.stars, world.exercise.repetitions


def test_a_hold_earns_only_once_it_is_released():
    world = held_to_the_end()
    hold(world, LIFTING, 5)
    hold(world, STOPPED, 0.2)
    hold(world, LIFTING, 0.2)
    assert tally(world) == (0, 0, 0) and world.hint is REST
    assert hold(world, STOPPED, 0.3) == {WorldEvent.STAR: 1} and tally(world) == (10, 1, 1)


def test_a_fading_movement_does_not_move_the_car():
    world = held_to_the_end()
    y_m = world.car.y_m
    hold(world, LIFTING, 7)
    assert world.car.y_m < y_m + 0.5 and world.collisions == 0


@pytest.mark.parametrize(
    "decision", [LIFTING, decided(FLEXION), replace(STOPPED, level=0.9), replace(STOPPED, halt=Halt.REJECTED)]
)
def test_an_arm_that_stays_tense_for_8_s_earns_nothing_and_is_rested(decision):
    world = held_to_the_end()
    assert not hold(world, decision, 7.9)
    assert set(hold(world, decision, 0.2)) == {WorldEvent.UNRELEASED, WorldEvent.REST_BEGAN, WorldEvent.DIFFICULTY}
    assert tally(world) == (0, 0, 0) and world.rest_reason is RestReason.TENSE


def test_a_missing_signal_is_not_a_failure_to_relax():
    world = held_to_the_end()
    assert not hold(world, None, 8.1) and not world.call.letting_go


@pytest.mark.parametrize(("seconds", "earned"), [(0.8, (0, 0, 0)), (1.2, (5, 0, 1))])
def test_a_second_of_the_right_movement_earns_part(seconds, earned):
    world = world_of(LIFT, plain=False)
    hold(world, LIFTING, seconds)
    hold(world, STOPPED, 10)
    assert tally(world) == earned


def test_trying_every_movement_in_turn_earns_nothing():
    world = world_of(plain=False)
    for movement in MOVEMENTS[1:]:
        hold(world, decided(movement), 1.5)
    hold(world, STOPPED, 5)
    assert tally(world) == (0, 0, 0) and len(world.exercise.answers) == 1


@settings(max_examples=20, deadline=None)
@given(mappings, st.integers(0, 999), st.sampled_from(MOVEMENTS))
def test_a_still_or_stuck_arm_earns_nothing_and_the_road_goes_on(commands, seed, movement):
    world = world_of(commands, seed, seconds=90, plain=False, rest_s=1)
    while world.phase is not Phase.FINISHED:
        world.step(decided(movement, commands))
    assert tally(world) == (0, 0, 0) and world.successes == 0 and len(world.exercise.answers) >= 2


@settings(max_examples=20, deadline=None)
@given(mappings, st.integers(0, 999), st.floats(0, 1))
def test_a_willing_arm_earns_every_call_in_full(commands, seed, difficulty):
    world = world_of(commands, seed, difficulty_limits=(difficulty, difficulty), plain=False)
    drive(world)
    calls = len(world.exercise.answers)
    assert tally(world) == (10 * calls, calls, calls) and calls > 3
    assert (world.collisions, world.successes) == (0, world.tries)


@settings(max_examples=20, deadline=None)
@given(mappings, st.integers(0, 999), st.floats(0, 2.3), st.floats(0, 7.5))
@example({EXTENSION: Command.STOP, FLEXION: Command.FORWARD}, 186, 2.1, 2.0)
def test_so_does_one_that_is_late_and_slow(commands, seed, late_s, release_s):
    timing = Timing.allowing(late_s + 0.4, 0.75 * release_s)
    world = PlainWorld(Prescription(commands, duration_s=90, rest_every_s=0), seed, Outset(timing=timing))
    pilot, lag = Autopilot(MOVEMENTS, seed), Lag(late_s, release_s)
    while world.phase is not Phase.FINISHED:
        shares = lag.step(pilot.intent(world.call.movement, world.time_s).code, STEP_S)
        code, level = max(shares.items(), key=lambda pair: pair[1], default=(0, 0.0))
        world.step(replace(decided(MOVEMENTS[code if level > 0.2 else 0], commands), level=level))
    assert world.exercise.stars == len(world.exercise.answers) > 2 and world.collisions == 0


@settings(max_examples=20, deadline=None)
@given(mappings, st.lists(st.tuples(st.sampled_from(MOVEMENTS), st.floats(0.1, 6)), min_size=2, max_size=25))
def test_earned_never_falls(commands, muddle):
    world, earned = world_of(commands, seconds=200, plain=False), []
    for movement, seconds in muddle:
        hold(world, decided(movement, commands), seconds)
        earned.append(world.exercise.earned)
    assert all(before <= after for before, after in pairwise(earned))


@pytest.mark.parametrize(("coactivation", "earned", "limit"), [(0.3, 10, 0.58), (0.7, 5, 0.6), (None, 5, 0.6)])
def test_full_reward_needs_the_opposing_muscles_quiet(coactivation, earned, limit):
    world = held_to_the_end(coactivation, selective=True)
    hold(world, STOPPED, 0.4)
    assert (world.exercise.earned, world.exercise.answers[0].limit) == (earned, limit)


def test_the_limit_closes_on_the_patient_and_eases_only_after_a_run_of_misses():
    def after(*coactivations):
        limit = Limit()
        for each in coactivations:
            limit.follow(each)
        return limit.value

    assert after(*[0.4] * 50) == pytest.approx(0.4, abs=0.021)
    assert (after(*[0.0] * 50), after(1, 1), after(*[1.0] * 50)) == (TIGHTEST, FIRST_LIMIT, LOOSEST)


def test_the_warm_up_waits_for_a_slow_arm_and_shows_selectivity_the_opposing_movement():
    slow = warm_up_cues(Prescription(LIFT), Timing(3, 8))
    assert [(cue.movement, cue.seconds) for cue in slow] == [(REST, 4), (EXTENSION, 6), (REST, 9.5)]
    asked = Counter(cue.movement for cue in warm_up_cues(Prescription(LIFT, selective=True)))
    assert asked == {REST: 3, FLEXION: 1, EXTENSION: 1}
