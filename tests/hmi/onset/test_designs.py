"""Each test function and rule against its definition, written the slow way."""

from itertools import combinations

import numpy as np
import pytest
from scipy.signal import butter, lfilter, lfilter_zi

from hmi.onset import Parameters
from hmi.onset.aglr import GaussianRatio, LaplacianRatio
from hmi.onset.autoregression import Autoregression
from hmi.onset.fuzzy import FuzzyEntropy
from hmi.onset.hodges import Envelope
from hmi.onset.lidierth import Bridged
from hmi.onset.rms import Agreed, SteppedRms

REST, SIGNAL = np.random.default_rng(0).normal(0, [[1], [2]], (2, 600))


def through(rule, picture):
    return "".join(".#"[int(flag)] for flag in rule.process(np.array([mark == "#" for mark in picture])))


def test_hodges_is_a_second_order_low_pass_from_the_resting_level():
    b, a = butter(2, 2.5, fs=1000)
    expected, _ = lfilter(b, a, np.abs(SIGNAL), zi=lfilter_zi(b, a) * np.abs(REST).mean())
    assert Envelope(Parameters(cutoff_hz=2.5), REST, 1000).process(SIGNAL) == pytest.approx(expected)


def test_lidierth_bridges_gaps_and_ignores_short_bursts():
    rule = Bridged(Parameters(gap_ms=2, hold_ms=4), 1000)
    assert through(rule, "##....##.###..#.....") == ".........########..."


def test_rms_changes_state_only_after_agreement():
    assert through(Agreed(Parameters(hold_ms=3), 1000), "##.####..#.....") == ".....#######..."


def test_rms_is_held_between_steps():
    values = SteppedRms(Parameters(window_ms=120, step_ms=20), REST, 1000).process(SIGNAL)
    assert values[199:219] == pytest.approx(np.sqrt(np.mean(SIGNAL[80:200] ** 2)))
    assert values[219] != values[218]


@pytest.mark.parametrize(("ratio", "power"), [(GaussianRatio, 2), (LaplacianRatio, 1)])
def test_aglr_is_the_likelihood_ratio_of_a_rise(ratio, power):
    whitening = Autoregression.fit(REST).polynomial
    rest, signal = (np.abs(np.convolve(part, whitening, "valid")) ** power for part in (REST, SIGNAL))
    rho = signal[-100:].mean() / rest.mean()
    statistic = ratio(Parameters(window_ms=100), REST, 1000)
    assert statistic.process(SIGNAL)[-1] == pytest.approx(100 * (rho - np.log(rho) - 1) / power)
    assert statistic.process(SIGNAL / 10)[-1] == 0


def test_fuzzy_entropy_sums_over_every_pair_of_vectors():
    window = SIGNAL[-40:]

    def phi(length):
        vectors = [window[at : at + length] for at in range(38)]
        return sum(np.exp(-(np.abs(a - b).max() ** 2) / REST.var()) for a, b in combinations(vectors, 2))

    entropy = FuzzyEntropy(Parameters(window_ms=40), REST, 1000).process(SIGNAL)
    assert entropy[-1] == pytest.approx(np.log(phi(2) / phi(3)), abs=1e-3)


def test_an_autoregression_continues_with_the_same_mean_variance_and_colour():
    random = np.random.default_rng(0)
    past = 7 + lfilter([1], [1, -1.2, 0.6], random.normal(size=20_000))
    model = Autoregression.fit(past)
    future = model.continuation(past, 20_000, random)
    assert model.polynomial == pytest.approx([1, -1.2, 0.6, 0, 0, 0], abs=0.04)
    assert (future.mean(), future.std()) == pytest.approx((7, past.std()), rel=0.04)
    assert Autoregression.fit(future).polynomial == pytest.approx(model.polynomial, abs=0.05)
