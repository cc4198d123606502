"""Whole drives by impaired arms, through the real decoder."""

from dataclasses import replace

import pytest
from cases import PARETIC, impaired
from rewards import MODES
from takes import Person, recording

from clinic.measures.overview import Overview
from clinic.measures.progress import Judgement
from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.records.purposes import Purpose
from clinic.reports.patient_charts import repetitions_a_minute
from clinic.store import Store
from devices.simulator.forearm import Forearm, Rig
from devices.simulator.recorded import RecordedArm
from game.rules.drivers import make_driver
from game.rules.selectivity import FIRST_LIMIT
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from game.session.planning import left_off, make_profile
from hmi.arm.timing import USUAL
from hmi.modes import Adapt
from hmi.movements import Movement
from hmi.signal import Origin

LIFT = Purpose.EXTENSION.prescribe(Prescription(duration_s=60), Side.LEFT)


def forearm(options, sitting=1):
    return Forearm(3, Rig.parse(f"sim,rate=200,channels=8,goniometer=no,{options}"), sitting)


def drive(profile, prescription, arm, kind="willing", store=None, **plan):
    plan = Plan(profile, prescription, Adapt.ROAD, 1, patient_id=store and store.ensure_patient("P1").id, **plan)
    return Lockstep(plan, arm, store, autopilot=make_driver(kind, prescription.movements, 1)).run()


@pytest.fixture
def store():
    with Store() as opened:
        yield opened


def test_a_drive_measures_the_arm_and_the_next_one_waits_for_it(store):
    quick, slow = forearm("late=0"), forearm("late=1.5,release=3")
    profile = make_profile(quick.calibration(), LIFT)
    result = drive(profile, LIFT, slow, store=store)
    measured = store.summary(result.session.id).arm[Movement.EXTENSION]
    assert (measured.start_s, measured.release_s) == pytest.approx((2.0, 2.7), abs=0.4)  # with the driver's reaction
    timing = store.profiles.current("P1", Origin.SIMULATOR).timing
    assert profile.timing == USUAL and timing.start_s > 2.2 and timing.release_s > 3
    assert (result.earned, result.repetitions) == (store.summary(result.session.id).earned, result.calls)


def test_a_recovered_arm_makes_more_repetitions():
    arms = [forearm(options) for options in ("course=stable", "late=0")]
    impaired_arm, recovered = (drive(make_profile(arm.calibration(), LIFT), LIFT, arm).repetitions for arm in arms)
    assert recovered > 1.5 * impaired_arm > 0


def test_the_rate_of_repetitions_leaves_out_the_warm_up(store):
    arm = forearm("late=0")
    result = drive(make_profile(arm.calibration(), LIFT), LIFT, arm, store=store, warm_up=True)
    summary = store.summary(result.session.id)
    assert summary.warm_up_s == 13 and result.repetitions > 3
    assert repetitions_a_minute(result.session, summary) == pytest.approx(result.repetitions * 60 / 47)


def test_the_decoder_learns_flexors_that_join_in_but_the_yardstick_does_not(store):
    prescription = Purpose.SELECTIVITY.prescribe(Prescription(duration_s=80), Side.LEFT)
    joined, separate = (
        drive(make_profile(arm.calibration(), prescription), prescription, arm, store=store)
        for arm in (forearm("flexors=1.2"), forearm("flexors=0"))
    )
    assert joined.repetitions == joined.calls and joined.stars == 0 and joined.earned == 5 * joined.repetitions > 20
    assert separate.stars >= 0.8 * separate.repetitions > 4
    assert left_off(store, "P1", Origin.SIMULATOR)[1] == separate.limit < FIRST_LIMIT <= joined.limit
    store.notes.set_voided(separate.session.id, True)
    assert left_off(store, "P1", Origin.SIMULATOR) == (joined.difficulty, joined.limit)


@pytest.mark.parametrize(("kind", "tense"), [("willing", False), ("still", False), ("flexion", True)])
def test_one_muscle_play_notices_a_flexor_held_under_the_other_electrodes(store, kind, tense):
    prescription, arm = Purpose.ONE_MUSCLE.prescribe(LIFT, Side.LEFT), forearm("course=stable")
    result = drive(make_profile(arm.calibration(), prescription), prescription, arm, kind, store)
    summary = store.summary(result.session.id)
    assert (summary.unreleased > 1, summary.rests > 0, result.earned > 0) == (tense, tense, kind == "willing")


def test_two_good_sessions_then_two_stuck_in_flexion(store):
    prescription, history = replace(LIFT, duration_s=180, rest_s=1), []
    profile = make_profile(forearm("late=0").calibration(), prescription)
    for day, kind in enumerate(["willing", "willing", "flexion", "flexion"]):
        session = drive(profile, prescription, forearm("late=0", day), kind, store).session
        started = session.started.replace(month=1, day=day + 1)
        history.append((replace(session, origin=Origin.DEVICE, started=started), store.summary(session.id)))
    overview = Overview.of(history, [], prescription, started.date())
    assert [each.verdict for each in overview.movements] == [Judgement.WORSE] * 2
    assert [warning.partition(":")[0] for warning in overview.warnings[:2]] == ["Failure to relax", "Extension is lost"]


@pytest.mark.parametrize("mode", MODES)
def test_on_real_emg_a_stuck_or_still_arm_earns_at_most_a_fifth_and_a_paretic_one_meets_its_calls(real_data, mode):
    path, prescription = real_data / "armband" / "p02.npz", replace(MODES[mode], duration_s=70, rest_s=1)
    profile, played = make_profile(recording(path, 1, range(2)), prescription), recording(path, 1, range(2, 6))
    willing, *others = (
        drive(profile, prescription, RecordedArm(played), kind).earned for kind in ("willing", "still", "flexion")
    )
    assert max(others) <= willing / 5 and willing >= 50
    taught, slow = (impaired(Person(path), reps, PARETIC).recording() for reps in (range(2), range(2, 6)))
    result = drive(make_profile(taught, prescription), prescription, RecordedArm(slow))
    assert result.repetitions >= 0.8 * result.calls > 2
