import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.signal import butter, lfilter

from benchmarks.contraction import WINDOWS, holds, level_error, moving_rms, regret, tracked
from hmi.effort.contraction import Tracker


def follow(tracker, signal, hop):
    return np.array([tracker.update(signal[at : at + hop]) for at in range(0, len(signal), hop)])


@pytest.mark.parametrize("seed", range(2))
def test_regret_is_under_that_of_the_best_moving_rms(seed):
    random = np.random.default_rng(seed)
    truth = holds(random, 240)
    signal = truth * random.normal(size=len(truth))
    assert regret(signal, truth, tracked(signal)) < min(regret(signal, truth, moving_rms(signal, n)) for n in WINDOWS)


def test_the_level_is_steady_on_correlated_samples():
    noise = lfilter(*butter(2, (20, 150), "bandpass", fs=1000), np.random.default_rng(0).normal(size=10_000))
    assert level_error(np.full(10_000, 9), tracked(9 * noise / noise.std())) < 0.06


@pytest.mark.parametrize("rate_hz", [100, 200, 1000, 2500, 10_000])
@pytest.mark.parametrize("unit", [1e-6, 1e4])
def test_it_follows_each_channel_up_and_down_within_200_ms(rate_hz, unit):
    truth = unit * np.repeat([[1, 20], [20, 1]], 2 * rate_hz, axis=0)
    signal = truth * np.random.default_rng(0).normal(size=truth.shape)
    levels = follow(Tracker(2, rate_hz, np.full(2, unit / 10)), signal, rate_hz // 10) / unit
    assert np.median(levels[10:20], axis=0) == pytest.approx([1, 20], rel=0.15)
    assert levels[21, 0] > 12 and levels[21, 1] < 3


def test_it_is_as_quick_after_four_hours():
    random = np.random.default_rng(0)
    tracker = Tracker(1, 200, np.array([0.1]))
    tracker.update(random.normal(0, 20, (4 * 3600 * 200, 1)))
    assert tracker.update(random.normal(size=(40, 1))) < 2


@pytest.mark.parametrize("published", [False, True])
@given(st.lists(st.integers(0, 900), max_size=10))
def test_cutting_the_signal_changes_nothing(published, cuts):
    signal = np.random.default_rng(0).normal(size=(900, 2))
    whole, cut = (Tracker(2, 3000, np.full(2, 0.1), published) for _ in range(2))
    assert np.array_equal([cut.update(part) for part in np.split(signal, sorted(cuts))][-1], whole.update(signal))


@given(arrays(float, (60, 1), elements=st.floats(-1e200, 1e200)), st.sampled_from([0.0, 1e-6, 5.0]), st.booleans())
def test_the_level_is_always_finite_and_at_least_the_floor(signal, floor, published):
    [level] = Tracker(1, 1000, np.array([floor]), published).update(signal)
    assert floor * 0.999 <= level < np.inf


def test_the_published_constants_work_where_the_range_is_small():
    signal = np.random.default_rng(0).uniform(-1, 1, (3000, 1))
    tracker = Tracker(1, 1000, np.array([0.5]), published=True, ceiling=np.array([1.0]))
    assert np.median(follow(tracker, signal, 25)) == pytest.approx(3**-0.5, rel=0.1)
