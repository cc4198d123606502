import numpy as np
import pytest

from game.music import tune

RATE_HZ = 8_000
NUMBERS = range(6)
each_tune = pytest.mark.parametrize("number", NUMBERS)


@each_tune
def test_a_tune_is_the_same_mono_loop_of_under_a_minute_every_time(number):
    samples = tune(number, RATE_HZ)
    assert samples.dtype == np.int16
    assert samples.ndim == 1
    assert 40 <= len(samples) / RATE_HZ <= 60
    assert np.array_equal(samples, tune(number, RATE_HZ))


def test_the_tunes_differ_in_tempo_and_in_notes():
    tunes = [tune(number, RATE_HZ) for number in NUMBERS]
    assert len({len(samples) for samples in tunes}) == len(tunes)
    likeness = np.corrcoef([samples[: 10 * RATE_HZ] for samples in tunes])
    assert np.abs(likeness - np.eye(len(tunes))).max() < 0.8


def test_numbers_past_the_last_tune_start_again():
    assert np.array_equal(tune(len(NUMBERS), RATE_HZ), tune(0, RATE_HZ))


@each_tune
def test_a_tune_is_quiet_but_never_silent(number):
    samples = tune(number, RATE_HZ) / 32_767
    assert np.abs(samples).max() == pytest.approx(0.07, abs=0.002)
    seconds = samples[: len(samples) // RATE_HZ * RATE_HZ].reshape(-1, RATE_HZ)
    assert seconds.std(axis=1).min() > 0.002


@each_tune
def test_there_is_no_click_at_the_seam_or_anywhere(number):
    # No note reaches this high, but a click does. The transform joins the end to the start, as playing does.
    samples = tune(number, RATE_HZ)
    spectrum = np.fft.rfft(samples)
    spectrum[np.fft.rfftfreq(len(samples), 1 / RATE_HZ) < 3_300] = 0
    assert np.abs(np.fft.irfft(spectrum)).max() < 4


@each_tune
def test_a_tune_keeps_to_the_scale_of_the_chimes(number):
    samples = tune(number, RATE_HZ)
    power = np.abs(np.fft.rfft(samples))[1:] ** 2
    semitones = np.round(12 * np.log2(np.fft.rfftfreq(len(samples), 1 / RATE_HZ)[1:] / 261.63)) % 12
    assert power[np.isin(semitones, (0, 2, 4, 7, 9))].sum() > 0.98 * power.sum()
