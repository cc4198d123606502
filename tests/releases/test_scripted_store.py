"""A store that release 1 wrote from a script, with what real drives seldom leave: gaps, halts and faults."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

from clinic.records.patients import Patient, Side
from clinic.records.reach import ReachResult
from clinic.records.sessions import SessionEvent, SessionState
from clinic.store import Store
from hmi.decision import Adaptation, Change, Fault, Halt
from hmi.movements import Command, Movement
from hmi.signal import Origin
from tests.clinic.scripted import decision, drive
from tests.releases.promises import HERE

FINISHED, KILLED = "20260302-141500", "20260303-141500"


def tables(folder):
    with closing(sqlite3.connect(folder / "records.sqlite")) as connection:
        return {"".join(sql.split()) for (sql,) in connection.execute("SELECT sql FROM sqlite_master WHERE sql > ''")}


@pytest.fixture
def store(home):
    home.mkdir()
    with closing(sqlite3.connect(home / "records.sqlite")) as connection:
        connection.executescript((HERE / "scripted.sql").read_text(encoding="utf-8"))
    with Store() as opened:
        yield opened


def test_the_patient_is_all_there(store):
    assert store.patients() == [Patient("P1", Side.LEFT, "заметки")]
    assert store.prescription("P1").commands == {Movement.EXTENSION: Command.FORWARD}
    assert store.assessments.screening("P1", Origin.DEVICE).trials == 2
    assert store.assessments.reach_tests("P1")[0].result == ReachResult(
        0.75, 2.5, 0.8, 0.6, 1, (Movement.EXTENSION,), 8
    )
    listed = [(each.id, each.state, each.score, each.rating) for each in store.sessions("P1")]
    assert listed == [(KILLED, SessionState.INTERRUPTED, -7, None), (FINISHED, SessionState.FINISHED, -7, 4)]


@pytest.mark.parametrize("session_id", [FINISHED, KILLED])
def test_so_is_each_session(store, session_id):
    log, summary = store.log(session_id), store.summary(session_id)
    samples, decisions = log.recording().samples, list(log.decisions())
    np.testing.assert_array_equal(samples.emg, np.tile([[1.5, -2], [np.nan, 3]], (150, 1)))
    assert (samples.angles_deg[-1].tolist(), samples.labels[-1], samples.hints[-1]) == ([40, 0], 1, 2)
    assert decisions[0] == decision(10, Movement.FLEXION, faults=(Fault.NONE, Fault.HUM), excluded=(1,), fatigue=0.25)
    assert decisions[-1] == decision(300, halt=Halt.REJECTED)
    assert (log.events, log.adaptations) == (
        [(300, SessionEvent.COLLISION)],
        [Adaptation(20, 0, Change.LEARNED, 5, "a detail")],
    )
    assert (summary.errors.reference, summary.errors.steady) == ("goniometer", 1 / 24)
    assert summary.held_s == 0  # it held flexion for 1.45 s, while the road asked for extension


def test_it_becomes_the_same_as_a_new_store_and_takes_new_sessions(store, home, tmp_path):
    Store(tmp_path / "new").close()
    assert tables(home) == tables(tmp_path / "new")
    assert drive(store, "P1", day=2) == store.sessions("P1")[0]
