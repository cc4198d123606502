"""Getting along the journey, through a flawless decoder."""

import itertools
from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clinic.measures.weeks import weeks
from clinic.records.journey import STAGE_S, STAGES, Garage, Journey, Leg
from clinic.records.prescription import Prescription
from clinic.records.skills import Skill
from game.rules.journey.ability import Ability
from game.rules.journey.ghost import ghost_lead
from game.rules.journey.shop import PRICES, choose, in_use, stars_to_spend
from game.rules.journey.stages import CHARACTERS, REGIONS, stage
from game.rules.world import WorldEvent
from hmi.arm.timing import Timing
from hmi.decision import Halt
from hmi.movements import MOVEMENTS, Command
from tests.game.rules.test_world import STOPPED, hold, mappings
from tests.game.rules.travelling import ALL_WAYS, LIFT, Slow, driven, flawless, journey_world, travel

REST, FLEXION, EXTENSION, *_ = MOVEMENTS
MONDAY = date(2026, 3, 2)
SESSION_S = 1200


def flicker(world):
    """It never manages a whole second."""
    trying = world.call.movement is EXTENSION and 1.5 < world.time_s - world.attempt.task.began_s < 2.1
    return (EXTENSION, 0.5) if trying else (REST, 0.0)


@pytest.mark.parametrize(
    ("commands", "arm", "timing"),
    [(ALL_WAYS, Slow(0, 0.2), Timing()), (LIFT, Slow(2.3, 7), Timing(3, 7)), (LIFT, flicker, Timing(2, 1))],
    ids=["strong", "slow", "flicker"],
)
def test_effort_gets_any_arm_to_the_end_in_12_to_30_sessions(commands, arm, timing):
    world = journey_world(commands, stage=25, seconds=120, timing=timing)
    driven(world, arm)
    assert 12 <= STAGES * STAGE_S / (world.effort_s * SESSION_S / 120) <= 30


def test_difficulty_finds_four_successes_in_five():
    """Each success is a step up and each miss four down, whatever the arm. So this is the rate at any steady level."""
    ability = Ability(Journey(), Prescription())
    for limit in (0.1, 0.45, 0.9):
        outcomes = []
        for _ in range(150):
            outcomes.append(ability.difficulty(Skill.QUICK) <= limit + 0.05)
            ability.follow(Skill.QUICK, outcomes[-1])
        assert sum(outcomes[50:]) == pytest.approx(80, abs=2)
    assert ability.difficulty(Skill.STEADY) == 0.2


def test_the_hardest_road_is_beyond_a_quick_arm_and_the_easiest_is_not():
    rates = []
    for difficulty in (0, 1):
        driven(world := journey_world(seconds=40, difficulty_limits=(difficulty, difficulty)), Slow(0.1, 0.3))
        rates.append(world.successes / world.tries)
    assert rates[0] == 1 and rates[1] < 0.5


@settings(max_examples=8)
@given(mappings, st.integers(1, 70), st.sampled_from(MOVEMENTS))
def test_a_still_or_stuck_arm_earns_nothing_and_gets_no_further_but_is_not_left_stranded(commands, number, movement):
    world = journey_world(commands, number, seconds=70, rest_s=1)
    driven(world, lambda _: (movement, float(movement is not REST)))
    assert (world.exercise.earned, world.successes) == (0, 0) and len(world.exercise.answers) >= 3
    assert world.effort_s < 5  # its very first contraction may happen to be the one that was asked for


def test_a_still_arm_scores_nothing_for_being_helped_on():
    world = journey_world(ALL_WAYS, seconds=60)
    driven(world, lambda _: (REST, 0.0))
    assert world.car.y_m > 50 and world.score == 0


def test_a_refused_pattern_keeps_the_car_still_and_leads_to_a_rest():
    world = journey_world(seconds=100)
    events = hold(world, replace(STOPPED, halt=Halt.REJECTED, level=1.0), 70)
    assert world.car.y_m == 0 and events[WorldEvent.REST_BEGAN] and len(world.exercise.answers) > 1
    assert all(task.repeated for task in driven(world)[1:]) and world.exercise.stars > 5


def test_dawdling_does_not_get_a_patient_along_as_fast():
    def dawdling(world):
        return flawless(world) if world.attempt.waited_s > 5.4 or world.fork else (REST, 0.0)

    keen, slack = journey_world(), journey_world()
    driven(keen), driven(slack, dawdling)
    assert slack.effort_s < 0.85 * keen.effort_s


def test_a_drive_repeats_exactly_from_its_seed():
    def trail(seed):
        world = journey_world(ALL_WAYS, 33, seed, seconds=60)
        return [(world.car, world.call) for _ in travel(world, Slow(0.2, 0.5))], world.leg(MONDAY)

    assert trail(1) == trail(1) != trail(2)


@pytest.mark.parametrize("number", [10, STAGES])
def test_the_car_crosses_into_the_next_stage_soon_after_the_effort_is_made(number):
    world = journey_world(journey=Journey(head_start_s=number * STAGE_S - 10), seconds=70)
    crossings = [world.stage.number for events in travel(world) if WorldEvent.STAGE in events]
    assert crossings == [number + 1] and world.stage.region is not stage(number).region


def test_the_regions_differ_and_new_things_come_one_at_a_time():
    stages = [stage(number) for number in range(1, STAGES + 1)]
    assert list(dict.fromkeys(each.region for each in stages)) == list(REGIONS)
    assert len({each.favourite for each in CHARACTERS.values()}) == len(REGIONS) >= 6
    counts = [len(each.skills) for each in stages]
    assert counts[0] == 2 and counts[-1] == len(Skill)
    assert all(0 <= after - before <= 1 for before, after in itertools.pairwise(counts))
    assert {task.skill for task in driven(journey_world())} == {None, Skill.START, Skill.QUICK}


def test_the_picture_of_the_hand_fades_with_mastery_and_returns_when_it_is_needed():
    world = journey_world(seconds=200)
    steps = travel(world)
    assert world.call.reminder == 1
    while not (world.call.reminder == 0 and world.attempt.task.began_s == world.time_s):
        next(steps)
    assert world.exercise.repetitions >= 10
    tomorrow = journey_world(journey=Journey().after(world.leg(MONDAY)))
    assert tomorrow.call.reminder == 0
    hold(tomorrow, STOPPED, 2.2)
    assert tomorrow.call.reminder == 1
    hold(tomorrow, STOPPED, 8)
    assert tomorrow.ability.reminder(EXTENSION, None) == 1


def test_it_never_fades_where_two_movements_give_one_command():
    runs = {EXTENSION: 10, FLEXION: 10}
    journey = Journey((Leg(MONDAY, 3, 1, 100.0, 0, runs=runs),))
    assert journey_world(dict.fromkeys(runs, Command.FORWARD), journey=journey).call.reminder == 1


def test_a_leg_carries_difficulty_and_a_ghost_to_the_next_drive():
    first = journey_world(seconds=80)
    driven(first, Slow(0.5, 1.0))
    journey = Journey().after(first.leg(MONDAY)).after(Leg(MONDAY, 3, 1, 5.0, 1, ghost=((1.0, 10),)))
    quicker, still = journey_world(seconds=70, journey=journey), journey_world(seconds=70, journey=journey)
    assert quicker.ability.difficulty(Skill.QUICK) == first.ability.difficulty(Skill.QUICK) != 0.2
    driven(quicker), driven(still, lambda _: (REST, 0.0))
    assert quicker.ghost_lead < 0 and still.ghost_lead > 50
    assert ghost_lead(journey.ghost, 100, 0) is None and first.ghost_lead is None


def test_the_road_never_asks_for_more_effort_than_is_prescribed_or_than_the_arm_has_today():
    for level, highest in ((1.6, 0.9), (0.4, 0.4)):
        world = journey_world(stage=11, effort_band=(0.5, 0.9))
        arm = lambda world: (world.call.movement, level * (world.call.movement is not REST))  # noqa: B023, E731
        bands = [world.call.band for _ in travel(world, arm) if world.attempt.task.efforts and world.call.band]
        assert max(sum(band) / 2 for band in bands) == pytest.approx(highest)


def test_stars_buy_what_they_can_pay_for_and_a_thing_is_bought_once():
    journey = Journey((Leg(MONDAY, 3, 1, 100.0, PRICES["hatchback"] + 5),))
    assert choose(journey, "classic") == Garage()
    for item in ("hatchback", "coupe", "red", "hatchback"):
        journey = replace(journey, garage=choose(journey, item))
    assert in_use(journey.garage) == ("hatchback", "amber") and stars_to_spend(journey) == 5
    assert in_use(Garage(("sledge",), "sledge", "plaid")) == ("coupe", "amber")


@pytest.mark.parametrize(
    ("days", "goal", "met", "rosette"),
    [((0, 2, 4), 3, True, True), ((0, 6), 3, False, True), ((0, 0, 0), 3, False, False), ((), 1, False, False)],
)
def test_the_week_forgives_one_missed_day(days, goal, met, rosette):
    legs = [Leg(MONDAY + timedelta(day), goal, 1, 600.0, 0) for day in days] + [
        Leg(MONDAY + timedelta(5), goal, 1, 9.0, 0)
    ]
    [week] = weeks(legs).values()
    assert (week.met, week.earns_rosette) == (met, rosette)
