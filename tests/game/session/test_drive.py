import sys
import threading
import time
from dataclasses import replace

import pytest

from clinic.records.prescription import Prescription
from clinic.records.sessions import SessionEvent, SessionState
from clinic.store import Store
from devices.paced import Paced
from devices.playback import Playback
from devices.simulator.forearm import Forearm
from devices.simulator.recorded import RecordedArm
from devices.stream import Stream
from game.rules.autopilot import Autopilot
from game.session.live import LiveDrive
from game.session.lockstep import Lockstep
from game.session.pauses import Cause
from game.session.plan import Plan
from game.session.planning import left_off
from game.session.reaching import LiveReach
from game.session.recent import Recent
from game.session.teaching import teach
from hmi.calibration import calibrate
from hmi.decision import Adaptation, Change, Output
from hmi.decoding.pipeline import replay
from hmi.decoding.precompile import precompile
from hmi.errors import InputError
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.profile import Profile
from hmi.settings import Settings
from hmi.signal import Origin, join
from tests.game.driving.booth import Cranked


@pytest.fixture(scope="module")
def plan():
    precompile()
    return Plan(calibrate(Forearm(1).calibration()), Prescription(duration_s=30), Adapt.ROAD, seed=1)


@pytest.fixture
def store():
    with Store() as store:
        yield store


class Cable(Paced):
    """A simulated arm behind a plug."""

    def __init__(self):
        super().__init__(Forearm(1))
        self.plugged = True

    def open(self):
        if not self.plugged:
            raise OSError("unplugged")
        return super().open()

    def read(self):
        if not self.plugged:
            raise OSError("unplugged")
        return super().read()


class Severed(Forearm):
    """Every electrode but the first goes flat for a while."""

    def __init__(self, from_s, to_s):
        super().__init__(1)
        self.flat = from_s, to_s
        self.taken = 0

    def take(self, samples):
        chunk = super().take(samples)
        self.taken += samples
        if self.flat[0] < self.taken / 1000 < self.flat[1]:
            chunk.emg[:, 1:] = 0
        return chunk


@pytest.fixture
def stream():
    with Stream(Cable()) as stream:
        yield stream


def flexing(samples):
    return replace(samples, labels=samples.labels + Movement.FLEXION.code)


def pilot():
    return Autopilot(MOVEMENTS, 1)


def frames_until(drive, done):
    deadline = time.monotonic() + 20
    while not done():
        assert time.monotonic() < deadline
        threading.Event().wait(0.01)
        drive.update(0.01)


def test_a_stored_drive_matches_its_result_and_replays_to_the_same_decisions(plan, store):
    store.ensure_patient("P1")
    result = Lockstep(replace(plan, patient_id="P1"), Forearm(1), store, autopilot=pilot()).run()
    assert result.score > 40 and result.problem is None
    session = result.session
    assert (session.score, session.collisions, session.seconds) == (result.score, result.collisions, 30)
    log = store.log(session.id)
    again = replay(log.recording(), Profile.from_bytes(log.starting_profile), Adapt.ROAD, schedule=log.adaptations)
    assert [each.movement for each in again.decisions] == [each.movement for each in log.decisions()]
    assert (
        store.profiles.current("P1", Origin.SIMULATOR).to_bytes()
        == replace(result.profile, signal=None).to_bytes()
        != replace(plan.profile, signal=None).to_bytes()
    )
    assert left_off(store, "P1", Origin.SIMULATOR)[0] == result.difficulty != plan.difficulty


def test_the_car_obeys_the_decoder_and_not_the_driver(plan):
    calibration = Forearm(1).calibration()
    resting = replace(calibration, samples=calibration.samples[:2000])
    limp = RecordedArm(replace(resting, samples=join([resting.samples, flexing(resting.samples)])))
    drive = Lockstep(replace(plan, adapt=Adapt.OFF, prescription=Prescription(duration_s=5)), limp, autopilot=pilot())
    assert drive.run().score == 0 and limp.intent is Movement.FLEXION


def test_too_few_sensors_pause_the_game_until_they_return(plan, store):
    drive, messages = Lockstep(plan, Severed(3, 9), store, autopilot=pilot()), []
    while not drive.over:
        drive.step()
        if drive.pause:
            messages.append(drive.pause.message)
            assert drive.hint is None
    result = drive.finish()
    assert any("electrodes 2 (no signal), 3 (no signal) and 4 (no signal)" in message for message in messages)
    assert result.seconds == 30 and drive.recent.samples > 34_000
    assert [event for *_, event in store.log(result.session.id).breaks()] == [SessionEvent.PAUSE]


def test_an_unattended_drive_gives_up_on_sensors_that_never_return(plan):
    result = Lockstep(plan, Severed(1, 9999), autopilot=pilot()).run()
    assert result.seconds < 5 and "electrodes 2" in result.problem


def test_a_file_ends_the_drive_and_is_never_labelled_by_the_road(plan):
    recording, hints = Forearm(1).calibration(), set()
    tape = Playback(replace(recording, samples=recording.samples[:5000]))
    blind = replace(plan, adapt=Adapt.UNSUPERVISED)
    assert Lockstep(blind, tape, watch=lambda chunk, _: hints.update(chunk.hints)).run().seconds == 5
    assert hints == {-1}


def test_one_muscle_steers_a_cruising_car():
    prescription = Prescription({Movement.EXTENSION: Command.LEFT}, one_muscle=True, duration_s=30)
    profile = teach(Forearm(1).calibration(), prescription, Settings())
    result = Lockstep(Plan(profile, prescription, Adapt.ROAD, 1), Forearm(1), autopilot=pilot()).run()
    assert profile.detector and result.successes >= 1 and result.score > 60


def test_the_road_asks_only_for_what_was_taught(plan):
    profile = plan.profile.only([Movement.REST, Movement.FLEXION])
    assert list(replace(plan, profile=profile).prescription.commands) == [Movement.FLEXION]
    with pytest.raises(InputError, match="calibrate extension"):
        replace(plan, profile=profile, prescription=Prescription({Movement.EXTENSION: Command.LEFT}))


def test_recent_keeps_the_newest_samples_and_whether_the_decoder_is_lost():
    arm = Forearm(1)
    recent, signal = Recent(arm.info), arm.take(9000)
    recent.add(signal[:4500], Output([], [Adaptation(1, 0, Change.LOST, 0)]))
    assert recent.lost
    for start in range(4500, 9000, 900):
        recent.add(signal[start : start + 900], Output([], [Adaptation(2, 1, Change.FOUND, 3)]))
    assert (recent.traces() == signal.emg[-4000:]).all()
    assert (recent.lost, recent.samples_learned) == (False, 15)


def test_unplugging_pauses_and_the_same_session_carries_on(plan, stream, store):
    interval_s = sys.getswitchinterval()
    drive = LiveDrive(plan, stream, store, autopilot=pilot())
    frames_until(drive, lambda: drive.world.score > 0)
    assert sys.getswitchinterval() < 0.001
    stream.source.plugged = False
    frames_until(drive, lambda: drive.pause and drive.doubt)
    assert (drive.pause.cause, drive.doubt) == (Cause.SIGNAL, "Waiting for the signal")
    score = drive.world.score
    stream.source.plugged = True
    frames_until(drive, lambda: drive.world.score > score)
    session = drive.finish().session
    assert store.sessions() == [session] and session.state is SessionState.FINISHED
    assert sys.getswitchinterval() == pytest.approx(interval_s)


def test_a_stall_pauses_and_does_not_fast_forward(plan, stream):
    drive = LiveDrive(plan, stream)
    drive.update(0.02)
    drive.update(5.0)
    assert (drive.pause.cause, drive.world.steps) == (Cause.STALL, 1)
    drive.resume()
    drive.update(0.02)
    assert (drive.pause, drive.world.steps) == (None, 2)
    drive.finish()


def test_a_dead_decoder_stops_the_car_and_keeps_the_session(plan, stream, store, monkeypatch):
    drive = LiveDrive(plan, stream, store, autopilot=pilot())
    frames_until(drive, lambda: drive.world.score > 0)
    monkeypatch.setattr("hmi.decoding.pipeline.Pipeline.feed", lambda *_: 1 / 0)
    frames_until(drive, lambda: drive.pause)
    result = drive.finish()
    assert "decoder stopped" in result.problem and result.session.score == result.score > 0
    assert result.session.state is SessionState.INTERRUPTED


def test_an_exception_leaves_the_session_interrupted(plan, store):
    with pytest.raises(ZeroDivisionError):
        Lockstep(plan, Forearm(1), store, watch=lambda *_: 1 / 0).run()
    assert [session.state for session in store.sessions()] == [SessionState.INTERRUPTED]


def test_a_store_that_refuses_is_told_and_play_goes_on(plan, stream, store):
    store.claim()
    with Store() as second:
        drive = LiveDrive(plan, stream, second, autopilot=pilot())
        drive.update(0.02)
        assert drive.pause.cause is Cause.STORE
        drive.resume()
        frames_until(drive, lambda: drive.world.score > 0)
        result = drive.finish()
    assert result.session is None and result.problem == drive.store_problem is not None


def test_the_autopilot_reaches_a_target_through_the_decoder(plan, stream):
    test = LiveReach(plan, stream, autopilot=pilot())
    frames_until(test, lambda: test.reach.outcomes)
    assert test.reach.outcomes[0].path_efficiency > 0.3
    assert test.finish() is None


def test_the_reach_test_does_not_adapt_so_that_it_measures_the_patient(plan):
    def learned(session):
        source.due.put(20_000)
        frames_until(session, lambda: session.recent.samples == 20_000)
        session.finish()
        return session._decoding.stop().recent

    supervised = replace(plan, adapt=Adapt.SUPERVISED)
    with Stream(source := Cranked(Forearm(1)), silence_s=600) as stream:
        assert len(learned(LiveDrive(supervised, stream))) > 0
        assert len(learned(LiveReach(supervised, stream))) == 0


def test_a_movement_left_out_for_a_day_keeps_its_calibration(plan):
    fewer = replace(plan, prescription=Prescription({Movement.ADDUCTION: Command.FORWARD}, duration_s=20))
    profile = Lockstep(fewer, Forearm(1), autopilot=pilot()).run().profile
    assert profile.movements == MOVEMENTS
    assert set(profile.recent.labels) == {Movement.REST.code, Movement.ADDUCTION.code}


def test_and_all_that_was_learned_of_it(plan):
    practised = Lockstep(plan, Forearm(1), autopilot=pilot()).run().profile
    fewer = replace(
        plan, profile=practised, prescription=Prescription({Movement.ADDUCTION: Command.FORWARD}, duration_s=20)
    )
    before, after = practised.recent, Lockstep(fewer, Forearm(1), autopilot=pilot()).run().profile.recent
    flexion = Movement.FLEXION.code
    assert after.values[after.labels == flexion].tolist() == before.values[before.labels == flexion].tolist() != []


def test_a_profile_that_does_not_know_which_channels_were_off_learns_it_from_its_first_drive(plan):
    arm = Forearm(1)
    arm.info = replace(arm.info, off=(5,))
    profile = Lockstep(replace(plan, prescription=Prescription(duration_s=1)), arm).run().profile
    profile.check(replace(arm.info, off=None), "a file")
    with pytest.raises(InputError, match="used with channel 5 switched off, but the device has channel 2 switched off"):
        Profile.from_bytes(profile.to_bytes()).check(replace(arm.info, off=(2,)), "the device")
