import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from clinic.screening import GUIDED
from clinic.screening.trials import Trial, attempts, relaxed
from hmi.movements import OTHER, UNLABELLED


def labels(*steps):
    """From (code, seconds), at 10 Hz."""
    return np.array([code for code, seconds in steps for _ in range(round(10 * seconds))], np.int8)


def test_the_baseline_is_the_rest_less_its_first_second():
    found = attempts(labels((0, 4), (2, 4), (0, 4)), 10)
    assert found == [Trial(2, slice(10, 40), slice(40, 80), after=slice(90, 120), release=slice(80, 100))]


def test_a_short_rest_keeps_its_second_half():
    assert attempts(labels((0, 1.4), (OTHER, 2)), 10) == [Trial(OTHER, slice(7, 14), slice(14, 34))]


def test_an_attempt_straight_after_another_waits_for_it_to_end():
    first, second = attempts(labels((0, 4), (1, 4), (2, 4)), 10)
    assert (second.baseline, second.attempt) == (first.baseline, slice(90, 120))


def test_blips_and_unlabelled_stretches_are_not_attempts():
    assert attempts(labels((0, 4), (UNLABELLED, 4), (0, 4), (1, 0.5)), 10) == []


def test_only_a_long_rest_holds_relaxed_trials():
    found = relaxed(labels((0, 7.9), (1, 4), (0, 15)), 10)
    assert [trial.attempt for trial in found] == [slice(159, 199), slice(229, 269)]


def test_the_guided_protocol_gives_its_trials():
    found = attempts(labels(*((movement.code, seconds) for movement, seconds in GUIDED.steps)), 10)
    assert len(found) == GUIDED.trials
    assert all(trial.after and trial.release for trial in found)
    assert GUIDED.seconds < 180


@given(st.lists(st.tuples(st.integers(-2, 4), st.floats(0.1, 12)), max_size=12))
def test_a_baseline_is_all_rest_and_an_attempt_all_one_movement(steps):
    codes = labels(*steps)
    for trial in attempts(codes, 10) + relaxed(codes, 10):
        assert set(codes[trial.attempt]) == {trial.code}
        assert all(set(codes[span]) == {0} for span in (trial.baseline, trial.after, trial.release) if span)
