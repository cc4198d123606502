"""The first page, from summaries whose figures are known."""

from dataclasses import replace
from datetime import timedelta

import pytest

from clinic.measures.changes import Condition, changes
from clinic.measures.overview import Overview
from clinic.measures.progress import Judgement
from clinic.measures.summary import Work
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult, ReachTest
from hmi.arm.measures import MovementMeasures
from hmi.movements import Command, Movement
from hmi.signal import Origin, SignalInfo
from tests.clinic.scripted import FIRST_DAY, drive

EXTENSION = Movement.EXTENSION
LIFT = Prescription({EXTENSION: Command.FORWARD}, duration_s=40)
STEADY = MovementMeasures(1.5, 3.0, 12.0, 0.5, holds=10, answered=10, unreleased=0, power_db=30)
SILENT = MovementMeasures(None, None, 0.0, None, holds=10, answered=0, unreleased=0, power_db=18)
OTHER_BAND = replace(LIFT, effort_band=(0.3, 0.6))


@pytest.fixture
def on(store):
    """`on(day, ...)` is a session with ten calls for extension."""
    session = drive(store, "P1", duration_s=40)
    summary = replace(store.summary(session.id), prescription=LIFT, calibration=1)

    def entry(day, measures=STEADY, repetitions=9, **changed):
        work = (Work(EXTENSION, 10, repetitions, repetitions, 20, 3, 1),)
        started = FIRST_DAY + timedelta(days=day)
        return replace(session, started=started), replace(summary, arm={EXTENSION: measures}, work=work, **changed)

    return entry


def overview(history, tests=(), days_since=0):
    return Overview.of(history, tests, LIFT, history[-1][0].started.date() + timedelta(days=days_since))


def verdict(history):
    return overview(history).movements[0].verdict


@pytest.mark.parametrize(
    ("daily", "expected"),
    [
        ({"release_s": -0.2}, Judgement.BETTER),
        ({"strength_db": 1, "power_db": 1}, Judgement.BETTER),
        ({"strength_db": 1}, Judgement.NO_CLEAR_CHANGE),  # only the rest is quieter
        ({"power_db": 1}, Judgement.NO_CLEAR_CHANGE),  # only the gain is higher
        ({"start_s": 0.1}, Judgement.WORSE),
        ({"coactivation": 0.03}, Judgement.WORSE),
        ({"release_s": -0.2, "coactivation": 0.03}, Judgement.NO_CLEAR_CHANGE),
        ({}, Judgement.NO_CLEAR_CHANGE),
    ],
)
def test_each_measure_counts_in_its_own_direction(on, daily, expected):
    def measures(day):
        return replace(STEADY, **{key: getattr(STEADY, key) + day * step for key, step in daily.items()})

    history = [on(day, measures(day)) for day in range(10)]
    assert (verdict(history), verdict(history[:5])) == (expected, Judgement.TOO_FEW)


def test_measures_that_drift_together_are_a_change_though_neither_stands_clear_alone(on):
    def history(start_s, release_s):
        wobbles = zip([0.3, -0.3, -0.3, 0.3] * 3, [0.3, -0.3] * 3 + [-0.3, 0.3] * 3, strict=True)
        return [
            on(day, replace(STEADY, start_s=1.5 + day * start_s + one, release_s=3 + day * release_s + other))
            for day, (one, other) in enumerate(wobbles)
        ]

    assert verdict(history(0.09, 0)) is verdict(history(0, 0.09)) is Judgement.NO_CLEAR_CHANGE
    assert verdict(history(0.09, 0.09)) is Judgement.WORSE


def test_many_drives_on_one_day_are_one_observation(on):
    assert verdict([on(n / 100, replace(STEADY, release_s=5 - n / 4)) for n in range(12)]) is Judgement.TOO_FEW


@pytest.mark.parametrize(
    ("better", "changed", "compared"),
    [
        ({"strength_db": 24, "power_db": 42}, {}, True),
        ({"strength_db": 24, "power_db": 42}, {"calibration": 2}, False),
        ({"coactivation": 0.1}, {"calibration": 2}, True),
        ({"coactivation": 0.1}, {"prescription": OTHER_BAND}, False),
        ({"release_s": 1}, {"prescription": OTHER_BAND}, True),
        ({"release_s": 1}, {"info": SignalInfo(1000, 2)}, False),
    ],
)
def test_nothing_is_compared_across_a_change_that_alters_its_meaning(on, better, changed, compared):
    history = [on(day) for day in range(8)] + [on(day, replace(STEADY, **better), **changed) for day in range(8, 11)]
    assert (verdict(history) is Judgement.BETTER) == compared
    marks = {"calibration": Condition.CALIBRATION, "prescription": Condition.PRESCRIPTION, "info": Condition.DEVICE}
    assert [each.condition for each in changes(history)] == [marks[name] for name in changed]


def test_a_lost_movement_is_worse_at_once_and_shows_nothing_from_an_older_day(on):
    history = [on(0), on(1), on(2, SILENT, 0), on(3, SILENT, 0)]
    found = overview(history)
    assert (found.movements[0].verdict, found.movements[0].latest) == (Judgement.WORSE, SILENT)
    assert found.warnings == ["Extension is lost: almost no call was held and released on the latest 2 days."]
    assert verdict(history[:3]) is Judgement.TOO_FEW and "is lost" in overview(history[:3]).warnings[0]


@pytest.mark.parametrize("changed", [{"prescription": replace(LIFT, one_muscle=True)}, {"info": SignalInfo(1000, 2)}])
def test_a_movement_is_not_lost_across_a_change_of_exercise_or_device(on, changed):
    found = overview([on(0, **changed), on(1, **changed), on(2, SILENT, 0), on(3, SILENT, 0)])
    assert found.movements[0].verdict is Judgement.TOO_FEW and "is not being made" in found.warnings[0]


def test_a_decoder_that_has_lost_the_arm_is_not_a_worse_arm(on):
    found = overview([on(0), on(1), on(2, repetitions=0), on(3, repetitions=0)])
    assert found.movements[0].verdict is Judgement.TOO_FEW and "Recalibrate" in found.warnings[0]


def test_a_movement_that_never_came_is_not_called_lost(on):
    assert "is not being made" in overview([on(day, SILENT, 0) for day in range(4)]).warnings[0]


def test_other_warnings(on):
    short = [(replace(session, seconds=10), summary) for session, summary in (on(0), on(1))]
    assert overview([on(0)]).warnings == []
    assert overview(short).warnings == ["2 of the latest 2 sessions ended early."]
    assert overview([on(0)], days_since=12).warnings == ["There has been no session for 12 days."]
    assert overview([on(0, unreleased=4)]).warnings[0].startswith("Failure to relax")
    blind = on(0, replace(STEADY, coactivation=None), prescription=replace(LIFT, selective=True), stars=0)
    assert overview([blind]).warnings[0].startswith("No star could be earned")
    assert "Check the computer's clock" in overview([on(900), on(0)]).warnings[0]


@pytest.mark.parametrize(
    ("throughputs", "protocols", "detail"),
    [
        ([0.47, 0.56, 0.5, 0.53], [2] * 4, "Too few for a trend"),
        ([0.47, 0.56, 0.5, 0.53] * 2, [2] * 8, "No clear change"),
        ([None, 0.2, 0.3, 0.4, 0.5, 0.6], [2] * 6, "Better, from 0.20"),
        ([None, 0.2, 0.3, 0.4, 0.5, 0.6], [1, 2, 2, 2, 2, 2], "Too few for a trend"),
    ],
)
def test_reach_tests_are_held_to_the_same_rule(on, throughputs, protocols, detail):
    tests = [
        ReachTest(FIRST_DAY + timedelta(days=day), Origin.DEVICE, ReachResult(1, 1, 1, *pair))
        for day, pair in enumerate(zip(throughputs, protocols, strict=True))
    ]
    assert overview([on(9)], tests).headlines[-1].detail == detail
