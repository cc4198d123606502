"""Settings and profiles that were changed with `dataclasses.replace`."""

from contextlib import suppress
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adaptation.electrodes.placement import Placement
from adaptation.svm.tuning import Tuning
from hmi.arm.timing import Timing
from hmi.calibration.fit import fit_profile
from hmi.checks.settings import checked_settings
from hmi.decoding.pipeline import Pipeline, replay
from hmi.errors import InputError
from hmi.onset import Detector, Parameters
from hmi.settings import PRESETS, Settings
from hmi.signal import Chunk, SignalInfo
from tests.hmi.damage import drive

BAD_SETTINGS = {
    "vote": [0, 2.5, 10**9],
    "hop_ms": [0, -5, np.inf],
    "window_ms": [1e9],
    "longest_window_ms": [np.inf],
    "band_hz": [(0, 450), (450, 20), (20,)],
    "costs": [(), (0,), (-1,), range(10**9), 2.0],
    "gammas": [(np.nan,), (np.inf,)],
    "rejection_margin": [0],
    "anchors": [0, 10**6],
    "memory": [-1, 10_000],
}


@pytest.mark.parametrize("name", [field.name for field in fields(Settings)])
def test_a_setting_that_cannot_run_is_named(name, taught, small, refusal):
    for value in [np.nan, "many", *BAD_SETTINGS.get(name, [])]:
        variant = Settings(**{name: value})
        assert name in refusal(fit_profile, taught, variant)
        assert name in refusal(Pipeline, replace(small, settings=variant))


def test_settings_must_suit_each_other_and_the_recording(taught, refusal):
    assert "hops long" in refusal(fit_profile, taught, Settings(hop_ms=0.01, window_ms=1000))
    assert "shorten hop_ms" in refusal(fit_profile, taught, Settings(hop_ms=5000))


def test_a_setting_may_come_in_any_form_that_has_one_meaning():
    loose = Settings("default", [20, 450], vote=3.0, costs=np.array([0, 2]), gammas={0.3}, trust=1, memory=np.int8(100))
    assert repr(checked_settings(loose)) == repr(Settings())
    assert all(checked_settings(preset) == preset for preset in PRESETS.values())


@settings(max_examples=10)
@given(
    st.builds(
        Settings,
        hop_ms=st.floats(10, 400),
        window_ms=st.floats(0, 1000),
        longest_window_ms=st.floats(0, 1e12),
        band_hz=st.tuples(st.floats(0.001, 30), st.floats(min_value=30)),
        costs=st.tuples(st.floats(0, 1e4)),
        gammas=st.tuples(st.floats(0, 1e12)),
        vote=st.integers(1, 50),
        rejection_margin=st.floats(min_value=1e-9),
        sample_ms=st.floats(0, 1e12),
        lesson_s=st.floats(0.5, 1e12),
        anchors=st.integers(1, 100),
        memory=st.integers(0, 100),
        published_rules=st.booleans(),
    )
)
def test_any_settings_run_or_are_refused(taught, variant):
    with suppress(InputError):
        drive(fit_profile(taught, variant), seconds=3)


def test_a_spoiled_profile_is_refused(taught, small, refusal):
    baseline, anchors = small.baseline, small.anchors
    spoils = {
        "info": [SignalInfo(200, 2), SignalInfo(200, 8), SignalInfo(50, 4)],
        "movements": [small.movements[:2], small.movements[::-1], ("rest", "flexion", "flexion")],
        "holds": [(1,), (1, -1, 1)],
        "baseline": [
            replace(baseline, floor=baseline.floor[:2]),
            replace(baseline, floor=baseline.floor * 0),
            replace(baseline, rest=baseline.rest * np.nan),
            replace(baseline, live=~baseline.live),
        ],
        "tuning": [Tuning(0, 1), Tuning(1, np.nan)],
        "confusion": [np.eye(2)],
        "anchors": [
            anchors[anchors.labels > 0],
            replace(anchors, labels=anchors.labels + 1),
            replace(anchors, values=anchors.values[:, :, :2]),
            replace(anchors, values=-anchors.values),
        ],
        "recent": [replace(anchors, tags=anchors.tags[1:]), replace(anchors, labels=anchors.labels / 2)],
        "placement": [Placement(np.nan), Placement(log_gains=(0.0,)), Placement(log_gains=(1000.0,) * 4)],
        "timing": [Timing(np.nan)],
    }
    for name, values in spoils.items():
        for value in [None, *values]:
            refusal(Pipeline, replace(small, **{name: value}))
            refusal(replay, taught, replace(small, **{name: value}))
    refusal(Pipeline, replace(small, signal=Chunk(np.ones((9, 3)))))


def test_a_spoiled_detector_is_refused(small, one_muscle, refusal):
    huge, shrill = Parameters(window_ms=5000), Parameters(cutoff_hz=100)
    for detector in (Detector(channel=2), Detector(channel=-1), Detector("fuzzy", huge), Detector("hodges", shrill)):
        refusal(Pipeline, replace(one_muscle, detector=detector))
    for rest in (None, np.ones(5), np.full(500, np.nan), np.ones((500, 2))):
        refusal(Pipeline, replace(one_muscle, detector_rest=rest))
    refusal(Pipeline, replace(small, detector=Detector(), detector_rest=one_muscle.detector_rest))
