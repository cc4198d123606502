import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from devices.cues import Sitting, schedule
from hmi.movements import MOVEMENTS, Movement
from hmi.signal import Chunk, SignalInfo, runs

INFO = SignalInfo(100, 1)


def ramp(start, stop):
    return Chunk(np.arange(start, stop, dtype=float)[:, None])


def takes(sitting):
    """Each cue's movement, first value and length."""
    samples = sitting.recording().samples
    return [
        (MOVEMENTS[samples.labels[run.start]].value, samples.emg[run.start, 0], run.stop - run.start)
        for run in runs(samples.labels)
    ]


def two_movements():
    return Sitting(INFO, schedule([Movement.FLEXION, Movement.EXTENSION], hold_s=2, rest_s=1))


def test_the_usual_calibration_takes_forty_seconds():
    assert sum(cue.seconds for cue in schedule()) == 40


@given(size=st.integers(1, 700))
def test_samples_are_labelled_by_their_count_however_they_arrive(size):
    sitting = two_movements()
    for start in range(0, 700, size):
        sitting.feed(ramp(start, start + size))
    assert takes(sitting) == [("rest", 0, 100), ("flexion", 100, 200), ("rest", 300, 100), ("extension", 400, 200)]
    assert sitting.done and sitting.progress == 1 and sitting.cue is None


def test_a_redo_replaces_one_movement_and_its_rest():
    sitting = two_movements()
    sitting.feed(ramp(0, 600))
    sitting.redo(Movement.FLEXION)
    assert (sitting.progress, sitting.cue.movement, sitting.upcoming.movement) == (0, "rest", "flexion")
    sitting.feed(ramp(1000, 1150))
    assert (sitting.progress, sitting.remaining_s) == pytest.approx((0.5, 1.5))
    sitting.feed(ramp(1150, 1300))
    assert takes(sitting) == [("rest", 300, 100), ("extension", 400, 200), ("rest", 1000, 100), ("flexion", 1100, 200)]


def test_an_outage_starts_the_cue_again():
    sitting = two_movements()
    sitting.feed(ramp(0, 150))
    sitting.feed(Chunk(np.full((200, 1), np.nan), stale=True))
    assert (sitting.cue.movement, sitting.remaining_s) == ("flexion", 2)
    sitting.feed(ramp(1000, 1200))
    assert takes(sitting) == [("rest", 0, 100), ("flexion", 1000, 200)]


def test_an_envelope_that_hid_at_rest_is_seen_in_the_whole_sitting():
    sitting = two_movements()
    assert not len(sitting.recording().samples)
    sitting.feed(
        Chunk(np.random.default_rng(0).normal(0, 1, (600, 1)) + 10 + 90 * np.sin(np.arange(600) / 40)[:, None] ** 8)
    )
    assert sitting.recording().info.envelope
