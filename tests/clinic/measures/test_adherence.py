from datetime import timedelta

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


def test_a_session_counts_even_if_the_clock_has_since_been_put_back(store):
    for day in (0, 8):
        drive(store, "P1", day=day)
    assert on_day(store, 3).done == 2
