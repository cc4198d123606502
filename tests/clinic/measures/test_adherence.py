from datetime import timedelta

import pytest

from clinic.measures.adherence import adherence
from hmi.signal import Origin
from tests.clinic.scripted import FIRST_DAY, drive


def on_day(store, day):
    return adherence(store.history("P1"), FIRST_DAY.date() + timedelta(days=day))


def test_a_busy_week_does_not_make_up_for_a_missed_one(store):
    for day in (0, 1, 2, 3, 4, 14):
        drive(store, "P1", day=day)
    kept = on_day(store, 20)
    assert [(week.done, week.due) for week in kept.weeks] == [(5, 3), (0, 3), (1, 3)]
    assert (kept.done, kept.due) == (4, 9)


def test_only_part_of_an_unfinished_week_is_due(store):
    drive(store, "P1")
    assert [on_day(store, day).share for day in (0, 4, 6)] == [1, 1 / 2, 1 / 3]


def test_simulated_and_short_sessions_do_not_count(store):
    drive(store, "P1", Origin.SIMULATOR)
    assert on_day(store, 6).share is None
    drive(store, "P1", duration_s=600)
    assert on_day(store, 6).share == 0


def test_a_new_prescription_does_not_rewrite_the_past(store):
    drive(store, "P1", sessions_a_week=1)
    drive(store, "P1", day=7, sessions_a_week=5)
    assert [week.due for week in on_day(store, 20).weeks] == [1, 5, 5]


@pytest.mark.parametrize("misdated", [5, 4000, -9000])
def test_a_session_with_an_impossible_date_changes_nothing(store, misdated):
    drive(store, "P1")
    before = on_day(store, 3)
    drive(store, "P1", day=misdated)
    assert on_day(store, 3) == before


def test_a_visit_is_one_session_however_many_drives_it_takes(store):
    for minute in (0, 2, 30):
        drive(store, "P1", day=minute / 1440, duration_s=200)  # none is half of that alone
    assert [(week.done, week.driven_s) for week in on_day(store, 6).weeks] == [(1, 120)]
    drive(store, "P1", day=0.3)
    assert on_day(store, 6).done == 2


def test_a_voided_session_does_not_count(store):
    drive(store, "P1")
    store.notes.set_voided(drive(store, "P1", day=2).id, True)
    assert on_day(store, 6).done == 1
