from dataclasses import astuple, replace

import numpy as np
import pytest

from devices.cues import Cue, Sitting, schedule
from devices.simulator.course import PARETIC, Course, on_day
from devices.simulator.forearm import Forearm, Rig
from devices.simulator.recorded import RecordedArm
from hmi.arm.measures import FoundHolds
from hmi.movements import Movement
from tests.hmi.slow_arm import slow_arm

BOTH = Movement.FLEXION, Movement.EXTENSION


def forearm(options):
    return Forearm(1, Rig.parse(f"sim,rate=200,channels=8,{options}"))


def sit(arm, cues, waits=False):
    sitting = Sitting(arm.info, cues, waits=waits)
    while sitting.cue:
        arm.intend(sitting.cue.movement)
        sitting.feed(arm.take(10))
    return sitting.recording()


def extension(arm):
    recording = sit(arm, schedule(BOTH, hold_s=6, rest_s=7, repetitions=4))
    return FoundHolds.in_recording(recording, recording.samples.labels).measures[Movement.EXTENSION]


def test_each_impairment_shows_in_its_own_measure():
    healthy = extension(forearm("late=0"))
    assert extension(forearm("late=1.5")).start_s - healthy.start_s == pytest.approx(1.6, abs=0.2)
    assert extension(forearm("release=4")).release_s == pytest.approx(3.3, abs=0.4) and healthy.release_s < 0.6
    assert extension(forearm("flexors=0.5")).coactivation > healthy.coactivation + 0.3
    assert extension(forearm("tone=0.2")).strength_db < healthy.strength_db - 5


@pytest.mark.parametrize(("course", "change"), list(zip(Course, (0.6, 1.0, 1.4), strict=True)))
def test_a_course_changes_the_arm_over_six_weeks_and_the_band_sits_differently_each_day(course, change):
    bodies, turns_deg = zip(*(on_day(PARETIC, course, 42, seed) for seed in range(50)), strict=True)
    assert np.median([body.release_s for body in bodies]) == pytest.approx(change * PARETIC.release_s, rel=0.06)
    assert 8 < np.std(turns_deg) < 16 and on_day(PARETIC, course, 3, 1) == on_day(PARETIC, course, 3, 1)
    assert Rig.parse(f"sim,late=2,course={course},day=3") == Rig(body=replace(PARETIC, late_s=2), course=course, day=3)


def test_a_recorded_arm_is_as_slow_as_its_recording():
    recording = slow_arm(late_s=1.6, release_s=3.3, flexors=0.5)
    recorded = FoundHolds.in_recording(recording, recording.samples.labels).measures[Movement.EXTENSION]
    assert astuple(extension(RecordedArm(recording)))[:4] == pytest.approx(astuple(recorded)[:4], abs=0.35)


@pytest.mark.parametrize(
    ("options", "hold_s", "rest_s"),
    [("late=0", 3, 2.5), ("late=1.5,release=4", 4.0, 5.1), ("late=10", 5, 2.5), ("release=60", 3, 9.5)],
)
def test_a_calibration_waits_for_the_arm_up_to_3_s_and_8_s(options, hold_s, rest_s):
    cues = [Cue(Movement.REST, 2.5), Cue(Movement.EXTENSION, 3), Cue(Movement.REST, 2.5)]
    labels = sit(forearm(options), cues, waits=True).samples.labels
    assert ((labels > 0).sum() / 200, (labels == 0).sum() / 200 - 2.5) == pytest.approx((hold_s, rest_s), abs=0.4)
