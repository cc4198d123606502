"""The window's measures, against the same worked out directly."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hmi.features.window import LINK, MAV, RMS, WL, ZC, Window
from hmi.settings import Settings
from hmi.signal import SignalInfo

HOP = 25  # samples
NONE_FROZEN = np.zeros(3, bool)


def noise(hops, size=1.0, seed=0):
    """The second channel hears the first, and the third hears it inverted."""
    own = np.random.default_rng(seed).normal(size=(hops * HOP, 3))
    return size * (0.5 * own + own[:, :1] * [1, 1, -1])


def window(envelope=False, **settings):
    return Window(Settings(**settings), np.full(3, 1e-9), SignalInfo(1000, 3, envelope))


def measured(window, signal, frozen=NONE_FROZEN):
    return [window.update(signal[start : start + HOP], frozen) for start in range(0, len(signal), HOP)][-1]


def directly(signal, hops):
    now, before = signal[-hops * HOP :], np.vstack([np.zeros(3), signal[:-1]])[-hops * HOP :]
    measures = np.empty((5, 3))
    measures[MAV], measures[WL] = np.abs(now).mean(axis=0), np.abs(now - before).mean(axis=0)
    measures[RMS], measures[ZC] = np.sqrt((now**2).mean(axis=0)), (now * before < 0).mean(axis=0)
    measures[LINK] = (now * np.roll(now, -1, axis=1)).mean(axis=0) / (measures[RMS] * np.roll(measures[RMS], -1))
    return measures


@given(st.integers(4, 24), st.integers(0, 99), st.floats(0.01, 1e4))
def test_a_steady_signal_is_measured_over_all_of_it_up_to_600_ms(hops, seed, size):
    signal, growing = noise(hops, size, seed), window()
    assert measured(growing, signal) == pytest.approx(directly(signal, hops), rel=1e-5)
    assert growing.age == hops


def test_beyond_that_the_oldest_signal_fades():
    signal = np.vstack([noise(200), noise(100, size=1.3, seed=1)])
    assert measured(window(), signal)[MAV] == pytest.approx(directly(signal, 100)[MAV], rel=0.05)


def test_a_change_starts_it_again_from_the_newest_100_ms():
    signal, growing = np.vstack([noise(30), noise(2, size=8, seed=1)]), window()
    measured(growing, signal[:-HOP])
    assert growing.age == 4
    assert measured(window(), signal[:-HOP]) == pytest.approx(directly(signal[:-HOP], 4), rel=1e-5)


def test_a_fixed_window_never_grows():
    signal = noise(20)
    assert measured(window(longest_window_ms=100), signal) == pytest.approx(directly(signal, 4), rel=1e-5)


def test_a_frozen_channel_keeps_its_measures_and_its_links_and_cannot_restart_the_window():
    growing, spoiled = window(), noise(6, seed=1) * [1, 500, 1]
    before = measured(growing, noise(20))
    after = measured(growing, spoiled, frozen=np.array([False, True, False]))
    assert after[:LINK, 1] == pytest.approx(before[:LINK, 1]) and growing.age == 26
    assert after[LINK] == pytest.approx(before[LINK], abs=0.05)


def test_an_envelope_has_a_size_and_no_waveform():
    measures = measured(window(envelope=True), np.abs(noise(8)) + 1)
    assert measures[WL] == pytest.approx(measures[MAV]) and not measures[[ZC, LINK]].any()
