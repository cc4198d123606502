"""Letting go and rejection, on labels and strengths written by hand, and then on a whole arm."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hmi.decoding.gates import RejectionGate, ReleaseGate
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.movements import Movement
from hmi.signal import join
from tests.hmi.arm import arm, between

HOP_S = 0.025


def waited_s(*spells):
    """How long the last of some spells of a label, a strength and seconds was held back."""
    gate = ReleaseGate(HOP_S)
    for label, strength, seconds in spells:
        passed = [gate.passes(label, strength) for _ in range(round(seconds / HOP_S))]
    return passed.count(False) * HOP_S


@pytest.mark.parametrize(
    ("spells", "seconds"),
    [
        ([(1, 0.5, 2)], 0),
        ([(1, 0.25, 2)], 0.9),
        ([(1, 1, 2), (2, 1, 2)], 0.05),  # a meant switch
        ([(1, 1, 60), (2, 1, 2)], 0.05),  # however long the hold before it
        ([(1, 0.6, 2), (2, 0.6, 2)], 0.05),  # and on a weak day
        ([(1, 2, 2), (2, 1, 2)], 0.05),  # straining does not raise the bar
        ([(1, 1, 2), (2, 0.6, 2)], 0.75),  # a return
        ([(1, 1, 2), (0, 0, 0.3), (2, 0.6, 2)], 0.75),
        ([(1, 1, 2), (0, 0, 1.3), (2, 0.6, 2)], 0),
        ([(1, 1, 0.2), (2, 0.6, 2)], 0),  # a false start leaves nothing to let go of
        ([(1, 1, 2), (0, 0, 0.2), (1, 0.2, 2)], 0),  # the same hold, after a lapse
    ],
)
def test_a_movement_waits_by_how_far_it_falls_short_of_the_hold_before(spells, seconds):
    assert waited_s(*spells) == pytest.approx(seconds, abs=1.01 * HOP_S if seconds > 0.1 else 1e-9)


@given(st.lists(st.tuples(st.integers(0, 4), st.floats(-1, 3), st.floats(0.03, 3))), st.floats(-1, 3))
def test_nothing_that_is_kept_up_waits_two_seconds(before, strength):
    assert waited_s(*before, (1, strength, 3)) < 2


def test_a_familiar_hold_outlasts_a_strange_moment_and_a_new_movement_has_no_such_credit():
    gate = RejectionGate(HOP_S)
    assert not any(gate.refuses(1, 0.0) for _ in range(400))
    assert [gate.refuses(1, 2.0) for _ in range(20)].index(True) == pytest.approx(0.3 / HOP_S, abs=1)
    assert not any(gate.refuses(1, 0.0) for _ in range(40)) and gate.refuses(2, 1.1)


def test_credit_runs_out_at_rest():
    gate = RejectionGate(HOP_S)
    for _ in range(40):
        gate.refuses(1, 0.0)
    for _ in range(13):
        gate.lapse()
    assert gate.refuses(1, 1.1)


def after_flexion(profile, effort, seconds):
    parts = arm((0, 1), seed=1), arm((2,), seed=2, effort=effort, hold_s=seconds), arm((0,), seed=3)
    played = replace(parts[0], samples=join([part.samples for part in parts]))
    return [
        each.time_s - 6
        for each in between(replay(played, profile, Adapt.OFF), 6, 12)
        if each.movement is Movement.EXTENSION
    ]


def test_the_wrist_coming_back_does_not_lurch_the_car_and_a_meant_switch_is_prompt(profile):
    ungated = replace(profile, settings=replace(profile.settings, letting_go=False))
    assert after_flexion(profile, 0.5, 0.6) == [] and len(after_flexion(ungated, 0.5, 0.6)) > 15
    assert after_flexion(profile, 1.0, 2)[0] < 0.2 and after_flexion(profile, 0.5, 2)[0] < 1.2


@pytest.mark.parametrize("size", [6, 10, 15])
def test_steady_noise_on_one_channel_does_not_move_a_resting_car(profile, size):
    played = arm((0,) * 6, seed=1)
    played.samples.emg[:, 2] += np.random.default_rng(0).normal(0, size, 3600)
    assert np.mean([each.speed > 0 for each in replay(played, profile).decisions]) < 0.01


@pytest.mark.parametrize("size", [6, 10, 15])
def test_noise_that_sets_in_passes_for_a_faint_hold_once(profile, size):
    played = arm((0,) * 10, seed=1)
    played.samples.emg[400:, 2] += np.random.default_rng(0).normal(0, size, 5600)
    output = replay(played, profile)
    assert HOP_S * sum(each.speed > 0 for each in between(output, 0, 8)) <= 4
    assert np.mean([each.speed > 0 for each in between(output, 8, 30)]) < 0.01
