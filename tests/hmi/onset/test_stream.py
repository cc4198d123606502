import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hmi.errors import InputError
from hmi.onset import Detector, DetectorKind, Parameters
from hmi.onset.designs import DESIGNS
from hmi.onset.stream import OnsetStream

every_kind = pytest.mark.parametrize("kind", DetectorKind)


def burst(rate_hz, gain=6.0):
    """Four seconds of rest to learn from, then one second each of rest, effort and rest."""
    noise = np.random.default_rng(1).normal(size=7 * rate_hz)
    noise[5 * rate_hz : 6 * rate_hz] *= gain
    return noise[: 4 * rate_hz], noise[4 * rate_hz :]


def assert_found(active, rate_hz):
    before, during, after = active.reshape(3, rate_hz)
    assert before.mean() < 0.1
    assert during[rate_hz // 4 :].mean() > 0.9
    assert after[rate_hz // 2 :].mean() < 0.1


@every_kind
@pytest.mark.parametrize(("rate_hz", "unit", "offset"), [(200, 1, 0), (1000, 1e-6, 1.65), (10_000, 30, 2048)])
def test_a_burst_is_found_at_any_rate_unit_and_offset(kind, rate_hz, unit, offset):
    rest, signal = (part * unit + offset for part in burst(rate_hz))
    assert_found(OnsetStream(Detector(kind, alpha=4), rest, rate_hz).process(signal), rate_hz)


@every_kind
def test_an_envelope_is_playable(kind):
    rest, signal = (np.convolve(np.abs(part), np.ones(5), "same") - 100 for part in burst(100))
    assert_found(OnsetStream(Detector(kind, alpha=4), rest, 100, envelope=True).process(signal), 100)


def test_hum_does_not_hide_a_weak_muscle():
    rest, signal = burst(1000, gain=2)
    hum = 30 * np.sin(2 * np.pi * 50 * np.arange(7000) / 1000)
    assert_found(OnsetStream(Detector(), rest + hum[:4000], 1000).process(signal + hum[4000:]), 1000)


@every_kind
@settings(max_examples=8)
@given(st.lists(st.integers(0, 9000), max_size=12))
def test_cutting_the_signal_changes_nothing(kind, cuts):
    rest, signal = burst(3000, gain=1.5)
    signal[4000:4100] = np.nan
    detector = Detector(kind, Parameters(window_ms=40, step_ms=20), alpha=1)
    stream = OnsetStream(detector, rest[:-1], 3000)
    pieces = [stream.process(piece) for piece in np.split(signal, sorted([*cuts, 4050, 4051]))]
    assert np.array_equal(np.concatenate(pieces), OnsetStream(detector, rest[:-1], 3000).process(signal))


@every_kind
def test_a_gap_is_inactive_and_leaves_no_mark(kind):
    rest, signal = (part + 500 for part in burst(1000))
    signal[200:400], signal[1500:1505] = np.nan, np.inf
    active = OnsetStream(Detector(kind, alpha=4), rest, 1000).process(signal)
    assert not active[1500:1505].any()
    assert_found(active, 1000)


@every_kind
def test_a_flat_channel_is_never_active(kind):
    assert not OnsetStream(Detector(kind), np.full(2000, 3.3), 1000).process(np.full(1000, 3.3)).any()


def test_too_little_rest_is_refused():
    with pytest.raises(InputError, match="longer rest"):
        OnsetStream(Detector(), np.full(4000, np.nan), 1000)


@every_kind
def test_a_user_sees_channels_counted_from_1(kind):
    detector = Detector(kind, DESIGNS[kind].grid[-1], alpha=2, channel=3)
    assert detector.as_data()["channel"] == 4
    assert str(detector).endswith("on channel 4")


def test_the_value_is_light_to_import():
    check = "import sys, hmi.onset; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0


def test_a_known_effort_keeps_restlessness_from_driving():
    rest, signal = burst(1000, gain=20)
    restless = 2 * signal[:1000]
    assert OnsetStream(Detector(), rest, 1000).process(restless).mean() > 0.5
    assert not OnsetStream(Detector(), rest, 1000, effort=signal[1000:2000]).process(restless).any()


def test_a_known_effort_makes_up_for_a_twitch_in_the_rest():
    rest, signal = burst(1000)
    rest[2000:2300] *= 15
    assert not OnsetStream(Detector(), rest, 1000).process(signal).any()
    assert_found(OnsetStream(Detector(), rest, 1000, effort=signal[1000:2000]).process(signal), 1000)
