"""The charts of a patient's report. A dot is a day, and a line joins only days that can be compared."""

from collections.abc import Callable, Hashable, Mapping
from itertools import groupby

from clinic.measures.arm import COACTIVATION, MEASURES, Measure
from clinic.measures.changes import Condition, changes
from clinic.measures.days import daily
from clinic.measures.metrics import Reference
from clinic.measures.overview import Overview
from clinic.measures.progress import series
from clinic.measures.summary import Summary
from clinic.records.sessions import Session
from clinic.reports.charts import Chart, Ink, Key, Plot

Figure = Callable[[Session, Summary], float | None]

SHORTEST_S = 30.0  # a false start says nothing about a rate
_LOOKS = ((Ink.TEAL, "o"), (Ink.AMBER, "^"), (Ink.NAVY, "s"), (Ink.GREY, "D"))
_DASHES = {Condition.CALIBRATION: ":", Condition.PRESCRIPTION: "--", Condition.DEVICE: "-"}


class PatientCharts:
    """For a patient with at least one session that counts."""

    def __init__(self, overview: Overview) -> None:
        self._overview, self._history = overview, overview.history
        self._changes = changes(self._history)
        self._drives = [entry for entry in self._history if entry[0].seconds - entry[1].warm_up_s >= SHORTEST_S]

    def arm(self) -> list[Chart | None]:
        return [self._measure(measure) for measure in MEASURES]

    def training(self) -> list[Chart | None]:
        return [self._repetitions(), self._challenges(), self._adherence(), self._reach(), self._errors()]

    def _measure(self, measure: Measure) -> Chart | None:
        plot = self._plot()
        for found, look in zip(self._overview.movements, _LOOKS, strict=False):
            for values in series(self._history, found.movement, measure):
                _draw(plot, values, Key(found.movement, *look))
        return plot.chart(measure.title, measure.note, share=measure is COACTIVATION)

    def _repetitions(self) -> Chart | None:
        plot = self._plot()
        self._draw_runs(plot, repetitions_a_minute, Key(""), _exercise)
        return plot.chart("Repetitions a minute", "Asked for, held and released, after the warm-up.")

    def _challenges(self) -> Chart | None:
        plot = self._plot()
        self._draw_runs(plot, lambda _, summary: summary.success, Key("met"), _exercise)
        self._draw_runs(plot, lambda _, summary: summary.difficulty, Key("difficulty", Ink.NAVY, "s"), _exercise)
        return plot.chart("Challenges", "The road hardens to keep about 80% met.", share=True, top=1)

    def _adherence(self) -> Chart | None:
        weeks = self._overview.adherence.weeks
        plot, starts = Plot.over_weeks([week.start for week in weeks]), [week.start.toordinal() for week in weeks]
        plot.bars(starts, [week.done for week in weeks], Key("done", Ink.TEAL, "s"), 4.5)
        plot.marks(starts, [week.due for week in weeks], Key("due", Ink.AMBER, "_"), 6)
        return plot.chart("Sessions a week", "A visit counts once, from half its prescribed time.", top=2)

    def _reach(self) -> Chart | None:
        if not (tests := self._overview.reach_tests):
            return None
        plot = Plot.over_days(tests[0].taken.date(), tests[-1].taken.date())
        _draw(plot, self._overview.throughputs_bps, Key(""))
        return plot.chart("Reach test", "Bits a second, in tests like the latest.")

    def _errors(self) -> Chart | None:
        """Rates against different references are not alike, so each has a line of its own."""
        plot = self._plot()
        for reference, look in zip(Reference, _LOOKS, strict=False):

            def steady(_: Session, summary: Summary, reference: Reference = reference) -> float | None:
                return summary.errors.steady if summary.errors and summary.errors.reference is reference else None

            key = Key(f"against the {reference}", *look)
            self._draw_runs(plot, steady, key, lambda summary: (_exercise(summary), summary.calibration))
        return plot.chart("Decoder errors", "In steady holds. The decoder learns, so this is not the arm.", share=True)

    def _plot(self) -> Plot:
        plot = Plot.over_days(self._history[0][0].started.date(), self._history[-1][0].started.date())
        for condition, dashes in _DASHES.items():
            days = {each.session.started.toordinal() - 0.5 for each in self._changes if each.condition is condition}
            plot.rules(sorted(days), Key(condition, Ink.GREY, dashes))
        return plot

    def _draw_runs(self, plot: Plot, figure: Figure, key: Key, condition: Callable[[Summary], Hashable]) -> None:
        for _, run in groupby(self._drives, lambda entry: condition(entry[1])):
            _draw(plot, daily(list(run), figure), key)


def repetitions_a_minute(session: Session, summary: Summary) -> float:
    return 60 * summary.repetitions / (session.seconds - summary.warm_up_s)


def _exercise(summary: Summary) -> Hashable:
    """Release 1's road, on which nothing was earned, was another exercise too."""
    return summary.prescription.exercise, summary.earned is None


def _draw(plot: Plot, values: Mapping[int, float], key: Key) -> None:
    plot.line(list(values), list(values.values()), key, faint=True)
    plot.dots(list(values), list(values.values()), key)
