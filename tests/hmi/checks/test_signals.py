"""Arrays and arguments are refused before compiled code sees them, or converted without a change of meaning."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from numpy.testing import assert_array_equal

from hmi.calibration import calibrate
from hmi.checks.signal import checked_chunk
from hmi.decoding.pipeline import Pipeline, replay
from hmi.errors import InputError
from hmi.movements import Command, Movement
from hmi.profile import Profile
from hmi.signal import Chunk, SignalInfo
from tests.hmi.arm import with_samples

EMG, CODES, ANGLES = np.ones((40, 4)), np.zeros(40, np.int8), np.zeros((40, 2))
BAD_CHUNKS = [
    *((Chunk(emg), "(samples, 4)") for emg in (EMG[:, :1], EMG[:, :2], np.ones((40, 8)), EMG[0], EMG[:, :, None])),
    *((Chunk(emg), "real numbers") for emg in (EMG * 1j, np.full((40, 4), "x"), np.full((40, 4), {}), None, "a.csv")),
    (Chunk([[1, 2, 3, 4], [1, 2]]), "equal length"),
    (Chunk(EMG.T), "transpose"),
    *((Chunk(EMG, labels=codes), "labels") for codes in (CODES[1:], CODES[:, None], CODES + 5, CODES + 0.5, 0)),
    *((Chunk(EMG, hints=codes), "hints") for codes in (CODES.repeat(2), CODES - 3, np.full(40, 257), ["rest"] * 40)),
    *((Chunk(EMG, angles), "angles") for angles in (ANGLES[1:], ANGLES[:, 0], ANGLES[:, :1], ANGLES.T, ANGLES * 1j)),
    (EMG, "Chunk(emg)"),
]


def read_only(array):
    return np.broadcast_to(array, array.shape)


def test_every_entry_refuses_a_bad_chunk_and_the_pipeline_carries_on(taught, small, refusal):
    pipeline = Pipeline(small)
    before = pipeline.feed(taught.samples[:503]).decisions
    for chunk, cause in BAD_CHUNKS:
        assert cause in refusal(pipeline.feed, chunk)
        assert cause in refusal(calibrate, replace(taught, samples=chunk))
        assert cause in refusal(replay, replace(taught, samples=chunk), small)
    assert before + pipeline.feed(taught.samples[503:]).decisions == replay(taught, small).decisions


def test_an_info_must_be_true_of_the_samples(taught, small, refusal):
    infos = [SignalInfo(200, channels) for channels in (2, 8, 0, -4, 3.5, "4", None)]
    infos += [SignalInfo(rate_hz, 4) for rate_hz in (np.nan, np.inf, 0, -200, "200", 10**400)]
    for info in [*infos, SignalInfo(200, 4, "no"), SignalInfo(200, 4, off=3), (200, 4)]:
        refusal(calibrate, replace(taught, info=info))
        refusal(replay, replace(taught, info=info), small)


def test_an_argument_of_the_wrong_kind_is_named(taught, small, refusal):
    assert "read_recording" in refusal(calibrate, "calibration.csv")
    assert "read_recording" in refusal(replay, small, taught)
    assert "PRESETS" in refusal(calibrate, taught, "paper")
    assert "Detector" in refusal(calibrate, taught, detector="rms")
    assert "threshold" in refusal(calibrate, taught, angle_threshold_deg=np.nan)
    assert "from_bytes" in refusal(replay, taught, "saved.profile")
    assert "from_bytes" in refusal(Pipeline, taught)
    assert "read_bytes" in refusal(Profile.from_bytes, "saved.profile")
    assert "unsupervised" in refusal(Pipeline, small, "always")
    for commands in (None, ["left"], {"flexon": "left"}, {"flexion": "up"}):
        assert "command" in refusal(Pipeline, small, commands=commands)
    for options in ({"rate_hz": -1}, {"schedule": 3}, {"schedule": [3]}, {"background": "no"}):
        refusal(Pipeline, small, **options)


def test_what_release_1_took_means_the_same(taught):
    emg, labels = taught.samples.emg.round(), taught.samples.labels
    plain = with_samples(taught, emg=emg)
    profile = calibrate(plain)
    expected = replay(plain, profile, "supervised")
    forms = [np.asfortranarray, read_only, np.ma.array, np.ndarray.tolist, lambda each: each.repeat(2, 0)[::2]]
    forms += [lambda each, kind=kind: each.astype(kind) for kind in ("i2", "i8", "f4", ">f8", object, str)]
    for form in forms:
        other = replace(plain, info=SignalInfo(np.int64(200), 4.0, 0), samples=Chunk(form(emg), labels=form(labels)))
        assert replay(other, profile, "supervised") == expected
        assert_array_equal(Profile.from_bytes(calibrate(other).to_bytes()).anchors.values, profile.anchors.values)


def test_an_empty_chunk_is_no_mistake(small):
    pipeline = Pipeline(small)
    for chunk in (Chunk([]), Chunk([], [], [], []), Chunk(np.empty((0, 0))), Chunk(EMG, ANGLES, CODES)[:0]):
        assert pipeline.feed(chunk).decisions == []


def test_one_channel_needs_no_second_axis_and_a_blank_label_is_none():
    chunk = checked_chunk(Chunk([3, 4], labels=[np.nan, 1]), 1, "it")
    assert (chunk.emg.tolist(), chunk.labels.tolist()) == ([[3], [4]], [-1, 1])


def test_names_serve_for_members(taught, small):
    by_name = replay(taught, small, "off", {"flexion": "stop", "extension": "left"}).decisions
    assert by_name == replay(taught, small, "off", {Movement.EXTENSION: Command.LEFT}).decisions


def test_a_well_formed_chunk_is_not_copied():
    chunk = Chunk(EMG, ANGLES, CODES, CODES)
    assert checked_chunk(chunk, 4, "it") is chunk


@given(arrays.arrays(np.int8, 6, elements=st.integers(-4, 6)))
def test_the_quick_check_and_the_full_one_agree_on_codes(codes):
    for labels in (codes, codes.astype(float)):
        try:
            kept = checked_chunk(Chunk(EMG[:6], labels=labels), 4, "it").labels.tolist()
        except InputError:
            kept = None
        assert kept == (codes.tolist() if codes.min() >= -2 and codes.max() <= 4 else None)


@given(arrays.arrays(arrays.scalar_dtypes(), arrays.array_shapes(min_dims=0, max_dims=3, min_side=0, max_side=3)))
def test_any_array_is_refused_or_becomes_samples_by_channels(emg):
    try:
        checked = checked_chunk(Chunk(emg), 2, "it").emg
    except InputError:
        return
    assert (checked.dtype, checked.shape) == (np.float64, (len(emg), 2))


@settings(max_examples=8)
@given(st.floats(-12, 12), st.floats(-1000, 1000), st.booleans(), st.booleans())
def test_a_calibration_opens_again_whatever_its_unit(taught, exponent, offset, envelope, dead):
    emg = (np.abs(taught.samples.emg) if envelope else taught.samples.emg) * [1, 1, 1, not dead]
    recording = with_samples(taught, emg=(emg + offset) * 10**exponent)
    profile = calibrate(replace(recording, info=replace(taught.info, envelope=envelope)))
    assert Profile.from_bytes(profile.to_bytes()).to_bytes() == profile.to_bytes()
