"""The report of one session."""

from datetime import date

import numpy as np
from numpy.typing import NDArray

from clinic.measures.arm import MEASURES, remarks
from clinic.measures.spells import spells
from clinic.records.sessions import Session, SessionEvent
from clinic.reports.charts import Chart, Ink, Key, Plot
from clinic.reports.opening import session_opening
from clinic.reports.page import render
from clinic.store import Store
from clinic.store.blocks import HALTS
from clinic.store.log import Log, SessionCourse
from hmi.decision import Change, Halt
from hmi.effort.fatigue import band_limited
from hmi.movements import Movement

POINTS = 60  # in a line over the whole session
ERROR_POINTS = 10  # an error rate needs many decisions behind it
MOST_NOTES = 12

_HALT_LANES = {Halt.REJECTED: "Not recognised", Halt.GAP: "Signal missing", Halt.SENSORS: "Too few electrodes"}
_CHANGE_LANES = {
    Change.LEARNED: "Learned",
    Change.REALIGNED: "Realigned",
    Change.REVERTED: "Undid an update",
    Change.CHANNELS: "Changed electrodes",
    Change.LOST: "Lost the pattern",
    Change.FOUND: "Found it again",
}


def session_page(store: Store, session: Session, today: date) -> str:
    log, summary = store.log(session.id), store.summary(session.id)
    plots = _Plots(log, log.course())
    notable = [each for each in log.adaptations if each.change is not Change.LEARNED]
    return render(
        "session.html",
        today=today,
        session=session,
        summary=summary,
        setup=log.setup,
        leg=store.players.leg(session.id),
        measures=MEASURES,
        remarks=remarks(summary.arm or {}),
        calibrated_arm=profile.arm if (profile := log.profile()) else {},
        opening=session_opening(session, summary, log.setup.info.rate_hz),
        band_limited=band_limited(log.setup.info.rate_hz),
        patient_charts=[plots.effort(), plots.fatigue()],
        road_charts=[plots.score(), plots.difficulty()],
        error_chart=plots.errors(),
        timeline=plots.timeline(),
        notes=[
            (each.sample / log.setup.info.rate_hz, _CHANGE_LANES[each.change], each.detail)
            for each in notable[:MOST_NOTES]
        ],
        more_notes=len(notable[MOST_NOTES:]),
    )


class _Plots:
    """Everything that is drawn against the session's clock."""

    def __init__(self, log: Log, course: SessionCourse) -> None:
        self.log, self.course, self.rate_hz = log, course, log.setup.info.rate_hz
        self.seconds = log.samples / self.rate_hz
        self.time_s = course.decisions["sample"] / self.rate_hz
        self.standing_s = [standing.sample / self.rate_hz for standing in log.standings]

    def effort(self) -> Chart | None:
        decisions, plot = self.course.decisions, self._plot()
        moving = self.course.driving & (decisions["movement"] != Movement.REST.code)
        if not moving.any():
            return None
        plot.band(*self.log.setup.prescription.effort_band, "prescribed band")
        plot.dots(*self._medians(np.where(moving, decisions["level"], np.nan)), Key("while moving"))
        return plot.chart("Effort", "100% is the effort made at calibration.", share=True)

    def fatigue(self) -> Chart | None:
        plot = self._plot()
        plot.line(*self._medians(self.course.decisions["fatigue"].clip(min=0)), Key(""))
        caveat = "understated at this sampling rate" if band_limited(self.rate_hz) else "higher is more tired"
        return plot.chart("Fatigue", f"Fall in median frequency; {caveat}.", share=True, top=0.2)

    def score(self) -> Chart | None:
        if not self.log.standings:
            return None
        plot, scores = self._plot(), [standing.score for standing in self.log.standings]
        plot.line(self.standing_s, scores, Key("", Ink.NAVY))
        hits_s = [sample / self.rate_hz for sample, event in self.log.events if event is SessionEvent.COLLISION]
        plot.dots(hits_s, np.interp(hits_s, self.standing_s, scores), Key("collision", Ink.AMBER, "x"))
        return plot.chart(
            "Score", "Grey stretches are pauses and rests." if self.log.breaks() else "The running total."
        )

    def difficulty(self) -> Chart | None:
        if not self.log.standings:
            return None
        plot, limits = self._plot(), self.log.setup.prescription.difficulty_limits
        if limits != (0, 1):
            plot.band(*limits, "prescribed limits")
        plot.line(self.standing_s, [standing.difficulty for standing in self.log.standings], Key("", Ink.NAVY))
        return plot.chart("Difficulty", "It rises with success and falls with misses.", share=True, top=1)

    def errors(self) -> Chart | None:
        if not (marks := self.course.marks):
            return None
        edges_s = np.linspace(0, self.seconds, int(np.clip(self.seconds // 15, 2, ERROR_POINTS)) + 1)
        middles_s, rates = (edges_s[1:] + edges_s[:-1]) / 2, list(map(marks.rates, edges_s, edges_s[1:]))
        plot = self._plot()
        for key, shares in (
            (Key("steady"), np.array([each.steady for each in rates], float)),
            (Key("transient", Ink.AMBER, "^"), np.array([each.transient for each in rates], float)),
        ):
            plot.line(middles_s, shares, key)
            plot.dots(middles_s, shares, key)
        return plot.chart("Errors over the session", f"Against the {marks.reference}.", share=True)

    def timeline(self) -> Chart | None:
        decisions = self.course.decisions
        faulty = (decisions["faults"] > 0) | decisions["excluded"]
        troubles = {f"Electrode {number}": column for number, column in enumerate(faulty.T, 1)}
        troubles |= {name: decisions["halt"] == HALTS.index(halt) for halt, name in _HALT_LANES.items()}
        troubles[_HALT_LANES[Halt.REJECTED]] &= self.course.driving
        lanes = [(Key(name, Ink.AMBER), self._spans_s(active)) for name, active in troubles.items()]
        for change, name in _CHANGE_LANES.items():
            times_s = [each.sample / self.rate_hz for each in self.log.adaptations if each.change is change]
            lanes.append((Key(name), [(time_s, time_s) for time_s in times_s]))
        if not (lanes := [(key, spans) for key, spans in lanes if spans]):
            return None
        return self._plot(len(lanes)).lanes("When it happened", "Faults and refusals, then what adaptation did.", lanes)

    def _plot(self, lanes: int = 0) -> Plot:
        breaks_s = [(start / self.rate_hz, stop / self.rate_hz) for start, stop, _ in self.log.breaks()]
        return Plot.over_time(self.seconds, breaks_s, lanes)

    def _spans_s(self, active: NDArray[np.bool_]) -> list[tuple[float, float]]:
        return [(self.time_s[start], self.time_s[stop - 1]) for start, stop in spells(active, self.course.hop_s)]

    def _medians(self, values: NDArray) -> tuple[list[float], list[float]]:
        parts = [part for part in np.array_split(np.arange(len(values)), POINTS) if len(part)]
        known = [values[part][np.isfinite(values[part])] for part in parts]
        return [self.time_s[part].mean() for part in parts], [
            np.median(each) if len(each) else np.nan for each in known
        ]
