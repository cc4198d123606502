import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.signal import butter, sosfilt

from devices.quality import assess, looks_like_envelope

RATE_HZ = 1000
TIME_S = np.arange(12 * RATE_HZ)[:, None] / RATE_HZ
NOISE = np.random.default_rng(5).normal(size=(len(TIME_S), 1))
RAW = sosfilt(butter(2, (20, 300), "band", fs=RATE_HZ, output="sos"), NOISE, axis=0) * np.where(TIME_S % 4 > 2, 60, 4)


def smoothed(signal, cutoff_hz):
    return sosfilt(butter(1, cutoff_hz, fs=RATE_HZ, output="sos"), signal, axis=0)


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_each_fault_is_found_on_its_own_channel(mains_hz):
    hum = RAW + 80 * np.sin(2 * np.pi * (mains_hz + 0.2) * TIME_S) + 500 * TIME_S
    quality = assess(np.hstack([RAW, 0 * RAW + 512, RAW.clip(-40, 40), hum, 0 * RAW + 1023, RAW * np.nan]), RATE_HZ)
    assert [channel.verdict for channel in quality.channels] == ["good", "flat", "railed", "hum", "railed", "flat"]
    assert quality.channels[3].hum_hz == mains_hz
    assert [sentence.split(":")[0] for sentence in quality.sentences] == ["Channels 2, 6", "Channels 3, 5", "Channel 4"]


def test_a_quiet_coarse_channel_is_good():
    assert assess((512 + RAW[:2000] / 8).round(), RATE_HZ).sentences == ()


def test_losses_and_a_wrong_rate_are_told():
    emg = np.where(TIME_S < 1.2, np.nan, RAW)
    assert assess(emg, RATE_HZ, measured_rate_hz=980).sentences[0].startswith("10% of the samples")
    assert assess(RAW, RATE_HZ, measured_rate_hz=980).sentences == ()
    assert "600 Hz instead of 1000 Hz" in assess(RAW, RATE_HZ, measured_rate_hz=600).sentences[0]


ENVELOPES = {
    "rectified": np.abs(RAW),
    "smoothed": smoothed(np.abs(RAW), 3),
    "in counts, zero at rest": (smoothed(np.abs(RAW), 1) - 5).clip(0).round(),
}
RAWS = {
    "plain": RAW,
    "offset": 2048 + RAW,
    "just above zero": RAW - RAW.min(),
    "weak on a sway": 512 + RAW / 20 + 60 * np.sin(2 * np.pi * TIME_S),
    "weak and tapped": 512 + RAW / 20 + 300 * np.exp(-(TIME_S % 1.3) / 0.15) * np.sin(44 * (TIME_S % 1.3)),
    "settling": 300 + RAW + 9000 * np.exp(-TIME_S),
}


@pytest.mark.parametrize("name", ENVELOPES | RAWS)
def test_envelope_or_raw(name):
    assert looks_like_envelope((ENVELOPES | RAWS)[name], RATE_HZ) == (name in ENVELOPES)


@pytest.mark.parametrize(
    ("folder", "rate_hz"), [("armband", 200), ("shift", 200), ("stroke", 200), ("four-channel", 1000), ("effort", 1000)]
)
def test_no_real_take_is_an_envelope_even_on_an_offset(folder, rate_hz, real_data):
    paths = sorted((real_data / folder).glob("*.npz"))
    assert paths
    for path in paths:
        with np.load(path) as takes:
            for key in takes.files[::12]:
                emg = takes[key].astype(float)
                assert not looks_like_envelope(emg - emg.min(axis=0), rate_hz), (path.name, key)


@given(arrays(float, st.tuples(st.integers(0, 300), st.integers(1, 2))), st.sampled_from([100, 460, 10_000]))
def test_anything_can_be_assessed(emg, rate_hz):
    quality = assess(emg, rate_hz)
    assert len(quality.channels) == emg.shape[1]
    assert all(0 <= channel.railed_share <= 1.0001 and 0 <= channel.hum_share <= 1.0001 for channel in quality.channels)
