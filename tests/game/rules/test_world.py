from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from game.rules.autopilot import Autopilot
from game.rules.calls import StretchKind
from game.rules.car import STEP_S
from game.rules.plain.world import PlainWorld
from game.rules.reach import Reach, Stage
from game.rules.warm_up import warm_up_cues
from game.rules.world import Outset, Phase, WorldEvent
from hmi.decision import Decision, Halt
from hmi.movements import DEFAULT_COMMANDS, MOVEMENTS, Command, Movement

REST, FLEXION, EXTENSION, ABDUCTION, ADDUCTION = MOVEMENTS
STOPPED = Decision(0, 0.0, REST, Command.STOP, 0.0, 0.0, 1.0, (), None, (), (), (), None, False)

mappings = st.dictionaries(st.sampled_from(MOVEMENTS[1:]), st.sampled_from(Command), min_size=1).filter(
    lambda commands: set(commands.values()) != {Command.STOP}
)


def decided(movement, commands=DEFAULT_COMMANDS, speed=1.0):
    command = commands.get(movement, Command.STOP)
    speed = 0.0 if command is Command.STOP else speed
    return replace(STOPPED, movement=movement, command=command, speed=speed, level=float(movement is not REST))


def world_of(commands=DEFAULT_COMMANDS, seed=1, seconds=70, warm_up=False, plain=True, **changes):
    """The plain road, unless a test is of letting go."""
    prescription = Prescription(commands, duration_s=seconds, **{"rest_every_s": 0} | changes)
    return PlainWorld(prescription, seed, Outset(warm_up_cues(prescription) if warm_up else ()), as_published=plain)


def drive(world, speed=1.0, ignoring=0.0):
    """An autopilot through a flawless decoder. Returns the events, and each call with when it began and ended."""
    pilot = Autopilot(world.controls.movements, world.seed, ignoring)
    decisions = {move: decided(move, world.prescription.commands, speed) for move in MOVEMENTS}
    events, calls = Counter(), {}
    while world.phase is not Phase.FINISHED:
        if call := world.call:
            calls.setdefault(call.number, [call, world.time_s, 0])[2] = world.time_s + STEP_S
        events.update(world.step(decisions[pilot.intent(call and call.movement, world.time_s)]))
    return events, list(calls.values())


def hold(world, decision, seconds):
    return Counter(event for _ in range(round(seconds / STEP_S)) for event in world.step(decision))


@settings(max_examples=40)
@given(mappings, st.integers(0, 9999), st.floats(0, 1), st.sampled_from([0.8, 1, 2]), st.sampled_from([0.5, 2.5, 6]))
def test_every_road_can_be_passed_with_any_mapping(commands, seed, difficulty, speed, hold_s):
    world = world_of(commands, seed, difficulty_limits=(difficulty, difficulty), hold_s=hold_s)
    events, calls = drive(world, speed)
    assert (world.collisions, events[WorldEvent.MISSED]) == (0, 0)
    assert world.successes == world.tries > 1
    assert world.score > 50
    assert {call.movement for call, *_ in calls} <= {REST, *commands}
    assert min(end - start for _, start, end in calls[:-1]) >= 1.95


@pytest.mark.parametrize(
    "commands",
    [
        DEFAULT_COMMANDS,
        {EXTENSION: Command.LEFT},
        {EXTENSION: Command.BACKWARD},
        {EXTENSION: Command.FORWARD},
        {EXTENSION: Command.FORWARD, FLEXION: Command.BACKWARD},
        {EXTENSION: Command.LEFT, FLEXION: Command.RIGHT, ABDUCTION: Command.STOP},
    ],
)
def test_every_movement_is_called_for_regularly(commands):
    starts, ends = defaultdict(list), defaultdict(list)
    for call, start, end in drive(world_of(commands, seconds=240))[1]:
        starts[call.movement].append(start)
        ends[call.movement].append(end)
    assert set(starts) == {REST, *commands}
    waits = [start - end for move in starts for end, start in zip(ends[move], starts[move][1:], strict=False)]
    assert max(waits) < 40


@pytest.mark.parametrize("stuck_on", [None, *MOVEMENTS])
def test_a_broken_decoder_still_meets_every_call(stuck_on):
    world, changes = world_of(seconds=110), []
    while world.phase is not Phase.FINISHED:
        call = world.call
        if not changes or changes[-1][0] is not call.movement:
            changes.append((call.movement, world.time_s))
        world.step(stuck_on and decided(stuck_on))
    assert {movement for movement, _ in changes} == set(MOVEMENTS)
    assert max(later - earlier for (_, earlier), (_, later) in pairwise(changes)) < 11


def test_a_step_forward_scores_once():
    world = world_of()
    hold(world, decided(FLEXION), 2)
    hold(world, STOPPED, 1)
    assert world.score in (9, 10)
    before = world.score
    hold(world, decided(EXTENSION), 2)
    hold(world, decided(FLEXION), 0.4)
    assert world.score == before


def test_speed_comes_from_the_decision():
    slow, fast = world_of(), world_of()
    hold(slow, decided(FLEXION), 2)
    hold(fast, decided(FLEXION, speed=2), 2)
    assert fast.car.y_m == pytest.approx(2 * slow.car.y_m, rel=0.01)


def test_leaning_on_the_border_is_one_hit():
    world = world_of(difficulty_limits=(1, 1))
    assert hold(world, decided(ABDUCTION), 6) == {WorldEvent.HIT_BORDER: 1}
    assert world.score == -10
    hold(world, decided(ADDUCTION), 0.6)
    hold(world, decided(ABDUCTION), 1)
    assert world.collisions == 2


def test_pushing_at_an_obstacle_is_one_hit_and_then_it_opens():
    world = world_of({FLEXION: Command.FORWARD})
    events = hold(world, decided(FLEXION), 12)
    assert (events[WorldEvent.HIT_OBSTACLE], events[WorldEvent.MISSED]) == (1, 1)
    assert world.car.y_m > world.road.obstacles[0].y_m
    assert world.score == int(world.car.y_m) - 10


@settings(max_examples=25)
@given(mappings, st.integers(0, 999), st.lists(st.tuples(st.sampled_from(MOVEMENTS), st.floats(0.2, 6)), max_size=20))
def test_no_muddle_leaves_the_car_trapped(commands, seed, muddle):
    world = world_of(commands, seed, seconds=sum(seconds for _, seconds in muddle) + 45)
    for movement, seconds in muddle:
        hold(world, decided(movement if movement in commands else REST, commands), seconds)
    successes = world.successes
    drive(world)
    assert world.successes > successes


def test_the_hint_never_steers_the_car():
    world = world_of()
    hold(world, STOPPED, 60)
    assert (world.car.x_m, world.car.y_m, world.score) == (0, 0, 0)


@pytest.mark.parametrize("doubt", [None, *(replace(STOPPED, halt=halt) for halt in Halt)])
def test_a_cruising_car_stops_in_doubt(doubt):
    world = world_of({EXTENSION: Command.LEFT})
    hold(world, STOPPED, 1)
    assert world.car.vy_m_s > 3
    hold(world, doubt, 0.6)
    assert world.car.vy_m_s == 0


def test_a_refused_pattern_is_not_relaxation():
    events = hold(world_of({FLEXION: Command.FORWARD}), replace(STOPPED, halt=Halt.REJECTED), 40)
    assert events[WorldEvent.MISSED] > 0 == events[WorldEvent.MET]


def test_no_hint_where_two_movements_would_do():
    world = world_of({FLEXION: Command.FORWARD, EXTENSION: Command.FORWARD})
    assert (world.call.movement, world.hint) == (FLEXION, None)
    assert world_of().hint is FLEXION


def test_the_warm_up_calls_for_everything_without_penalty():
    world, hints = world_of(warm_up=True), set()
    while world.phase is Phase.WARM_UP:
        hints.add(world.hint)
        world.step(decided(ABDUCTION))
    assert hints == set(MOVEMENTS)
    assert world.time_s <= 21 and world.collisions == 0


def test_nothing_piles_up_before_a_car_that_stands_still(monkeypatch):
    def stand_then_drive():
        world = world_of(seconds=1000)
        hold(world, STOPPED, 960)
        kept = len(world.road.obstacles)
        drive(world)
        return kept, (world.score, world.collisions, world.tries, world.successes)

    kept, outcome = stand_then_drive()
    monkeypatch.setattr("game.rules.plain.road._MOST_KEPT", 10**6)
    piled, unbounded = stand_then_drive()
    assert kept <= 64 < piled and outcome == unbounded and outcome[0] > 0


def test_a_right_arm_steers_the_other_way():
    commands = Prescription.standard(Side.RIGHT).commands
    barriers = [call for call, *_ in drive(world_of(commands))[1] if call.kind is StretchKind.BARRIER]
    assert {call.movement: call.command for call in barriers} == {ABDUCTION: Command.LEFT, ADDUCTION: Command.RIGHT}


def test_difficulty_follows_success_within_the_limits():
    good, poor = (world_of(seconds=200, difficulty_limits=(0.1, 0.5)) for _ in range(2))
    drive(good)
    drive(poor, ignoring=0.7)
    assert good.difficulty == 0.5 and 0.1 <= poor.difficulty < 0.2


def test_rests_come_on_schedule_and_the_drive_ends_on_time():
    world = world_of(seconds=100, rest_every_s=30, rest_s=10)
    events, _ = drive(world)
    assert events[WorldEvent.REST_BEGAN] == events[WorldEvent.REST_ENDED] == 2
    assert (world.driven_s, world.time_s) == pytest.approx((100, 120))
    assert world.step(decided(FLEXION)) == []


@pytest.mark.parametrize("allowed", [True, False])
def test_fatigue_brings_a_rest(allowed):
    world = world_of(seconds=200, rest_when_tired=allowed)
    assert hold(world, replace(STOPPED, tired=True), 160)[WorldEvent.REST_BEGAN] == allowed


def test_a_seed_gives_one_road():
    def road(seed):
        return [(call.movement, start) for call, start, _ in drive(world_of(seed=seed))[1]]

    assert road(3) == road(3) != road(4)


def test_the_autopilot_reacts_late_and_strays_as_much_as_asked():
    pilot = Autopilot(MOVEMENTS, 1)
    assert 0.1 < next(step for step in range(99) if pilot.intent(FLEXION, step * STEP_S) is FLEXION) * STEP_S < 0.5
    pilot = Autopilot(MOVEMENTS, 1, ignoring=0.2)
    assert sum(pilot.intent(FLEXION, step / 5) is not FLEXION for step in range(20000)) / 20000 == pytest.approx(
        0.2, abs=0.03
    )


@pytest.mark.parametrize("commands", [DEFAULT_COMMANDS, {EXTENSION: Command.LEFT}])
def test_a_steady_hand_reaches_every_target(commands):
    reach, pilot = Reach(commands), Autopilot(list(commands), 1)
    while reach.stage is not Stage.FINISHED:
        reach.step(decided(pilot.intent(reach.sensible(0.25), reach.time_s), commands))
    result = reach.result()
    assert (result.completion_rate, result.targets) == (1, max(8, 4 * len(commands)))
    assert result.path_efficiency > 0.85
    assert 2 < result.time_s < 3.5
    assert 0.5 < result.throughput_bps < 1


@pytest.mark.parametrize("movement", [Movement.REST, Movement.FLEXION])
def test_never_moving_or_never_stopping_reaches_nothing(movement):
    reach = Reach({FLEXION: Command.FORWARD})
    while reach.stage is not Stage.FINISHED:
        reach.step(decided(movement, speed=0.5))
    assert (reach.result().completion_rate, reach.result().time_s) == (0, None)
