from dataclasses import replace
from itertools import cycle, islice
from threading import Event

import numpy as np
import pytest

from clinic.records.prescription import Prescription
from clinic.store.recorder import Recorder
from clinic.store.verify import verify
from devices.simulator.forearm import Forearm, Rig
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.calibration import calibrate
from hmi.decoding import decoder
from hmi.decoding.pipeline import Pipeline
from hmi.decoding.worker import Worker
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Command
from hmi.signal import Origin
from hmi.version import DECODER_VERSION

RIG = Rig(rate_hz=500, shift_deg=20)


@pytest.fixture(scope="module")
def profile():
    return calibrate(Forearm(1, RIG).calibration())


def play_live(store, profile, adapt):
    """Twenty seconds through the real worker, with the learner on its own thread, a gap and a backlog."""
    arm, prescription, sizes, fed = Forearm(1, RIG), Prescription(), np.random.default_rng(0), Event()

    def chunks():
        for number, movement in enumerate(islice(cycle(MOVEMENTS), 8)):
            arm.intend(movement)
            worker.hint = movement
            for piece in range(60):
                chunk = arm.take(int(sizes.integers(1, 42)))
                lost = number == 3 and piece < 5
                yield replace(chunk, emg=chunk.emg * (np.nan if lost else 1), stale=number == 4 and piece < 5)
            pipeline.profile()  # waits for the learner, which this pace would otherwise leave behind
        fed.set()

    recorder = Recorder(store, None, Origin.SIMULATOR, "sim", arm.info, profile, adapt, prescription, seed=1)
    coming = chunks()
    pipeline = Pipeline(profile, adapt, background=True)
    worker = Worker(pipeline, lambda _: next(coming, None), recorder.add)
    worker.start()
    finished = fed.wait(200)
    worker.stop()
    session = recorder.finish()
    assert finished and worker.failure is None
    return store.log(session.id)


@pytest.mark.parametrize("adapt", [Adapt.ROAD, Adapt.SUPERVISED])
def test_a_live_session_replays_to_the_same_decisions(store, profile, adapt):
    log = play_live(store, profile, adapt)
    assert log.adaptations
    verdict = verify(log)
    assert (verdict.same, verdict.decisions) == (True, log.samples // profile.settings.hop_samples(RIG.rate_hz))

    log.adaptations = [replace(each, sample=each.sample + 200) for each in log.adaptations]
    assert verify(log).different


@pytest.fixture
def log(store, profile):
    plan = Plan(profile, Prescription(duration_s=8), Adapt.OFF, seed=1)
    return store.log(Lockstep(plan, Forearm(1, RIG), store, autopilot=Autopilot(MOVEMENTS, 1)).run().session.id)


def test_a_constant_changed_by_a_hair_is_told_from_a_changed_command(log, monkeypatch):
    monkeypatch.setattr("hmi.decoding.decoder.SLOWEST", decoder.SLOWEST + 0.01)
    found = verify(log)
    assert (found.same, found.different_commands, found.different_states) == (False, 0, 0)
    assert found.different == found.different_figures > 100 and 0 < found.largest_difference <= 0.01
    assert found.sentences[0] == f"The command is the same in all {found.decisions} decisions."


def test_each_differing_decision_is_counted_once_by_its_gravest_change(log, monkeypatch):
    stored = list(log.decisions())
    stored[40] = replace(stored[40], command=Command.LEFT, level=9.0)
    stored[50] = replace(stored[50], tired=True, level=9.0)
    stored[60] = replace(stored[60], level=stored[60].level + 0.25)
    monkeypatch.setattr(log, "decisions", lambda: stored[:-1])
    found = verify(log)
    assert (found.different_commands, found.different_states, found.different_figures) == (2, 1, 1)
    assert (found.first_different_command_s, found.largest_difference) == (stored[40].time_s, pytest.approx(0.25))
    assert found.sentences[0].startswith("The command differs in 2 of")
    assert "processor" not in " ".join(found.sentences)


def test_it_says_when_another_decoder_made_the_session(log, monkeypatch):
    assert "ecoder" not in " ".join(verify(log).sentences)
    monkeypatch.setattr("clinic.store.verify.DECODER_VERSION", 99)
    assert f"Decoder {DECODER_VERSION} made this session and decoder 99 checked it" in verify(log).sentences[-1]


def test_a_profile_from_the_simulator_never_stands_in_for_the_patients(store, profile):
    store.ensure_patient("P1")
    store.profiles.save("P1", Origin.SIMULATOR, profile)
    assert store.profiles.current("P1", Origin.DEVICE) is None
    store.profiles.save("P1", Origin.DEVICE, profile.only(MOVEMENTS[:2]))
    store.profiles.save("P1", Origin.FILE, profile)
    assert store.profiles.current("P1", Origin.DEVICE).movements == MOVEMENTS[:2]
    assert store.profiles.current("P1", Origin.SIMULATOR).movements == MOVEMENTS
