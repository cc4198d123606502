import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.fatigue import sittings
from devices.files import read_recording
from hmi.effort.fatigue import FatigueTrend, course, median_frequency
from hmi.signal import Chunk, Recording, SignalInfo

BOTH = np.array([True, True])


def hold(seconds, centre_hz, size=1.0, rate_hz=1000):
    """Two channels whose spectra are bells about `centre_hz`, which is therefore their median."""
    hz = np.fft.rfftfreq(seconds * rate_hz, 1 / rate_hz)[:, None]
    noise = np.random.default_rng(seconds).normal(size=(seconds * rate_hz, 2))
    signal = np.fft.irfft(np.fft.rfft(noise, axis=0) * np.exp(-((3 * (hz / centre_hz - 1)) ** 2)), axis=0)
    return signal / signal.std(axis=0) * size


def fresh(rate_hz=1000, centre_hz=100):
    trend = FatigueTrend(rate_hz, 2)
    trend.update(hold(12, centre_hz, rate_hz=rate_hz), 1, BOTH)
    return trend


def test_median_frequency_and_amplitude():
    median_hz, amplitude = median_frequency(hold(20, np.array([70, 140]), 3).T.reshape(2, -1, 250).swapaxes(0, 1), 1000)
    assert median_hz == pytest.approx([70, 140], rel=0.02)
    assert amplitude == pytest.approx([3, 3], rel=0.02)


@pytest.mark.parametrize(("rate_hz", "centre_hz"), [(200, 60), (1000, 100), (10_000, 100)])
def test_a_fall_is_measured_and_suggests_a_rest(rate_hz, centre_hz):
    trend = fresh(rate_hz, centre_hz)
    assert trend.fall is None
    trend.update(hold(15, 0.8 * centre_hz, rate_hz=rate_hz), 1, BOTH)
    assert (trend.fall, trend.tired) == (pytest.approx(0.2, abs=0.03), True)
    assert trend.band_limited == (rate_hz == 200)


def test_it_stays_level_on_a_fresh_muscle():
    trend = fresh()
    for second in np.split(hold(300, 100), 300):
        trend.update(second, 1, BOTH)
        assert abs(trend.fall or 0) < 0.04
    assert trend.fall is not None


def test_a_movement_is_compared_only_with_itself():
    trend = fresh()
    trend.update(hold(30, 60), 2, BOTH)
    assert trend.fall == pytest.approx(0, abs=0.04)


def test_a_different_effort_is_not_compared():
    trend = fresh()
    trend.update(hold(30, 60, size=0.2), 1, BOTH)
    assert trend.fall is None


def test_an_unusable_channel_is_left_out():
    trend, sizes = FatigueTrend(1000, 2), np.array([1.2, 1])
    trend.update(hold(12, 100, sizes), 1, BOTH)
    trend.update(hold(15, np.array([100, 40]), sizes), 1, np.array([True, False]))
    assert trend.fall == pytest.approx(0, abs=0.04)


def test_silence_does_not_become_the_reference():
    trend = FatigueTrend(1000, 2)
    trend.update(np.zeros((15_000, 2)), 1, BOTH)
    trend.update(hold(30, 100) * [1, 0], 1, BOTH)
    assert trend.fall == pytest.approx(0, abs=0.04)


def test_a_pause_keeps_the_warning_and_a_rest_clears_it():
    trend = fresh()
    trend.update(hold(15, 75), 1, BOTH)
    trend.update(np.zeros((5000, 2)), 0, BOTH)
    assert trend.tired
    trend.update(np.zeros((10_000, 2)), 0, BOTH)
    trend.update(hold(5, 75), 1, BOTH)
    assert (trend.fall, trend.tired) == (None, False)
    trend.update(hold(8, 75), 1, BOTH)
    assert trend.tired


@settings(max_examples=15)
@given(st.lists(st.integers(0, 14_000), max_size=30))
def test_cutting_the_signal_changes_nothing(cuts):
    whole, cut, signal = fresh(), fresh(), hold(14, 90)
    whole.update(signal, 1, BOTH)
    for part in np.split(signal, sorted(cuts)):
        cut.update(part, 1, BOTH)
    assert cut.fall == whole.fall > 0


@pytest.mark.parametrize(("last_hz", "tired"), [(100, False), (70, True)])
def test_an_unlabelled_recording_has_its_contractions_found(last_hz, tired):
    emg = np.vstack([part for hz in np.linspace(100, last_hz, 24) for part in (hold(2, 250, 0.05), hold(3, hz))])
    emg[30_000:30_500] = np.nan
    result = course(Recording(SignalInfo(1000, 2), Chunk(emg + 2048)))
    assert (result.tired_at_s is not None) == tired
    assert result.fall == pytest.approx(1 - last_hz / 100, abs=0.06)


@pytest.mark.parametrize(("seconds", "envelope"), [(1, False), (60, True)])
def test_a_short_recording_or_an_envelope_cannot_tell(seconds, envelope):
    assert "cannot be told" in course(Recording(SignalInfo(1000, 2, envelope), Chunk(hold(seconds, 100)))).sentence


def test_a_real_biceps_tires(real_data):
    result = course(read_recording(real_data / "examples" / "biceps-fatigue.csv"))
    assert result.falls[0] < 0.05 and result.fall > 0.15
    assert result.tired_at_s > 60


def test_ordinary_real_sittings_do_not(real_data):
    courses = [course(each) for path in (real_data / "four-channel").glob("*.npz") for each in sittings(path, 1000)]
    assert all(each.falls and each.tired_at_s is None for each in courses)
