from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hmi.calibration import calibrate
from hmi.decoding.pipeline import Pipeline, replay
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.onset import Detector
from hmi.profile import Profile
from hmi.signal import SignalInfo
from tests.hmi.arm import ROUND, accuracy, arm, with_samples


def filled(value):
    return with_samples(arm(), emg=np.full((4800, 8), value))


@pytest.mark.parametrize(
    ("recording", "cause"),
    [
        (arm((1, 1)), "only flexion"),
        (arm((0, 0)), "only rest"),
        (arm((1, 2)), "only flexion and extension"),
        (arm(hold_s=1.0), "too little"),
        (replace(arm(), samples=arm().samples[:0]), "which movement is which"),
        (with_samples(arm(), labels=None), "which movement is which"),
        (filled(3.0), "flat"),
        (filled(np.nan), "too little"),
        (arm(channels=17), "17 channels"),
        (arm(rate_hz=50.0), "50 Hz"),
    ],
)
def test_a_calibration_that_cannot_work_gets_one_sentence(recording, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        calibrate(recording)
    assert "; " in str(refusal.value)
    assert ". " not in str(refusal.value)


def test_a_signal_riddled_with_gaps_is_too_little():
    taught = arm()
    taught.samples.emg[::4] = np.nan
    with pytest.raises(InputError, match="too little"):
        calibrate(taught)


def test_a_few_gaps_do_no_harm():
    taught, played = arm(), arm(seed=1)
    taught.samples.emg[::500] = np.inf
    assert accuracy(replay(played, calibrate(taught)), played) > 0.95


@pytest.mark.parametrize(
    ("info", "cause"),
    [
        (SignalInfo(200, 4), "8 EMG channels but the band has 4"),
        (SignalInfo(250, 8), "200 Hz but the band at 250 Hz"),
        (SignalInfo(200, 8, envelope=True), "envelope"),
    ],
)
def test_another_device_is_refused(profile, info, cause):
    profile.check(SignalInfo(204, 8), "a fast clock")
    with pytest.raises(InputError, match=cause):
        profile.check(info, "the band")


def test_one_movement_made_under_two_names_is_not_reported_as_told_apart():
    taught = with_samples(arm((0, 1, 0, 1, 0, 3)), labels=arm((0, 1, 0, 2, 0, 3)).samples.labels)
    profile = calibrate(taught)
    assert max(profile.separation[Movement.FLEXION], profile.separation[Movement.EXTENSION]) < 0.85
    assert profile.separation[Movement.ABDUCTION] > 0.9
    assert profile.confused_with[Movement.EXTENSION] is Movement.FLEXION


def test_a_prescription_can_use_fewer_movements(profile):
    fewer, played = profile.only([Movement.ADDUCTION, Movement.EXTENSION]), arm((0, 2, 4), seed=1)
    assert accuracy(replay(played, fewer), played) > 0.95
    with pytest.raises(InputError, match="no flexion"):
        fewer.only([Movement.FLEXION])


@pytest.mark.parametrize("detector", [None, Detector(channel=0)])
def test_a_saved_profile_gives_the_same_decisions(detector):
    codes = (0, 1) * 3 if detector else ROUND
    pipeline = Pipeline(calibrate(arm(codes), detector=detector))
    pipeline.feed(arm(codes * 3, seed=1, turn=0.5).samples)
    adapted, played = pipeline.profile(), arm(codes, seed=2, turn=0.5)
    output = replay(played, Profile.from_bytes(adapted.to_bytes()))
    assert output == replay(played, adapted)
    assert accuracy(output, played) > 0.9


@given(st.integers(0, 20_000), st.binary(max_size=8))
def test_a_damaged_profile_gets_a_sentence(profile, kept, junk):
    with pytest.raises(InputError, match="damaged"):
        Profile.from_bytes(profile.to_bytes()[:kept] + junk)
