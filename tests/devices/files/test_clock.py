import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from hmi.movements import UNLABELLED


def stamped(times, name="time_s", digits=3):
    """Rows whose EMG is their own place, so that a test can see where each one went."""
    return [f"{name},emg_1,label", *(f"{time:.{digits}f},{row},rest" for row, time in enumerate(times))]


def lost(recording):
    return np.flatnonzero(np.isnan(recording.samples.emg[:, 0])).tolist()


@pytest.mark.parametrize(
    "rate_hz", [100, 128, 200, 256, 300, 460, 512, 600, 750, 960, 990, 1000, 1024, 1111, 2048, 10_000]
)
def test_stamps_rounded_to_a_millisecond_give_the_exact_rate(rate_hz, read):
    recording = read(stamped(np.arange(5 * rate_hz) / rate_hz))
    assert (recording.info.rate_hz, len(recording.samples), recording.warnings) == (rate_hz, 5 * rate_hz, ())


@pytest.mark.parametrize(
    ("rate_hz", "missing"),
    [
        (200, [50]),
        (200, range(300, 2000, 10)),
        (1000, [700, 1500, 1501]),
        (1000, range(500, 2500)),
        (460, range(900, 950)),
        (990, range(900, 950)),
    ],
)
def test_a_gap_becomes_unlabelled_rows_of_nan(rate_hz, missing, read):
    recording = read(stamped(np.delete(np.arange(6000), missing) / rate_hz))
    assert recording.info.rate_hz == pytest.approx(rate_hz, rel=1e-4)
    assert lost(recording) == list(missing)
    assert (recording.samples.labels[missing] == UNLABELLED).all()
    assert "gap" in recording.warnings[0]


def test_stamps_coarser_than_a_sample_measure_a_gap_to_within_one(read):
    recording = read(stamped(np.delete(np.arange(6000), range(900, 1300)) / 2000))
    assert recording.info.rate_hz == pytest.approx(2000, abs=1)
    assert len(lost(recording)) == pytest.approx(400, abs=1)


@pytest.mark.parametrize("packet", [2, 25, 100])
def test_packets_and_a_stall_are_no_loss_but_a_dropout_is(packet, read):
    arrivals_s = (np.arange(6000) // packet + 1) * packet / 200
    arrivals_s += np.random.default_rng(0).uniform(0, 0.004, 6000 // packet).repeat(packet)
    arrivals_s[1000:1200] = arrivals_s[1199]
    whole = read(stamped(arrivals_s))
    assert (whole.info.rate_hz, lost(whole)) == (200, [])
    holed = read(stamped(np.delete(arrivals_s, range(3000, 3400))))
    assert holed.info.rate_hz == pytest.approx(200, rel=0.01)
    assert lost(holed)[0] == 3000
    assert len(lost(holed)) == pytest.approx(400, rel=0.03)


def test_a_clock_that_restarts_is_refused_unless_the_rate_is_given(read, refusal):
    rows = stamped(np.arange(400) / 200) * 2  # two files joined, header and all
    assert "goes back at line 403" in refusal(rows)
    recording = read(rows, rate_hz=200)
    assert len(recording.samples) == 800
    assert "taken in order" in recording.warnings[-1]


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        (np.arange(400)[::-1] / 200, "runs backwards"),
        (np.zeros(400), "--rate"),
        ([0], "--rate"),
        (np.arange(400) * 5, "--time-unit"),
        (np.arange(400) / 50, "50 Hz"),
        (np.arange(400) / 200 + 1e9 * (np.arange(400) > 200), "jumps by over 4 hours at line 203"),
    ],
)
def test_a_clock_that_makes_no_sense(times, cause, refusal):
    assert cause in refusal(stamped(times))


def test_a_timer_may_wrap_and_a_stamp_may_be_torn(read):
    micros = (2**32 - 1_000_000 + 2000 * np.arange(2000)) % 2**32
    micros[1500] //= 1000
    recording = read(stamped(micros, "micros", 0))
    assert recording.info.rate_hz == 500
    assert_array_equal(recording.samples.emg[:, 0], np.arange(2000))


def test_the_flags_serve_only_where_the_file_is_silent_or_wrong(read, refusal):
    recording = read(stamped(2.5 + np.arange(400) / 200), rate_hz=460)
    assert (recording.info.rate_hz, recording.start_s) == (200, 2.5)
    assert "--rate does not apply" in recording.warnings[0]
    assert read(stamped(np.arange(400) * 5), time_unit="ms").info.rate_hz == 200
    assert "--rate" in refusal(["emg_1", "1", "5", "2"])


def test_time_that_goes_up_by_one_may_be_a_counter(read):
    rows = stamped(np.arange(400), "time", 0)
    assert read(rows).info.rate_hz == 1000
    assert "--time-unit or --rate" in read(rows).warnings[0]
    assert read(rows, rate_hz=250).info.rate_hz == 250


@pytest.mark.parametrize("options", [{"rate_hz": 0}, {"rate_hz": -5}, {"rate_hz": np.nan}, {"time_unit": "days"}])
def test_a_senseless_flag_is_named(options, refusal):
    assert refusal(stamped(np.arange(9) / 200), **options).startswith("--")


def test_a_counter_shows_lost_samples(read):
    kept = np.delete(np.arange(1000), [254, 255, 256, 600])
    assert lost(read(["Sample Index,EMG", *([row % 256, row] for row in kept)], rate_hz=250)) == [254, 255, 256, 600]


def test_a_file_that_is_nearly_all_gap_is_refused_before_it_is_filled(read, refusal):
    times_s = np.arange(1000) / 1000 + 14_000 * (np.arange(1000) >= 500)
    header = ",".join(["time_s", *(f"emg_{channel}" for channel in range(1, 17))])
    rows = [header, *([f"{time_s:.3f}", *[row % 7] * 16] for row, time_s in enumerate(times_s))]
    tracemalloc.start()
    try:
        sentence = refusal(rows)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()
    assert "14,000.0 s at line 502" in sentence and "--rate" in sentence
    recording = read(rows, rate_hz=1000)
    assert (len(recording.samples), lost(recording)) == (1000, [])
    assert "taken in order" in recording.warnings[0]


def test_a_counter_that_is_nearly_all_skips_is_too(read, refusal):
    counts = np.cumsum(np.where(np.arange(2000) % 5, 1, 1900))
    rows = ["Sample Index,EMG", *([count, row % 7] for row, count in enumerate(counts))]
    assert "nearly all gaps" in refusal(["# Sampling rate: 250 Hz", *rows])
    assert len(read(rows, rate_hz=250).samples) == 2000


@pytest.mark.parametrize(("seconds", "pause_s"), [(4, 590), (80, 700)])
def test_a_long_pause_is_still_a_gap(seconds, pause_s, read):
    times_s = np.arange(100 * seconds) / 100
    assert len(lost(read(stamped(times_s + pause_s * (times_s >= 2))))) == 100 * pause_s
