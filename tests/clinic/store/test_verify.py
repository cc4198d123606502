from dataclasses import replace
from itertools import cycle, islice
from threading import Event

import numpy as np
import pytest

from clinic.records.prescription import Prescription
from clinic.store.recorder import Recorder
from clinic.store.verify import verify
from devices.simulator.forearm import Forearm, Rig
from hmi.calibration import calibrate
from hmi.decoding.pipeline import Pipeline
from hmi.decoding.worker import Worker
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS
from hmi.signal import Origin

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
    assert "decisions differ" in verify(log).sentence


def test_a_profile_from_the_simulator_never_stands_in_for_the_patients(store, profile):
    store.ensure_patient("P1")
    store.save_profile("P1", Origin.SIMULATOR, profile)
    assert store.profile("P1", Origin.DEVICE) is None
    store.save_profile("P1", Origin.DEVICE, profile.only(MOVEMENTS[:2]))
    store.save_profile("P1", Origin.FILE, profile)
    assert store.profile("P1", Origin.DEVICE).movements == MOVEMENTS[:2]
    assert store.profile("P1", Origin.SIMULATOR).movements == MOVEMENTS
