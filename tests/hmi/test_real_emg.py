"""Faults that showed on real EMG, on the signal that showed them."""

import numpy as np
import pytest
from takes import recording

from devices.files import read_recording
from hmi.calibration import calibrate
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.profile import Profile
from tests.hmi.arm import accuracy, steady, with_samples
from tests.hmi.learning.test_learner import POSES_DEG


def test_a_muscle_that_works_in_several_movements_running_is_no_fault(real_data):
    taught, played = (
        read_recording(real_data / f"field/busy-channel-{name}.csv") for name in ("calibration", "session")
    )
    assert {decision.excluded for decision in replay(played, calibrate(taught)).decisions} == {()}


@pytest.mark.parametrize("person", ["p00", "p08"])
def test_steady_noise_leaves_a_resting_car_alone(real_data, person):
    path = real_data / f"four-channel/{person}.npz"
    profile, played = calibrate(recording(path, 1, range(2))), recording(path, 2, range(3))
    emg, channel = played.samples.emg, profile.baseline.working.argmax()
    emg[:, channel] += np.random.default_rng(0).normal(0, 0.3 * profile.baseline.working[channel], len(emg))
    assert np.mean([each.speed > 0 for each, code in steady(replay(played, profile), played) if code == 0]) < 0.05


def test_a_goniometer_on_one_axis_does_not_teach_steering_as_rest(real_data):
    path = real_data / "armband/p04.npz"
    profile, played = calibrate(recording(path, 1, [0])), recording(path, 1, range(1, 6))
    one_axis = with_samples(played, labels=None, angles_deg=POSES_DEG[played.samples.labels] * [1, np.nan])
    supervised, alone = (
        accuracy(replay(one_axis, profile, adapt), played) for adapt in (Adapt.SUPERVISED, Adapt.UNSUPERVISED)
    )
    assert supervised > alone - 0.02 > 0.85


def test_the_kept_signal_calibrates_again_to_the_same_profile(real_data):
    profile = calibrate(recording(real_data / "stroke/p00.npz", 1, range(2)))
    again = calibrate(Profile.from_bytes(profile.to_bytes()).calibration)
    assert again.fingerprint == profile.fingerprint and np.array_equal(again.anchors.values, profile.anchors.values)


def test_a_faint_hold_that_reaches_one_channel_is_not_taken_for_noise(real_data):
    path = real_data / "effort/p02.npz"
    played = recording(path, 20, [1])
    assert accuracy(replay(played, calibrate(recording(path, 40, [0]))), played) > 0.95
