import threading
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hmi.calibration import calibrate
from hmi.decision import Change, Halt
from hmi.decoding.pipeline import Pipeline, replay
from hmi.learning.learner import Learner
from hmi.modes import Adapt
from hmi.movements import DEFAULT_COMMANDS, OTHER, Command, Movement
from hmi.onset import Detector
from hmi.settings import PAPER
from tests.hmi.arm import ROUND, accuracy, arm, between, envelope, steady, with_samples


@pytest.mark.parametrize(("channels", "rate_hz"), [(1, 100.0), (2, 460.0), (4, 1000.0), (16, 2000.0), (3, 10_000.0)])
def test_it_assumes_no_channel_count_or_rate(channels, rate_hz):
    codes = ROUND[: {1: 2, 2: 4, 3: 4}.get(channels, 8)]
    taught, played = (arm(codes, channels=channels, rate_hz=rate_hz, seed=seed) for seed in (0, 1))
    assert accuracy(replay(played, calibrate(taught)), played) > 0.95


@pytest.mark.parametrize(("scale", "offset"), [(1e-6, 0.0), (1.0, 2048.0), (1e4, -5e7)])
def test_it_assumes_no_unit_or_offset(profile, scale, offset):
    taught, played = arm(ROUND * 2, ring=True), arm(seed=1)
    usual = replay(played, profile).decisions
    taught, played = (with_samples(each, emg=each.samples.emg * scale + offset) for each in (taught, played))
    rescaled = replay(played, calibrate(taught)).decisions
    assert [decision.movement for decision in rescaled] == [decision.movement for decision in usual]
    assert [decision.level for decision in rescaled] == pytest.approx([decision.level for decision in usual], abs=0.01)


@settings(max_examples=12)
@given(st.lists(st.integers(0, 3200), max_size=40), st.sampled_from(Adapt))
def test_chunking_does_not_change_decisions(profile, cuts, adapt):
    played = arm(hold_s=2, seed=1, turn=0.5)
    played.samples.emg[900:903] = np.nan
    played.samples.emg[2000:, 2] = 0
    played = with_samples(played, hints=played.samples.labels)
    pipeline = Pipeline(profile, adapt)
    outputs = [pipeline.feed(played.samples[start:stop]) for start, stop in pairwise([0, *sorted(cuts), 3200])]
    whole = replay(played, profile, adapt)
    assert [decision for output in outputs for decision in output.decisions] == whole.decisions
    assert [step for output in outputs for step in output.adaptations] == whole.adaptations


def test_a_command_starts_within_125_ms_and_stops_within_150(profile):
    decisions = replay(arm((0, 1, 0), seed=1), profile).decisions
    moving = [decision.time_s for decision in decisions if decision.command is Command.FORWARD]
    assert 3 < moving[0] < 3.125
    assert 6 < moving[-1] < 6.15 - 0.025


def test_the_paper_preset_decides_every_100_ms_and_doubles_a_unanimous_command():
    output = replay(arm((0, 2), seed=1), calibrate(arm(), PAPER))
    assert np.diff([decision.time_s for decision in output.decisions]) == pytest.approx(0.1)
    assert [decision.speed for decision in between(output, 3, 3.4)] == [0, 1, 2, 2]
    assert output.decisions[-1].command is Command.BACKWARD


def test_any_movement_can_give_any_command(profile):
    played = arm((0, 1, 2), seed=1)
    output = replay(played, profile, commands={Movement.EXTENSION: Command.FORWARD})
    assert {(code, decision.command) for decision, code in steady(output, played)} == {
        (0, Command.STOP),
        (1, Command.STOP),
        (2, Command.FORWARD),
    }


def test_effort_sets_the_level_and_the_speed_but_not_the_movement(profile):
    levels, speeds = [], []
    for effort in (0.4, 1.0, 1.8):
        held = between(replay(arm((0, 1), seed=1, effort=effort), profile), 4, 6)
        assert {decision.command for decision in held} == {DEFAULT_COMMANDS[Movement.FLEXION]}
        levels.append(np.median([decision.level for decision in held]))
        speeds.append(np.median([decision.speed for decision in held]))
    assert levels == pytest.approx([0.4, 1.0, 1.8], rel=0.2)
    assert speeds[0] < speeds[1] < speeds[2]


def test_a_clenched_fist_stops_the_car_and_is_never_learned(profile):
    played = arm((0, OTHER, 1, 2, OTHER, 3, 4) * 4, seed=1)
    clenched = [decision for decision, code in steady(replay(played, profile), played) if code == OTHER]
    assert np.mean([decision.rejected for decision in clenched]) > 0.98
    assert {(decision.command, decision.speed) for decision in clenched if decision.rejected} == {(Command.STOP, 0)}


@pytest.mark.parametrize("bad", [np.nan, np.inf, -1e300])
def test_a_gap_stops_the_car_and_is_never_learned(profile, bad):
    played = arm((1, 1, 1), seed=1)
    played.samples.emg[600:1200, 3] = bad
    played.samples.emg[1200:] += 5000  # it comes back with another offset
    pipeline = Pipeline(profile, Adapt.SUPERVISED)
    output = pipeline.feed(played.samples)
    assert {(decision.command, decision.halt) for decision in between(output, 3, 6)} == {(Command.STOP, Halt.GAP)}
    assert {decision.command for decision in between(output, 6.3, 9)} == {Command.FORWARD}
    learned = pipeline.profile().recent
    assert 0 < len(learned) <= 25
    assert np.abs(learned.values).max() < 100


def test_decisions_keep_the_time_of_a_clock_that_is_2_percent_off(profile):
    assert replay(arm(rate_hz=204.0, seed=1), profile).decisions[-1].time_s == pytest.approx(24, abs=0.03)


def test_one_muscle_is_not_driven_by_hum_or_by_a_new_offset():
    played = arm((0,) * 6, seed=1)
    played.samples.emg[400:, 0] += 20 * np.sin(np.arange(3200) * np.pi / 2 + 1)
    played.samples.emg[2400:2500] = np.nan
    played.samples.emg[2500:] += 300
    output = replay(played, calibrate(arm((0, 1) * 3), detector=Detector(channel=0)))
    assert np.mean([decision.command is not Command.STOP for decision in between(output, 4, 18)]) < 0.03


def test_an_envelope_is_playable():
    taught, played = (envelope(arm(ROUND * 2, channels=4, rate_hz=100.0, seed=seed)) for seed in (0, 1))
    output = replay(played, calibrate(taught))
    assert accuracy(output, played) > 0.95
    assert not any(decision.excluded for decision in output.decisions)


def test_learning_never_delays_a_decision_and_a_late_model_replays_exactly(profile, monkeypatch):
    played, released, learn = arm(ROUND * 2, seed=1, turn=1), threading.Event(), Learner.learn
    monkeypatch.setattr(Learner, "learn", lambda *arguments: released.wait(60) and learn(*arguments))
    pipeline = Pipeline(profile, Adapt.SUPERVISED, background=True)
    early = pipeline.feed(played.samples[:5000])
    assert (len(early.decisions), early.adaptations) == (1000, [])
    released.set()
    pipeline.profile()  # waits for the lessons so far
    late = pipeline.feed(played.samples[5000:])
    pipeline.close()
    assert late.adaptations[0].sample == 5000
    again = replay(played, profile, Adapt.SUPERVISED, schedule=late.adaptations)
    assert again.decisions == early.decisions + late.decisions
    assert again.decisions != replay(played, profile, Adapt.SUPERVISED).decisions


def test_a_channel_that_leaves_brings_a_new_model_at_once_even_with_adaptation_off(profile):
    played = arm((1,), seed=1)
    played.samples.emg[200:, 2] = 0
    output = replay(played, profile, Adapt.OFF)
    left_at = next(decision.sample for decision in output.decisions if decision.excluded)
    assert [(step.change, step.sample) for step in output.adaptations] == [(Change.CHANNELS, left_at)]


@pytest.mark.parametrize("flat", [[2], [1, 2, 3, 4, 5]])
def test_what_came_just_before_a_channel_was_caught_out_is_never_learned(profile, monkeypatch, flat):
    played, times_s = arm((1,) * 8, seed=1), []
    played.samples.emg[700:1000, flat] = 0
    monkeypatch.setattr(Learner, "learn", lambda _, lesson: times_s.extend(each.time_s for each in lesson.observations))
    replay(played, profile)
    assert min(times_s) < 2 < max(times_s) and not [time_s for time_s in times_s if 2 < time_s < 3.7]


def test_closing_ends_the_learners_thread(profile):
    pipeline, before = Pipeline(profile, Adapt.SUPERVISED, background=True), set(threading.enumerate())
    pipeline.feed(arm((1,), seed=1).samples)
    [learner] = set(threading.enumerate()) - before
    pipeline.close()
    assert not learner.is_alive() and len(pipeline.profile().recent) > 0
