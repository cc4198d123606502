"""Frames, pauses and the reach test in real time, on a stream that sends samples only when told to."""

from itertools import count
from types import SimpleNamespace

import pytest

from clinic.records.prescription import Prescription
from devices.paced import Paced
from devices.playback import Playback
from devices.simulator.forearm import Forearm
from devices.stream import Stream, StreamState
from game.rules.reach import Stage
from game.session.pauses import Cause, Pause
from game.session.plan import Plan
from game.session.reaching import LiveReach
from game.session.realtime import RealtimeDecoding, arm_of
from hmi.decoding.worker import Worker
from hmi.modes import Adapt
from tests.devices.waiting import until
from tests.game.driving.booth import Cranked, profile
from tests.game.session.test_drive import frames_until
from tests.game.session.test_pauses import FAILING


@pytest.fixture
def plan():
    return Plan(profile(4), Prescription(), Adapt.OFF, seed=1)


@pytest.fixture
def stream():
    with Stream(Cranked(Forearm(1)), silence_s=600) as stream:
        yield stream


@pytest.fixture
def decoding(plan, stream):
    decoding = RealtimeDecoding(plan, stream, lambda *_: None)
    yield decoding
    decoding.stop()


@pytest.fixture
def reach_test(plan, stream):
    test = LiveReach(plan, stream)
    yield test
    test.finish()


def test_a_slow_frame_moves_the_game_on_by_a_tenth_of_a_second_at_most(decoding):
    assert decoding.share == 0
    assert [decoding.steps(elapsed_s, watched=True) for elapsed_s in (0.01, 0.9, 0.015)] == [0, 5, 1]
    assert decoding.share == pytest.approx(0.25) and decoding.pause is None


@pytest.mark.parametrize("watched", [True, False])
def test_a_stall_pauses_only_a_game_that_somebody_is_playing_and_never_its_first_frame(decoding, watched):
    decoding.steps(5, watched=watched)
    assert decoding.pause is None
    decoding.steps(5, watched=watched)
    assert (decoding.pause is not None) == watched


def test_the_first_reason_for_a_pause_stays_on_show(decoding):
    decoding.held = Pause(Cause.STORE, "The disk is full.")
    decoding.hold()
    for _ in range(2):
        decoding.steps(5, watched=True)
    assert decoding.pause.cause is Cause.STORE


def test_samples_from_before_a_drive_began_are_not_driven_on(plan, stream):
    for samples in (700, 0):  # it comes back for the second once it has handed over the first
        stream.source.due.put(samples)
    until(stream.source.due.empty)
    test = LiveReach(plan, stream)
    stream.source.due.put(100)
    frames_until(test, lambda: test.recent.samples)
    test.finish()
    assert test.recent.samples == 100


def test_a_file_has_no_arm_for_the_keys_to_move(stream):
    assert arm_of(stream) is stream.source.tape
    assert arm_of(Stream(Paced(Playback(Forearm(1).calibration())))) is None


def test_the_reach_tests_clock_stops_for_the_player_and_for_failing_electrodes(reach_test, monkeypatch):
    reach_test.hold()
    reach_test.update(0.1)
    assert (reach_test.pause.cause, reach_test.reach.time_s) == (Cause.PLAYER, 0)
    reach_test.resume()
    monkeypatch.setattr(Worker, "fresh", lambda _: FAILING)
    for _ in range(30):
        reach_test.update(0.1)
    assert (reach_test.pause.cause, reach_test.reach.time_s) == (Cause.SENSORS, pytest.approx(1, abs=0.03))


def test_a_whole_reach_test_gives_its_result_and_stops_decoding(reach_test):
    frames = count()
    while not reach_test.over:
        reach_test.update(0.1)
        assert next(frames) < 2000
    assert reach_test.reach.stage is Stage.FINISHED and reach_test.finish().targets == 16
    assert not reach_test._decoding.worker._thread.is_alive()


def test_one_that_is_left_early_is_over_with_no_result(reach_test):
    assert reach_test.finish() is None and reach_test.over


def test_a_device_that_fails_for_good_gives_its_own_reason(decoding):
    decoding.stream = SimpleNamespace(state=StreamState.FAILED, problem="The board changed its channels.")
    assert decoding.pause == Pause(Cause.FAILURE, "The board changed its channels.")
