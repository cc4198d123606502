import sqlite3
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from clinic.records.profiles import Reason, describe
from hmi.calibration import calibrate
from hmi.decoding.pipeline import Pipeline
from hmi.errors import InputError
from hmi.signal import Origin
from tests.hmi.arm import arm

DEVICE = Origin.DEVICE


@pytest.fixture(scope="module")
def history():
    """A calibration, the same after a drive, and another calibration."""
    pipeline = Pipeline(first := calibrate(arm()))
    pipeline.feed(arm(seed=1).samples)
    return first, replace(pipeline.profile(), signal=None), calibrate(arm(seed=2))


@pytest.fixture
def profiles(store, history):
    store.ensure_patient("P1")
    for profile in history:
        store.profiles.save("P1", DEVICE, profile)
    return store.profiles


def test_whatever_is_replaced_is_kept_and_going_back_can_be_undone(profiles, history):
    _, driven, second = history
    assert [(each.number, each.reason) for each in profiles.earlier("P1")] == [
        (2, Reason.CALIBRATION),
        (1, Reason.DRIVE),
    ]
    profiles.go_back("P1", 2)
    assert profiles.current("P1", DEVICE).to_bytes() == driven.to_bytes() and len(driven.recent) > 0
    assert profiles.earlier("P1")[0].reason is Reason.GOING_BACK
    profiles.go_back("P1", 3)
    assert profiles.current("P1", DEVICE).fingerprint == second.fingerprint
    assert profiles.earlier("P1", Origin.SIMULATOR) == []


def test_each_calibrations_signal_is_kept_once_and_exactly(profiles, store):
    for profile, seed in ((profiles.open("P1", 2), 0), (profiles.current("P1", DEVICE), 2)):
        kept, made = profiles.whole("P1", profile).calibration.samples, arm(seed=seed).samples
        assert (
            profile.signal is None and np.array_equal(kept.emg, made.emg) and np.array_equal(kept.labels, made.labels)
        )
    assert store.database.rows("SELECT count(*) FROM calibrations") == [(2,)]


@pytest.mark.parametrize("number", [0, 3, -1, 10**30])
def test_a_number_that_is_not_theirs_is_refused(profiles, number):
    with pytest.raises(InputError, match="no earlier calibration"):
        profiles.go_back("P1", number)


def test_a_damaged_one_is_named_and_the_rest_are_the_way_out(profiles, home, history):
    with closing(sqlite3.connect(home / "records.sqlite", isolation_level=None)) as connection:
        connection.execute("UPDATE profiles SET profile = x'00'")
    profiles.go_back("P1", 2)
    assert [describe(profiles.open("P1", number)) for number in (3, 1)] == ["Damaged", "4 movements, as calibrated"]
    with pytest.raises(InputError, match="Calibration 3 is damaged"):
        profiles.go_back("P1", 3)
    assert len(profiles.current("P1", DEVICE).recent) == len(history[1].recent)


def test_they_go_with_the_patient(profiles, store):
    store.delete_patient("P1")
    assert [store.database.rows(f"SELECT * FROM {table}") for table in ("calibrations", "earlier_profiles")] == [
        [],
        [],
    ]
