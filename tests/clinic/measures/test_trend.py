import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import kendalltau, pearsonr

from clinic.measures.trend import Shift, _chance_of_order, _chance_of_slope, pooled_shift, shift


def of(values, least=0.1):
    return shift(dict(enumerate(values)), least)


@given(st.permutations(range(9)))
def test_the_chance_of_an_order_is_kendalls(values):
    exact = kendalltau(range(9), values, method="exact").pvalue
    assert min(1, _chance_of_order(np.array(values, float))) == pytest.approx(exact)


@given(st.permutations(range(9)))
def test_the_chance_of_a_slope_is_pearsons(values):
    exact = pearsonr(range(9), values).pvalue
    assert _chance_of_slope(np.arange(9.0), np.array(values, float)) == pytest.approx(exact, abs=1e-6)


def test_four_faint_trends_show_together_and_a_good_day_shared_by_all_four_does_not_count_four_times():
    def pooled(figures):
        return pooled_shift([dict(enumerate(each)) for each in figures]) is not None

    noise = np.random.default_rng(0).normal(size=(300, 4, 18))
    faint = noise + np.linspace(0, 2, 18)
    assert np.mean([pooled(each) for each in faint]) > 0.9 > 0.7 > np.mean([any(map(of, each)) for each in faint])
    assert np.mean([pooled(each + 3 * each[0]) for each in noise]) <= 0.02
    assert not pooled([range(9), range(9, 0, -1), [2] * 9]) and not pooled([range(5)])


def test_five_days_prove_nothing_and_six_in_order_do():
    assert of(range(5)) is None and of(range(6)) == Shift(1, 4)


def test_a_steady_change_that_is_too_small_to_matter_is_not_claimed():
    assert of(np.linspace(1, 1.05, 18)) is None and of([2.0] * 18) is None


def test_scatter_alone_is_seldom_a_change_and_a_trend_of_four_deviations_usually_is():
    noise = np.random.default_rng(0).normal(size=(400, 18))
    assert np.mean([of(row) is not None for row in noise]) <= 0.01
    assert np.mean([bool((found := of(row + np.linspace(0, 4, 18))) and found.rose) for row in noise]) > 0.85


def test_one_odd_day_is_no_change_but_three_undo_weeks_of_gains():
    gains = list(np.linspace(4, 2, 15))
    assert not of([*gains, 2, 2, 6]).sudden
    assert of([*gains, 3.5, 3.6, 3.4]) == Shift(pytest.approx(2.36, abs=0.01), 3.5, sudden=True)


def test_years_of_days_are_no_trouble():
    assert of(np.linspace(1, 2, 700)).rose
