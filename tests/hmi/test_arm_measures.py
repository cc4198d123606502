from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from clinic.measures.metrics import error_rates
from hmi.arm.measures import FoundHolds
from hmi.arm.power import PowerTrack
from hmi.arm.timing import USUAL, Timing
from hmi.calibration import calibrate
from hmi.decoding.pipeline import replay
from hmi.learning.label_source import LabelSource
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS
from hmi.profile import Profile
from hmi.signal import Chunk, Recording, SignalInfo
from tests.hmi.arm import envelope, with_samples
from tests.hmi.slow_arm import RATE_HZ, slow_arm

REST, FLEXION, EXTENSION, *_ = MOVEMENTS


def found(recording):
    return FoundHolds.in_recording(recording, recording.samples.labels)


def extension(recording):
    return found(recording).measures[EXTENSION]


@settings(max_examples=20, deadline=None)
@given(st.floats(0, 2.5), st.floats(0.1, 5), st.floats(0.4, 2))
def test_start_and_release_are_where_a_quarter_of_the_amplitude_is_passed(late_s, release_s, strength):
    measured = extension(slow_arm(late_s=late_s, release_s=release_s, strength=strength))
    assert measured.start_s == pytest.approx(late_s + 0.15, abs=0.15)
    assert measured.release_s == pytest.approx(0.75 * release_s, abs=0.3)
    assert (measured.holds, measured.answered, measured.unreleased) == (3, 3, 0)


def test_half_the_amplitude_is_six_decibels_less():
    assert extension(slow_arm()).strength_db - extension(slow_arm(strength=0.5)).strength_db == pytest.approx(
        6, abs=0.3
    )


@pytest.mark.parametrize("flexors", [0.0, 0.4, 0.8])
def test_coactivation_is_the_flexors_share_of_their_own_amplitude_with_crosstalk_added(flexors):
    assert extension(slow_arm(flexors=flexors)).coactivation == pytest.approx(np.hypot(flexors, 0.16), abs=0.06)


def test_coactivation_is_unknown_without_the_opposing_movement_or_its_electrodes():
    assert extension(slow_arm((2, 3, 2))).coactivation is None
    yardstick = found(slow_arm()).yardstick
    assert yardstick.coactivation(EXTENSION, yardstick.rest, excluded=[4]) == 0
    assert yardstick.coactivation(EXTENSION, yardstick.rest, excluded=[0]) is None


def test_a_release_that_never_comes_is_counted_and_not_dropped():
    measured = extension(slow_arm((2, 2, 2), release_s=1e6))
    assert (measured.release_s, measured.unreleased) == (6, 3)


def test_an_arm_that_is_already_working_has_no_start_and_keeps_its_wait():
    stuck = found(slow_arm((2, 2, 2, 2), late_s=1.5, release_s=1e6))
    assert stuck.measures[EXTENSION].start_s is None and stuck.timing(Timing(2.5, 4)).start_s == 2.5


def test_a_movement_that_is_not_made_has_no_times_and_no_strength():
    measured = extension(slow_arm(strength=0))
    assert (measured.start_s, measured.release_s, measured.coactivation, measured.answered) == (None, None, None, 0)
    assert measured.strength_db < 0.5 and found(slow_arm(strength=0)).timing(Timing(2, 4)) == Timing(2, 4)


def test_offset_hum_gain_a_turned_band_and_lost_samples_change_nothing():
    clean = slow_arm(late_s=1, release_s=2, flexors=0.5)
    hum = 200 * np.sin(2 * np.pi * 50 * np.arange(len(clean.samples)) / RATE_HZ)
    emg = 3 * np.roll(clean.samples.emg, 3, axis=1) + 512 + hum[:, None]
    emg[::500] = np.nan
    louder = replace(extension(clean), power_db=extension(clean).power_db + 20 * np.log10(3))
    assert astuple(extension(with_samples(clean, emg=emg))) == pytest.approx(astuple(louder), abs=0.11)


def test_an_envelope_gives_the_same_times():
    measured = extension(envelope(slow_arm(late_s=1, release_s=2)))
    assert (measured.start_s, measured.release_s) == pytest.approx((1.15, 1.5), abs=0.3)


@settings(max_examples=30, deadline=None)
@given(
    arrays(float, (12, 2), elements=st.floats()), st.lists(st.integers(-2, 4), min_size=12, max_size=12), st.booleans()
)
def test_any_signal_gives_finite_measures_or_none(sizes, cues, is_envelope):
    with np.errstate(all="ignore"):
        emg = np.repeat(sizes, 150, axis=0) * np.random.default_rng(0).normal(size=(1800, 2))
    recording = Recording(SignalInfo(100, 2, is_envelope), Chunk(emg, labels=np.repeat(cues, 150).astype(np.int8)))
    for *figures, power_db in map(astuple, found(recording).measures.values()):
        assert all(each is None or 0 <= each < np.inf for each in figures) and np.isfinite(power_db)


@given(st.lists(st.integers(0, 3000), max_size=6))
@settings(max_examples=10, deadline=None)
def test_how_the_signal_is_cut_does_not_matter(cuts):
    recording, whole, pieces = slow_arm((1,)), *(PowerTrack(SignalInfo(RATE_HZ, 8)) for _ in range(2))
    whole.add(recording.samples.emg, recording.samples.labels)
    for part in np.split(np.arange(len(recording.samples)), sorted(cuts)):
        pieces.add(recording.samples.emg[part], recording.samples.labels[part])
    np.testing.assert_allclose(pieces.power, whole.power)
    np.testing.assert_array_equal(pieces.cues, whole.cues)


def test_a_slow_arm_is_calibrated_on_its_holds_and_judged_after_its_own_times():
    taught, played = (slow_arm(late_s=2.2, release_s=4.5, seed=seed) for seed in (0, 1))
    profile = Profile.from_bytes(calibrate(taught).to_bytes())
    assert astuple(profile.timing) == pytest.approx((2.85, 4.5), abs=0.3) and profile.arm == found(taught).measures
    assert min(profile.separation.values()) > 0.97
    decisions = replay(played, profile, Adapt.OFF).decisions
    waited, hurried = (error_rates(decisions, played.samples, timing=each).steady for each in (profile.timing, USUAL))
    assert waited < 0.02 and hurried > 0.25


def test_one_loud_rest_does_not_make_a_slow_arm():
    recording = slow_arm()
    recording.samples.emg[10 * RATE_HZ : 15 * RATE_HZ] *= 20
    assert found(recording).timing() == USUAL


def test_the_learner_hears_of_a_call_only_once_a_slow_arm_has_had_its_time():
    source = LabelSource(Adapt.ROAD, MOVEMENTS, 0.2, 20, Timing(2.5, 4.0))
    hints = Chunk(np.zeros((80, 1)), hints=np.repeat(np.int8([2, 0]), 40))
    calls = [source.call(hints, row) for row in range(80)]
    assert (0.2 * calls.index(2), 0.2 * (calls.index(0) - 40)) == pytest.approx((2.2, 3.6), abs=0.11)
