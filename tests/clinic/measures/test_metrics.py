import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import confusion_matrix

from clinic.measures.metrics import Reference, error_rates, mark
from hmi.movements import MOVEMENTS, OTHER, UNLABELLED, Movement
from hmi.signal import Chunk
from tests.clinic.scripted import HOP, decision

REST, FLEXION, EXTENSION, ABDUCTION, _ = MOVEMENTS
EMG = np.zeros((1600, 2))  # 8 s
CUES = np.repeat(np.array([REST.code, FLEXION.code], np.int8), 800)


def following(from_sample):
    return [decision(end, FLEXION if end > from_sample else REST) for end in range(HOP, 1601, HOP)]


def bending(ramp_samples):
    return np.column_stack([np.clip((np.arange(1600) - 800) / ramp_samples, 0, 1) * 60, np.zeros(1600)])


def test_reaction_time_is_a_transient_error_and_not_a_steady_one():
    rates = error_rates(following(900), Chunk(EMG, labels=CUES))
    assert (rates.reference, rates.steady, rates.transient) == (Reference.CUE, 0, 0.25)
    assert (rates.steady_decisions, rates.transient_decisions) == (120, 40)


def test_a_flickering_decoder_cannot_hide_its_errors_among_the_transients():
    flicker = [decision(end, (FLEXION, EXTENSION)[end // HOP % 2]) for end in range(HOP, 1601, HOP)]
    rates = error_rates(flicker, Chunk(EMG, labels=CUES))
    assert rates.steady == 0.75
    assert rates.recall == {REST: 0, FLEXION: 0.5}
    assert rates.accuracy == 0.25


def test_the_best_reference_is_used_unless_another_is_named():
    decisions, everything = following(800), Chunk(EMG, bending(1), CUES, CUES)
    assert error_rates(decisions, everything).reference is Reference.GONIOMETER
    assert error_rates(decisions, everything, reference=Reference.ROAD).reference is Reference.ROAD
    assert error_rates(decisions, Chunk(EMG, bending(1) * np.nan, CUES, CUES)).reference is Reference.CUE
    assert error_rates(decisions, Chunk(EMG, hints=CUES)).reference is Reference.ROAD


@pytest.mark.parametrize("labels", [None, np.full(1600, UNLABELLED, np.int8), np.full(1600, OTHER, np.int8)])
def test_with_no_reference_there_is_no_rate(labels):
    assert error_rates(following(800), Chunk(EMG, labels=labels)) is None


def test_nor_with_no_decisions():
    assert error_rates([], Chunk(EMG, bending(1), CUES)) is None


def test_a_wrist_that_is_still_moving_is_transient():
    quick, slow = (error_rates(following(800), Chunk(EMG, bending(ramp))) for ramp in (1, 400))
    assert quick.transient_decisions == 12  # 0.3 s at the start, and 0.3 s after the bend
    assert slow.transient_decisions == pytest.approx(6 + 40, abs=2)


def test_a_lower_threshold_sees_a_stiff_wrist():
    stiff = Chunk(EMG, bending(1) / 4)
    assert error_rates(following(800), stiff).steady == 0.5
    assert error_rates(following(800), stiff, angle_threshold_deg=10).steady == 0


def test_a_goniometer_with_one_axis_does_not_judge_the_other():
    samples = Chunk(EMG, bending(1) * [1, np.nan], CUES)
    assert error_rates(following(800), samples, movements=(REST, FLEXION)).reference is Reference.GONIOMETER
    assert error_rates(following(800), samples, movements=(REST, FLEXION, ABDUCTION)).reference is Reference.CUE


def test_a_movement_that_was_not_taught_is_not_judged():
    rates = error_rates(following(1600), Chunk(EMG, labels=CUES), movements=(REST, EXTENSION))
    assert rates.recall == {Movement.REST: 1}


@given(st.lists(st.integers(0, 4), min_size=1, max_size=12), st.integers(0, 99))
def test_the_confusion_matrix_is_scikit_learns(holds, seed):
    meant = np.repeat(np.array(holds, np.int8), 15)
    decided = np.random.default_rng(seed).integers(0, 5, len(meant)).astype(np.int8)
    marks = mark(np.arange(len(meant)) / 10, decided, Chunk(np.empty((len(meant), 0)), labels=meant))
    expected, rates = confusion_matrix(meant[marks.steady], decided[marks.steady], labels=range(5)), marks.rates()
    assert np.array_equal(rates.confusion, expected)
    assert rates.steady == pytest.approx(1 - expected.trace() / expected.sum())
    assert marks.rates(stop_s=2).steady_decisions + marks.rates(start_s=2).steady_decisions == expected.sum()


def test_a_wrist_on_its_way_back_is_transient_too():
    out, back = (error_rates(following(0), Chunk(EMG, [90, 0] + way * bending(400))) for way in (1, -1))
    assert back.transient_decisions == out.transient_decisions == pytest.approx(6 + 40, abs=2)


def test_a_named_reference_takes_nothing_from_the_goniometer():
    extended = Chunk(EMG, -bending(1) - [30, 0], CUES)
    rates = error_rates(following(800), extended, reference=Reference.CUE)
    assert (rates.steady, rates.transient_decisions) == (0, 40)


def test_a_drive_with_no_steady_time_has_no_accuracy():
    rates = error_rates(following(0)[:10], Chunk(EMG, labels=CUES))
    assert (rates.steady, rates.accuracy, rates.transient) == (None, None, 1)
