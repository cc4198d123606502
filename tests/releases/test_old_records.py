"""What release 1 stored, read from inside the program, where nothing that it held can go missing unseen."""

import io
import json
import sqlite3
from contextlib import closing
from dataclasses import asdict, replace

import numpy as np
import pytest

from clinic.store import Store
from clinic.store.formats import SUMMARY
from clinic.store.log import Log
from clinic.store.verify import verify
from devices.files import read_recording
from devices.goniometer import Axis, Goniometer
from devices.setup import DEVICE_JSON, DeviceSetup
from game.preferences import Preferences
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.movements import Movement
from hmi.profile import Profile
from hmi.settings import PAPER, Settings
from hmi.signal import Origin
from hmi.stored_json import to_fields
from hmi.version import DECODER_VERSION
from tests.hmi.arm import accuracy, arm
from tests.releases.promises import HERE, SESSION, differences

PROFILES = {
    "saved": Settings(),
    "paper": PAPER,
    "variant": replace(Settings(), vote=5, rejection_margin=None, costs=(8.0,)),
}


def stored(query):
    """Straight from the file that release 1 left, by none of the program's code."""
    with closing(sqlite3.connect(f"{(HERE / 'home/records.sqlite').as_uri()}?immutable=1", uri=True)) as connection:
        return connection.execute(query).fetchall()


def lost(text, now):
    return list(differences(json.loads(text), json.loads(json.dumps(now)), "stored"))


def arrays(profile_bytes):
    with np.load(io.BytesIO(profile_bytes)) as archive:
        return dict(archive)


def test_its_sessions_replay(old_store):
    """To the same commands, for as long as the decoder is the same. Processors differ in the last figures."""
    found = [verify(old_store.log(session.id)) for session in old_store.sessions()]
    assert [(each.decisions, each.recorded_by) for each in found] == [(131, 1), (416, 1), (120, 1), (583, 1)]
    if DECODER_VERSION == 1:
        assert {(each.different_commands, each.different_states) for each in found} == {(0, 0)}
        assert max(each.largest_difference for each in found) < 0.01
    else:
        assert sum(each.different_commands for each in found) < 0.1 * sum(each.decisions for each in found)


def test_every_value_in_its_json_is_still_there(old_store):
    sessions = (
        "SELECT id, setup, summary FROM sessions JOIN setups ON key = setups.session JOIN summaries USING (session)"
    )
    assert len(stored(sessions)) == 3
    for session_id, setup, summary in stored(sessions):
        assert lost(setup, to_fields(old_store.log(session_id).setup)) == []
        assert lost(summary, to_fields(SUMMARY.decode(summary))) == []
        # Its work counted any movement, asked for or not, so that alone is worked out again.
        assert all(" > work > " in each for each in lost(summary, to_fields(old_store.summary(session_id))))
    for patient_id, prescription in stored("SELECT id, prescription FROM patients"):
        assert lost(prescription, to_fields(old_store.prescription(patient_id))) == []
    [(patient_id, screening)] = stored("SELECT id, screening FROM screenings JOIN patients ON key = patient")
    assert lost(screening, old_store.assessments.screening(patient_id, Origin.SIMULATOR).as_data()) == []
    [(patient_id, result)] = stored("SELECT id, result FROM reach_tests JOIN patients ON key = patient")
    assert lost(result, to_fields(old_store.assessments.reach_tests(patient_id)[0].result)) == []


def test_its_sessions_get_the_measures_of_the_arm_from_their_signal_once(old_store, monkeypatch):
    longest = max(old_store.sessions(), key=lambda session: session.seconds)
    summary = old_store.summary(longest.id)
    assert summary.arm[Movement.FLEXION].strength_db > 10 and summary.earned is None
    monkeypatch.delattr(Log, "_blocks")
    assert old_store.summary(longest.id) == summary


def test_every_profile_keeps_all_that_it_held():
    in_the_store = [blob for (blob,) in stored("SELECT profile FROM profiles UNION ALL SELECT profile FROM setups")]
    files = [path.read_bytes() for path in HERE.glob("*.profile")]
    assert (len(in_the_store), len(files)) == (7, 4)
    for old in in_the_store + files:
        before = arrays(old)
        header = json.loads(str(before.pop("header")))
        profile = Profile.from_bytes(Profile.from_bytes(old, as_saved=True).to_bytes(), as_saved=True)
        after = arrays(profile.to_bytes())
        for name, values in before.items():
            np.testing.assert_array_equal(after[name], values, err_msg=name)
        assert lost(header.pop("settings"), asdict(profile.settings)) == []
        now = {
            name: to_fields(getattr(profile, name)) for name in ("info", "movements", "holds", "tuning", "placement")
        }
        now |= {"format": 1, "detector": profile.detector and profile.detector.as_data()}
        assert lost(json.dumps(header), now) == []
        assert profile.decoder == 1


@pytest.mark.parametrize("name", PROFILES)
def test_a_profile_takes_todays_preset_with_what_was_customised_and_drives(name):
    profile, played = Profile.from_bytes((HERE / f"{name}.profile").read_bytes()), read_recording(SESSION)
    assert profile.settings == PROFILES[name]
    assert accuracy(replay(played, profile, Adapt.OFF), played) > 0.8


def test_a_profile_of_the_plain_arm_still_drives():
    """It was saved from `arm(channels=4)`, after some play."""
    profile, played = Profile.from_bytes((HERE / "plain-arm.profile").read_bytes()), arm(channels=4, seed=5)
    assert accuracy(replay(played, profile), played) > 0.95


def test_its_preferences_and_devices_are_remembered():
    plain, board = (Preferences.load(HERE / name) for name in ("home/preferences.json", "board-preferences.json"))
    assert replace(plain, device="") == Preferences(large_text=True, muted=True)
    assert replace(board, device="") == Preferences(high_contrast=True, reduced_motion=True)
    assert DEVICE_JSON.decode(plain.device) == DeviceSetup("sim")
    goniometer = Goniometer(Axis(0, 512.0, -0.25, 40.0, 35.0))
    assert DEVICE_JSON.decode(board.device) == DeviceSetup(
        "serial:COM3", (2,), True, 500.0, "text", 115200, angle_columns=(5, 6), goniometer=goniometer
    )


def test_the_first_write_marks_the_store_as_too_new_for_release_1(old_home):
    with closing(sqlite3.connect(old_home / "records.sqlite", isolation_level=None)) as connection:
        connection.execute("UPDATE sessions SET state = 'finished'")  # or opening would write, to end the killed one
        with Store() as store:
            store.prescribe("007", store.prescription("007"))
        assert connection.execute("PRAGMA user_version").fetchone()[0] > 1
