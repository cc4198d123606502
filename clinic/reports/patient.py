"""The report of a patient across days. It reads stored summaries alone, never a signal."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import cycle, groupby
from statistics import fmean, median

import numpy as np
from markupsafe import Markup

from clinic.measures.adherence import Adherence, adherence
from clinic.measures.metrics import Reference
from clinic.records.patients import Patient
from clinic.records.reach import ReachResult, ReachTest
from clinic.reports import trends
from clinic.reports.charts import Chart, Ink, Key, Plot
from clinic.reports.opening import patient_opening
from clinic.reports.page import render
from clinic.reports.trends import History, Trend
from clinic.screening import plot as screening_plot
from clinic.store import Store
from clinic.words import listed
from hmi.movements import MOVEMENTS, Movement
from hmi.signal import Origin

MOST_ROWS = 60  # of a table of sessions; the export has them all
SMOOTHED_OVER = 5  # days with a session

_LOOKS = ((Ink.TEAL, "o"), (Ink.AMBER, "^"), (Ink.NAVY, "s"), (Ink.GREY, "D"))


def patient_page(store: Store, patient: Patient, today: date) -> str:
    history = sorted(store.history(patient.id), key=lambda entry: entry[0].started)
    tests = sorted(store.reach_tests(patient.id), key=lambda test: test.taken)
    real = [(session, summary) for session, summary in history if session.real]
    others = [(session, summary) for session, summary in history if not session.real]
    real_tests = [test for test in tests if test.origin is Origin.DEVICE]
    judged = [(session, summary) for session, summary in real if session.seconds >= trends.SHORTEST_S]
    kept = adherence(real, today)
    latest = {origin: (taken, screening) for taken, origin, screening in store.screenings(patient.id)}
    screenings = {origin: (*found, Markup(screening_plot.svg(found[1]))) for origin, found in latest.items()}
    return render(
        "patient.html",
        today=today,
        patient=patient,
        prescription=store.prescription(patient.id),
        opening=patient_opening(real, judged, real_tests, kept, len(others)),
        real=real,
        others=others,
        other_tests=[test for test in tests if test.origin is not Origin.DEVICE],
        screening=screenings.pop(Origin.DEVICE, None),
        other_screenings=screenings,
        adherence=kept,
        bests=store.bests(patient.id, Origin.DEVICE),
        movements=list(_movements(judged)),
        exercise_changed=len({(summary.prescription.movements, summary.prescription.one_muscle) for _, summary in real})
        > 1,
        reach_charts=list(_reach_charts(real_tests)),
        adherence_charts=list(_adherence_charts(kept)),
        patient_charts=[_chart(trend, judged, Key("")) for trend in trends.PATIENT],
        road_charts=[_chart(trend, judged, Key("", Ink.NAVY)) for trend in trends.ROAD],
        decoder_charts=[
            *(_error_chart(trend, judged) for trend in trends.ERRORS),
            *(_bar_chart(trend, judged) for trend in trends.DECODER),
        ],
        most_rows=MOST_ROWS,
    )


def _movements(history: History) -> Iterator[tuple[Movement, int, float, list[tuple[float, float] | None]]]:
    """For each movement: all its repetitions and time, then its rate and mean hold at first and of late."""
    for movement in MOVEMENTS:
        done = [(session, work) for session, summary in history for work in summary.work if work.movement is movement]
        if done:
            rates = [work.repetitions * 60 / session.seconds for session, work in done]
            holds_s = [work.held_s / work.repetitions for _, work in done if work.repetitions]
            repetitions, held_s = sum(work.repetitions for _, work in done), sum(work.held_s for _, work in done)
            yield movement, repetitions, held_s, [trends.ends(rates), trends.ends(holds_s)]


def _chart(trend: Trend, history: History, key: Key) -> Chart | None:
    if not history:
        return None
    plot = _over_days(history)
    _draw(plot, trend, history, key)
    return plot.chart(trend.title, trend.note, share=trend.share, top=trend.top)


def _bar_chart(trend: Trend, history: History) -> Chart | None:
    if not history:
        return None
    plot, daily = _over_days(history), _daily(trend, history)
    plot.bars(list(daily), list(daily.values()), Key("", Ink.GREY), 1.0)
    return plot.chart(trend.title, trend.note, share=trend.share, top=trend.top)


def _error_chart(trend: Trend, history: History) -> Chart | None:
    """Rates against different references are not alike, so each has a line of its own."""
    if not history:
        return None
    plot = _over_days(history)
    for reference, look in zip(Reference, _LOOKS, strict=False):
        alike = [(session, each) for session, each in history if each.errors and each.errors.reference is reference]
        _draw(plot, trend, alike, Key(f"against the {reference}", *look))
    return plot.chart(trend.title, trend.note, share=True)


def _over_days(history: History) -> Plot:
    days = [session.started.date() for session, _ in history]
    return Plot.over_days(min(days), max(days))


def _daily(trend: Trend, history: History) -> dict[int, float]:
    points = [(entry[0].started.toordinal(), value) for entry in history if (value := trend.value(*entry)) is not None]
    return {day: fmean(value for _, value in alike) for day, alike in groupby(points, lambda point: point[0])}


def _draw(plot: Plot, trend: Trend, history: History, key: Key) -> None:
    """A dot for each day, and a line through the running median."""
    daily = _daily(trend, history)
    days, values = list(daily), list(daily.values())
    reach = SMOOTHED_OVER // 2 if len(days) > SMOOTHED_OVER else 0
    plot.dots(days, values, key, faint=bool(reach))
    plot.line(days, [median(values[max(0, at - reach) : at + reach + 1]) for at in range(len(days))], key)


def _reach_charts(tests: Sequence[ReachTest]) -> Iterator[Chart | None]:
    kinds: list[ReachResult] = []
    for test in reversed(tests):
        kinds += [test.result] * (not any(test.result.compares_with(kind) for kind in kinds))
    for trend in trends.REACH if tests else ():
        plot = Plot.over_days(tests[0].taken.date(), max(test.taken.date() for test in tests))
        for kind, look in zip(kinds, cycle(_LOOKS)):
            alike = [test for test in tests if test.result.compares_with(kind)]
            key = Key(f"{listed(kind.movements)} (protocol {kind.protocol})" if len(kinds) > 1 else "", *look)
            days = [test.taken.toordinal() for test in alike]
            values = np.array([trend.value(test.result) for test in alike], float)
            plot.line(days, values, key)
            plot.dots(days, values, key)
        yield plot.chart(trend.title, trend.note, share=trend.share, top=trend.share)


def _adherence_charts(kept: Adherence) -> Iterator[Chart | None]:
    if not (weeks := kept.weeks):
        return
    starts = [week.start.toordinal() for week in weeks]
    sessions, minutes = (Plot.over_weeks([week.start for week in weeks]) for _ in range(2))
    sessions.bars(starts, [week.done for week in weeks], Key("done", Ink.TEAL, "s"), 4.5)
    sessions.marks(starts, [week.due for week in weeks], Key("due", Ink.AMBER, "_"), 6)
    yield sessions.chart("Sessions a week", "One counts from half its prescribed time.", top=2)
    minutes.bars(starts, [week.driven_s / 60 for week in weeks], Key(""), 4.5)
    yield minutes.chart("Minutes a week", "Pauses and rests are left out.")
