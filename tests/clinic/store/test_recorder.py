import sqlite3
import threading
import time

import numpy as np
import pytest

from clinic.records.sessions import SessionEvent, SessionState
from clinic.store import recorder
from hmi.decision import Adaptation, Change, Output
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.signal import Chunk, join
from tests.clinic.scripted import INFO, Script, Sealed, decision, drive


def until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def disk(monkeypatch):
    """`disk(pages)` sets how far SQLite lets the recorder grow the file; past that it reports a full disk."""
    connections, connect = [], sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connections.append(connect(*a, **k)) or connections[-1])
    return lambda pages: connections[-1].execute(f"PRAGMA max_page_count = {pages}").fetchall()


def test_everything_comes_back_exactly(store):
    random, script = np.random.default_rng(0), Script(store, "P1")
    emg = random.normal(size=(4, 20, 2))
    emg[1, 3], emg[1, 4, 0] = np.nan, np.inf
    codes = random.integers(-2, 5, (2, 20)).astype(np.int8)
    chunks = [Chunk(emg[0]), Chunk(emg[1], stale=True), Chunk(emg[2], emg[0], *codes), Chunk(emg[3], hints=codes[0])]
    decisions = [decision(20 * (number + 1), level=random.random()) for number in range(4)]
    turn = Adaptation(40, 3, Change.REALIGNED, 0, "the band has turned")
    for number, chunk in enumerate(chunks):
        script.recorder.add(chunk, Output([decisions[number]], [turn] * (number == 1)))
        script.recorder.add(chunk[:0], Output([], []))
        script.recorder.event(SessionEvent.COLLISION)
    script.recorder.standing(0.4, -40, 0.25)
    session = script.recorder.finish()

    log = store.log(session.id)
    for stored, fed in zip(log.chunks(), chunks, strict=True):
        np.testing.assert_equal(vars(stored), vars(fed))
    np.testing.assert_equal(vars(log.recording().samples), vars(join(chunks)))
    assert (list(log.decisions()), log.adaptations) == (decisions, [turn])
    assert log.events == [(sample, SessionEvent.COLLISION) for sample in (20, 40, 60, 80)]
    assert (log.setup.info, log.starting_profile, log.setup.seed, log.setup.preset) == (
        INFO,
        Sealed().to_bytes(),
        1,
        "default",
    )
    assert (session.state, session.seconds, session.score, session.collisions) == (SessionState.FINISHED, 0.4, -40, 4)
    assert script.recorder.finish() == session


def test_it_writes_as_play_goes_on_and_never_on_the_callers_thread(store, monkeypatch):
    script, writers, pack = Script(store), set(), recorder.blocks.pack
    monkeypatch.setattr(recorder.blocks, "pack", lambda *a: writers.add(threading.current_thread().name) or pack(*a))
    script.hold(Movement.FLEXION, 1).answer(Movement.FLEXION).recorder.standing(1, 7, 0)
    until(lambda: store.session(script.id).score == 7)
    assert (store.log(script.id).samples, store.summary(script.id).repetitions) == (200, 1)
    script.finish()
    assert writers == {"recorder"}


def test_a_disk_that_fills_and_is_then_freed_loses_nothing(store, disk):
    script = Script(store)
    disk(1)
    script.hold(Movement.FLEXION, 30)
    until(lambda: script.recorder.problem)
    assert "is full" in script.recorder.problem
    script.hold(Movement.REST, 10)
    disk(10_000)
    until(lambda: not script.recorder.problem)
    assert script.finish().state is SessionState.FINISHED
    assert [each.sample for each in store.log(script.id).decisions()] == list(range(10, 8001, 10))


def test_a_disk_that_stays_full_keeps_what_it_took(store, disk):
    earlier, script = drive(store), Script(store, day=1)
    script.answer(Movement.FLEXION, 6).hold(Movement.FLEXION, 6)
    until(lambda: store.log(script.id).samples)
    disk(1)
    with pytest.raises(InputError, match="is full"):
        script.hold(Movement.REST, 60).finish()
    assert (store.session(script.id).state, store.summary(script.id).held_s) == (SessionState.INTERRUPTED, 6)
    assert store.session(earlier.id) == earlier


def test_memory_is_bounded_while_the_disk_refuses(store, disk, monkeypatch):
    monkeypatch.setattr(recorder, "MOST_UNSAVED_BYTES", 1000)
    script = Script(store)
    disk(1)
    script.hold(Movement.REST, 60)
    until(lambda: "too long" in (script.recorder.problem or ""))
    with pytest.raises(InputError, match="too long"):
        script.finish()
