"""Each kind of stretch can be passed, and asks for what it trains."""

import itertools
import random
from dataclasses import replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from clinic.records.prescription import Prescription
from clinic.records.skills import Mix, Skill
from game.rules.calls import StretchKind
from game.rules.car import CAR_LENGTH_M
from game.rules.journey.itinerary import Interlude, leaders
from game.rules.journey.route import Route
from game.rules.journey.stages import stage
from game.rules.journey.stretches import StretchBuilder
from game.rules.world import WorldEvent
from hmi.arm.timing import Timing
from hmi.decision import Halt
from hmi.movements import MOVEMENTS, Command
from tests.game.rules.test_world import STOPPED, decided, hold, mappings
from tests.game.rules.travelling import ALL_WAYS, LIFT, Slow, driven, flawless, journey_world, through, travel, up_to

REST, FLEXION, EXTENSION, ABDUCTION, ADDUCTION = MOVEMENTS
PICKS = (*Skill, *Interlude)
MIXES = st.sampled_from([mix for mix in Mix if mix is not Mix.PLAIN])
HOLDS = st.sampled_from([0.5, 2.5, 6.0, 30.0])
MIDDLING = {"difficulty_limits": (0.6, 0.6), "seconds": 900, "stage": 25}


def each_kind_in_turn(monkeypatch, commands):
    """In place of the itinerary: every kind of stretch that it could choose, on every movement that it could use."""
    itinerary = Route(Prescription(commands), 0, 1).itinerary
    itinerary.measurable = set(commands)
    turns = [(pick, movement) for pick in PICKS for movement in commands if itinerary._suits(pick, movement)]
    waiting = turns + [(Interlude.EASY, leaders(Prescription(commands))[0])] * 50
    monkeypatch.setattr(type(itinerary), "next", lambda *_: waiting.pop(0))
    return len(turns)


def drive_each_kind(commands, arm, **options):
    with pytest.MonkeyPatch.context() as patched:
        stretches = each_kind_in_turn(patched, commands)
        world, tasks = journey_world(commands, seconds=14_000, **options), {}
        for _ in travel(world, arm):
            tasks[world.attempt.task] = None
            if world.attempt.task.began_s == world.time_s and sum(task.opens for task in tasks) > stretches:
                return world, list(tasks)[:-1]
    raise AssertionError("the road never got past them")


@settings(max_examples=4)
@given(
    mappings, st.integers(1, 130), st.integers(0, 999), st.floats(0, 1), HOLDS.filter(lambda s: s < 30), st.booleans()
)
@example({FLEXION: Command.BACKWARD}, 55, 0, 1.0, 8.0, True)
@example({ABDUCTION: Command.LEFT, ADDUCTION: Command.STOP}, 35, 0, 1.0, 0.5, False)
def test_every_stretch_can_be_passed_under_every_prescription(commands, number, seed, difficulty, hold_s, selective):
    limits = difficulty, difficulty
    world, tasks = drive_each_kind(
        commands, flawless, stage=number, seed=seed, difficulty_limits=limits, hold_s=hold_s, selective=selective
    )
    assert all(task.repeated and task.missed_s is None for task in tasks)
    assert world.exercise.stars == len(tasks) and world.successes == world.tries > 6 and world.collisions == 0
    assert {task.movement for task in tasks} == set(commands)
    assert {task.skill for task in tasks} >= set(Skill) - {Skill.START}


@settings(max_examples=1)
@given(mappings.filter(lambda commands: len(commands) < 3), st.integers(1, 60), st.floats(0, 2.3), st.floats(0, 7.5))
@example(LIFT, 55, 2.3, 7.5)
def test_at_their_easiest_a_late_slow_arm_passes_them_all(commands, number, late_s, release_s):
    timing = Timing.allowing(late_s + 0.4, 0.75 * release_s)
    world, tasks = drive_each_kind(
        commands, Slow(late_s, release_s), stage=number, timing=timing, difficulty_limits=(0, 0)
    )
    assert world.exercise.stars == len(tasks) and world.collisions == 0


def laid(prescription, number, seed):
    """For a patient who always takes the left at a fork."""
    route, tasks = Route(prescription, seed, number), []
    route.itinerary.measurable = set(prescription.commands)
    while len(tasks) < 250:
        route.extend(tasks[-1].rolls_to_m if tasks else 0.0, number)
        tasks.append(task := route.ahead.pop(0))
        if task.ways:
            route.take(task, task.ways[0])
    return tasks


@given(mappings, st.integers(1, 130), st.integers(0, 999), HOLDS, MIXES)
@settings(max_examples=25)
def test_the_road_is_laid_end_to_end_and_in_the_prescribed_shares(commands, number, seed, hold_s, mix):
    prescription = Prescription(commands, hold_s=hold_s, mix=mix)
    tasks = laid(prescription, number, seed)
    assert all(before.rolls_to_m <= after.start_m for before, after in itertools.pairwise(tasks))
    for movement, share in prescription.shares.items():
        assert sum(task.movement is movement for task in tasks) / len(tasks) == pytest.approx(share, abs=0.025)


@pytest.mark.parametrize("commands", [LIFT, ALL_WAYS])
@pytest.mark.parametrize("mix", [mix for mix in Mix if mix.focus])
def test_a_mix_has_its_skills_from_the_first_stage_and_most_often(mix, commands):
    skills = [task.skill for task in laid(Prescription(commands, mix=mix), 1, 1) if task.opens and task.skill]
    assert set(mix.focus) <= set(skills) and sum(skill in mix.focus for skill in skills) > 0.4 * len(skills)


def late_by(seconds):
    return lambda world: flawless(world) if world.attempt.waited_s >= seconds else (REST, 0.0)


def slow_to_let_go(world):
    return (EXTENSION, 1.0) if world.call.letting_go and world.attempt.tense_s < 2 else flawless(world)


def never_quite_loose(world):
    return (REST, 0.3) if world.call.letting_go else flawless(world)


def fading(world):
    return (EXTENSION, 1 - 0.6 * world.attempt.progress) if world.call.movement is EXTENSION else (REST, 0.0)


def one_effort(world):
    return (EXTENSION, 1.0) if world.call.movement is EXTENSION else (REST, 0.0)


FAULTS = {"late": late_by(2.0), "slow": slow_to_let_go, "tone": never_quite_loose, "fading": fading, "flat": one_effort}


@pytest.mark.parametrize(
    ("kind", "costly"),
    [
        (StretchKind.OPEN, set()),
        (StretchKind.PASS, {"late"}),
        (StretchKind.DELIVERY, {"late", "slow"}),
        (StretchKind.STOP_GO, {"late", "slow"}),
        (StretchKind.CLIMB, {"fading"}),
        (StretchKind.CREST, {"slow", "tone"}),
        (StretchKind.FOLLOW, {"flat", "fading"}),
        (StretchKind.BRIDGE, {"partner"}),
    ],
)
def test_each_kind_costs_the_star_for_its_own_fault_and_forgives_the_others(kind, costly, monkeypatch):
    pick = {StretchKind.OPEN: Interlude.EASY} | {
        builder.tasks[0].kind: skill
        for skill in Skill
        if (builder := StretchBuilder(Prescription(LIFT), stage(25), 0.0, random.Random(1))).challenge(skill, EXTENSION)
        is None
    }
    monkeypatch.setattr("game.rules.journey.itinerary.Itinerary.next", lambda *_: (pick[kind], EXTENSION))

    def earned(arm, coactivation=0.05):
        world = journey_world(**MIDDLING)
        return through(world, world.attempt.task, arm, coactivation)

    points = {name: earned(arm) for name, arm in FAULTS.items()} | {"partner": earned(flawless, 0.9)}
    assert earned(flawless) == 10 and points == {name: 5 if name in costly else 10 for name in points}


def test_a_gap_in_the_signal_stops_the_car_and_costs_no_star():
    world = journey_world(**MIDDLING)
    task = up_to(world, StretchKind.PASS)
    for decision in (None, replace(STOPPED, halt=Halt.GAP)):
        hold(world, decided(EXTENSION, LIFT), 0.6)
        hold(world, decision, 0.45)
        assert world.car.vy_m_s < 0.1
    hold(world, None, 2)
    assert through(world, task, flawless) == 10


def test_a_bridge_is_not_built_where_the_opposing_muscles_cannot_be_heard():
    world = journey_world(mix=Mix.SEPARATION)
    assert Skill.QUIET not in {task.skill for task in driven(world, coactivation=None)}


def test_steering_alone_takes_the_car_round_a_bend_and_the_wrong_way_takes_it_nowhere():
    world = journey_world(ALL_WAYS, seconds=900)
    task = up_to(world, StretchKind.BEND)
    wrong = ABDUCTION if task.movement is ADDUCTION else ADDUCTION
    assert hold(world, decided(wrong, ALL_WAYS), 3)[WorldEvent.HIT_BORDER] == 1
    assert world.car.y_m < task.start_m + 0.1
    hold(world, STOPPED, 0.5)
    across_m = world.route.middle_m(world.car.y_m)
    hold(world, decided(task.movement, ALL_WAYS), task.hold_s)
    assert (
        world.car.y_m > task.end_m - CAR_LENGTH_M and task.side * (world.route.middle_m(world.car.y_m) - across_m) > 5
    )


@pytest.mark.parametrize("side", [0, 1])
def test_steering_chooses_at_a_fork_and_what_its_sign_shows_comes_next(side):
    world = journey_world(ALL_WAYS, **MIDDLING)
    fork = up_to(world, StretchKind.FORK)
    way = fork.ways[side]
    assert world.hint is None and world.call.either == (ADDUCTION, ABDUCTION)
    hold(world, decided(fork.ways[1 - side].movement, ALL_WAYS), 0.1)  # a slip of the decoder
    hold(world, decided(way.movement, ALL_WAYS), 2.4)
    assert way.side * world.car.x_m > 2 and through(world, fork, flawless) == 10
    assert world.route.ahead[0].skill is way.skill and world.exercise.answers[-1].movement is way.movement


@pytest.mark.parametrize("wait_s", [0.5, 6.0])
def test_one_slow_muscle_chooses_the_way_that_was_lit_when_it_meant_to(wait_s):
    world = journey_world(**MIDDLING | {"timing": Timing(2.5, 1.0)})
    fork = up_to(world, StretchKind.FORK)
    first = world.fork.lit
    hold(world, STOPPED, wait_s + 2)
    meant = world.fork.lit
    hold(world, STOPPED, 1.8 if wait_s > 1 else 2.2)
    hold(world, decided(EXTENSION, LIFT), 1)
    assert fork.side == meant.side and (meant is first) == (wait_s < 1)
