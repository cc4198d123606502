from dataclasses import replace

import pytest

from clinic.measures.summary import FaultyChannel, Work
from clinic.records.sessions import SessionEvent
from clinic.store.formats import SUMMARY
from clinic.store.summarise import summarise
from hmi.decision import Adaptation, Change, Fault, Halt
from hmi.movements import MOVEMENTS
from tests.clinic.scripted import Script

REST, FLEXION, EXTENSION, ABDUCTION, _ = MOVEMENTS


def summary_of(store, script):
    return store.summary(script.finish().id)


def test_only_a_call_that_was_held_and_released_is_a_repetition(store):
    script = Script(store).hold(FLEXION, 3, hint=FLEXION, level=0.8).hold(FLEXION, 30, hint=EXTENSION)
    script.answer(FLEXION, 2.2).answer(FLEXION, 1.5, points=5).answer(FLEXION, 9, False, 0).answer(
        EXTENSION, 0, True, 0
    )
    summary = summary_of(store, script)
    assert summary.work[:2] == (Work(FLEXION, 3, 3, 2, 3.7, 2.2, 0.8), Work(EXTENSION, 1, 0, 0, 0, 0, None))
    assert (summary.earned, summary.stars) == (15, 1)


def test_a_release_1_session_is_counted_by_the_same_rule_from_its_calls(store):
    script = Script(store).hold(FLEXION, 1, hint=FLEXION).hold(REST, 0.2, hint=FLEXION).hold(FLEXION, 1, hint=FLEXION)
    script.hold(ABDUCTION, 2, hint=EXTENSION).hold(FLEXION, 0.5, hint=FLEXION).hold(REST, 1, hint=REST)
    script.hold(FLEXION, 3, hint=FLEXION).hold(FLEXION, 9, hint=REST)
    log = store.log(script.finish().id)
    log.setup = replace(log.setup, rewarded=False)
    summary = summarise(log)
    assert [(work.asked, work.held, work.repetitions) for work in summary.work[:3]] == [(3, 2, 1), (1, 0, 0), (0, 0, 0)]
    assert (summary.held_s, summary.unreleased, summary.earned) == (2.2, 1, None)


def test_effort_is_measured_while_moving(store):
    script = Script(store).hold(FLEXION, 3, level=0.8).hold(REST, 9, level=0.0).hold(EXTENSION, 1, level=2.0)
    summary = summary_of(store, script)
    assert (summary.effort, summary.in_band) == (0.8, 0.75)


def test_pauses_and_rests_count_toward_nothing(store):
    script = Script(store).hold(FLEXION, 2, hint=FLEXION)
    for event in (SessionEvent.PAUSE, SessionEvent.REST):
        script.recorder.event(event)
        script.hold(EXTENSION, 2, hint=REST).hold(REST, 1, halt=Halt.REJECTED)
    script.recorder.event(SessionEvent.RESUME)
    script.hold(FLEXION, 2, hint=FLEXION).recorder.event(SessionEvent.PAUSE)
    summary = summary_of(store, script.hold(EXTENSION, 2, hint=REST))
    assert (summary.rests, summary.rejections) == (1, 0)
    assert (summary.errors.reference, summary.errors.steady) == ("road", 0)


def test_guards_fatigue_and_adaptation_are_tallied(store):
    script = Script(store).hold(REST, 1, halt=Halt.REJECTED).hold(REST, 1).hold(REST, 0.5, halt=Halt.REJECTED)
    script.hold(REST, 1, faults=(Fault.NONE, Fault.TAP)).hold(REST, 3, faults=(Fault.NONE, Fault.FLAT), excluded=(1,))
    script.hold(REST, 2, halt=Halt.GAP).hold(FLEXION, 2, fatigue=0.2, tired=True).hold(FLEXION, 4, fatigue=0.0)
    lessons = [Adaptation(9, 0, Change.LEARNED, 7), Adaptation(19, 1, Change.LEARNED, 5)]
    summary = summary_of(store, script.hold(REST, 1, adaptations=[*lessons, Adaptation(29, 2, Change.REVERTED, 0)]))
    assert (summary.rejections, summary.rejected_s, summary.gap_s) == (2, 1.5, 2)
    assert summary.troubles == (FaultyChannel(1, Fault.FLAT, 4, 3),)
    assert (summary.fatigue, summary.tired_s) == (0.2, 2)
    assert (summary.count(Change.LEARNED), summary.count(Change.REVERTED), summary.samples_learned) == (2, 1, 12)
    assert summary.errors is None


def test_difficulty_is_averaged_over_the_time_driven(store):
    script = Script(store)
    script.hold(REST, 30).recorder.standing(30, 0, 0.2)
    for event in (SessionEvent.SUCCESS, SessionEvent.SUCCESS, SessionEvent.SUCCESS, SessionEvent.MISS):
        script.recorder.event(event)
    summary = store.summary(script.hold(REST, 10).finish(difficulty=0.6).id)
    assert (summary.difficulty, summary.success) == (pytest.approx(0.3), 0.75)


def test_a_session_with_no_samples_has_a_summary(store):
    summary = summary_of(store, Script(store))
    assert (summary.repetitions, summary.effort, summary.errors, summary.difficulty) == (0, None, None, None)


def test_it_survives_json(store):
    script = Script(store).hold(FLEXION, 3, cue=FLEXION, faults=(Fault.HUM, Fault.NONE))
    summary = summarise(store.log(script.hold(REST, 1, adaptations=[Adaptation(9, 0, Change.LOST, 0)]).finish().id))
    assert SUMMARY.decode(SUMMARY.encode(summary)) == summary


def test_a_flicker_shows_no_effort_and_a_rising_frequency_no_fatigue(store):
    summary = summary_of(store, Script(store).hold(FLEXION, 0.2, fatigue=-0.1))
    assert (summary.work[0].effort, summary.fatigue) == (None, 0)


def test_an_electrode_is_listed_whether_it_was_only_at_fault_or_only_left_out(store):
    summary = summary_of(store, Script(store).hold(REST, 2, faults=(Fault.TAP, Fault.NONE), excluded=(1,)))
    assert summary.troubles == (FaultyChannel(0, Fault.TAP, 2, 0), FaultyChannel(1, Fault.NONE, 0, 2))
