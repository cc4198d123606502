"""How long the warm-up takes, and whom it asks again."""

import signal
from dataclasses import replace

import pytest

from clinic.endings import ending_as_on_ctrl_c
from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.simulator.forearm import Forearm, Rig
from game.rules.autopilot import Autopilot
from game.rules.world import Phase
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.calibration import calibrate
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Movement

RIG = Rig(8, 200, goniometer=False)


class Muddled(Autopilot):
    """Makes one movement for another, up to a time."""

    def __init__(self, instead, until_s):
        super().__init__(MOVEMENTS, 1)
        self.instead, self.until_s = instead, until_s

    def intent(self, call, time_s):
        return super().intent(self.instead.get(call, call) if time_s < self.until_s else call, time_s)


@pytest.fixture(scope="module")
def plan():
    """For a patient who has driven before."""
    first = Plan(calibrate(Forearm(1, RIG).calibration()), Prescription(duration_s=40), Adapt.ROAD, seed=1)
    driven = Lockstep(first, Forearm(1, RIG), autopilot=Muddled({}, 0)).run()
    return replace(first, profile=driven.profile, warm_up=True)


def set_off(plan, driver, store=None):
    drive = Lockstep(plan, Forearm(1, replace(RIG, shift_deg=30), sitting=2), store, autopilot=driver)
    while drive.world.phase is Phase.WARM_UP:
        drive.step()
    return drive


def test_a_patient_who_is_used_to_it_is_driving_in_16_s(plan):
    drive = set_off(plan, Muddled({}, 0))
    assert (drive.asked_again, drive.world.time_s) == ((), pytest.approx(16, abs=0.05))


@pytest.mark.parametrize("instead", [Movement.REST, Movement.FLEXION])
def test_a_movement_that_was_missed_or_muddled_is_asked_for_again_and_then_known(plan, instead):
    with Store() as store:
        drive = set_off(plan, Muddled({Movement.ABDUCTION: instead}, until_s=16), store)
        assert Movement.ABDUCTION in drive.asked_again and Movement.ADDUCTION not in drive.asked_again
        assert Movement.ABDUCTION not in drive._unclear
        seconds = drive.world.time_s
        assert seconds == pytest.approx(17 + 4 * len(drive.asked_again), abs=0.05)
        assert store.summary(drive.run().session.id).warm_up_s == pytest.approx(seconds, abs=0.1)


def test_a_patient_who_cannot_move_is_asked_once_more_and_gets_to_the_road(plan):
    drive = set_off(plan, Muddled(dict.fromkeys(MOVEMENTS, Movement.REST), until_s=99))
    assert set(drive.asked_again) >= set(MOVEMENTS[1:]) and drive.world.phase is Phase.DRIVING
    assert set(drive.finish().profile.recent.labels[len(plan.profile.recent) :]) <= {0}


def test_before_a_reach_test_the_second_try_is_seen_through(plan):
    drive = set_off(replace(plan, warm_up_only=True), Muddled({Movement.ABDUCTION: Movement.REST}, until_s=16))
    assert drive.world.time_s > 20 and drive.run().warmed_up


@pytest.mark.parametrize("changes", [{"adapt": Adapt.OFF}, {"adapt": Adapt.UNSUPERVISED}, {"plain": True}])
def test_nobody_is_asked_again_where_it_would_teach_nothing_or_spoil_a_study(plan, changes):
    assert set_off(replace(plan, **changes), Muddled({Movement.ABDUCTION: Movement.REST}, 99)).asked_again == ()


def test_a_signal_that_comes_while_a_drive_is_being_saved_waits_for_that(plan, monkeypatch):
    with Store() as store:
        conclude = store.lifecycle.conclude
        monkeypatch.setattr(store.lifecycle, "conclude", lambda *a: (signal.raise_signal(signal.SIGTERM), conclude(*a)))
        drive = set_off(replace(plan, patient_id=store.ensure_patient("P1").id), Muddled({}, 0), store)
        with pytest.raises(KeyboardInterrupt), ending_as_on_ctrl_c():
            drive.finish()
        assert len(store.profiles.current("P1", drive.origin).recent) > len(plan.profile.recent)
