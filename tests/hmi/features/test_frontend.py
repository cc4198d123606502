import numpy as np
import pytest

from hmi.features.frontend import Frontend
from hmi.settings import Settings
from hmi.signal import SignalInfo


def feed(frontend, seconds, offset=0.0):
    """The largest sample that comes out."""
    blocks = offset + np.random.default_rng(0).normal(size=(round(seconds * 40), 5, 2))
    return max((np.abs(frontend.clean).max() for block in blocks if frontend.process(block)), default=None)


@pytest.fixture
def frontend():
    return Frontend(SignalInfo(200, 2), Settings(), np.zeros(2, bool), np.zeros(2))


def test_its_statistics_settle_in_400_ms(frontend):
    feed(frontend, 0.375)
    assert not frontend.settled
    feed(frontend, 0.025)
    assert frontend.settled


def test_brief_gaps_are_bridged_however_many_there_are(frontend):
    feed(frontend, 1)
    for _ in range(3):
        assert feed(frontend, 0.15, np.nan) is None
        feed(frontend, 0.025)
        assert frontend.settled


def test_after_a_longer_gap_a_new_offset_is_no_contraction(frontend):
    feed(frontend, 1)
    feed(frontend, 0.25, np.nan)
    assert feed(frontend, 0.1, offset=5000) < 6 and not frontend.settled
