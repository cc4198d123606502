"""The three or four plain sentences that open a report. They give figures and leave the judgement to the reader."""

from collections.abc import Callable, Sequence

from clinic.measures.adherence import Adherence
from clinic.measures.metrics import Reference
from clinic.measures.summary import Summary
from clinic.records.reach import ReachTest
from clinic.records.sessions import Session, SessionState
from clinic.reports import trends
from clinic.reports.trends import History
from clinic.words import count, day, duration, listed, number, percent
from hmi.decision import Change
from hmi.effort.fatigue import band_limited
from hmi.signal import Origin

NOTABLE_FAULT_S = 5.0
_DRIVERS = {Origin.DEVICE: "The patient", Origin.SIMULATOR: "A simulated arm", Origin.FILE: "A replayed recording"}
_ENDINGS = {SessionState.INTERRUPTED: " before the session was interrupted", SessionState.RUNNING: " so far"}


def session_opening(session: Session, summary: Summary, rate_hz: float) -> list[str]:
    driver = "A guest" if session.real and session.patient is None else _DRIVERS[session.origin]
    ending = _ENDINGS.get(session.state, "")
    drive = (
        f"{driver} drove for {duration(session.seconds)}{ending}, scoring {session.score:,}"
        f" with {count(session.collisions, 'collision') if session.collisions else 'no collisions'}."
    )
    work = "No movement was held for long enough to count as a repetition."
    if summary.repetitions:
        work = f"That took {count(summary.repetitions, 'repetition')}, held for {duration(summary.held_s)} in all"
        work += "." if summary.in_band is None else f", {percent(summary.in_band)} of it in the effort band."
    return [drive, work, _accuracy(summary), _attention(summary, rate_hz)]


def patient_opening(
    real: History, judged: History, tests: Sequence[ReachTest], kept: Adherence, others: int
) -> list[str]:
    """`judged` are the real sessions long enough to show a trend; `others` counts those that were not real."""
    if not real:
        practice = (
            f"The record holds {count(others, 'session')} on the simulator or a recording, shown apart below."
            if others
            else "There are none on the simulator or a recording either."
        )
        start = "This patient has no sessions on a device yet, so there is no progress to show."
        return [start, practice, _reaching(tests) or "Trends will appear once they have driven with electrodes on."]
    first, last = day(real[0][0].started), day(real[-1][0].started)
    when = f"on {first}" if first == last else f"from {first} to {last}"
    dose = f"The patient drove {count(len(real), 'session')} {when}"
    dose += f", {duration(sum(session.seconds for session, _ in real))} in all"
    dose += f", and has done {kept.done} of the {kept.due} due so far." if kept.due else "."
    reaching = _reaching(tests) or "There is no target-reaching test yet, which would best show a change in control."
    arm = _changes(
        judged, (trends.MEAN_HOLD, "the mean hold", duration), (trends.IN_BAND, "effort in the band", percent)
    )
    road = _changes(
        judged,
        (trends.DIFFICULTY, "the road's difficulty", percent),
        (trends.COLLISIONS, "collisions a minute", number),
    )
    driving = [f"Between the first sessions and the latest, {arm}."] * bool(arm) + [f"Meanwhile {road}."] * bool(road)
    return [dose, reaching, *(driving or ["It is too early to show a trend in the driving."])]


def _changes(history: History, *figures: tuple[trends.Trend, str, Callable[[float], str]]) -> str:
    clauses = []
    for trend, name, shown in figures:
        if ends := trend.ends(history):
            first, last = map(shown, ends)
            clauses.append(f"{name} stayed at {first}" if first == last else f"{name} went from {first} to {last}")
    return ", and ".join(clauses)


def _reaching(tests: Sequence[ReachTest]) -> str | None:
    if not (alike := trends.comparable(tests)):
        return None
    first, last = alike[0].result, alike[-1].result
    start = "In the reaching test, which difficulty does not affect,"
    if len(alike) == 1:
        return f"{start} they reached {percent(last.completion_rate)} of the targets; a second will show any change."
    start += f" targets reached went from {percent(first.completion_rate)} to {percent(last.completion_rate)}"
    if first.throughput_bps is None or last.throughput_bps is None:
        return f"{start}."
    return f"{start} and throughput from {first.throughput_bps:.2f} to {last.throughput_bps:.2f} bits a second."


def _accuracy(summary: Summary) -> str:
    if not (errors := summary.errors):
        return "There was no goniometer, cue or call from the road to judge the decoder by, so no error rate is given."
    kinds = (errors.steady, "while holding steady"), (errors.transient, "while changing movement")
    shares = listed([f"{percent(share)} of the time {when}" for share, when in kinds if share is not None])
    if errors.reference is Reference.ROAD:  # the patient may have chosen otherwise, so neither is blamed
        return f"The decoded movement differed from the road's call {shares}."
    return f"Judged against the {errors.reference}, the decoder was wrong {shares}."


def _attention(summary: Summary, rate_hz: float) -> str:
    faulty = [str(each.channel + 1) for each in summary.troubles if each.faulty_s >= NOTABLE_FAULT_S]
    points = [f"electrode{'s' * (len(faulty) > 1)} {listed(faulty)} gave trouble"] * bool(faulty)
    points += [f"the signal was missing for {duration(summary.gap_s)}"] * (summary.gap_s >= NOTABLE_FAULT_S)
    points += ["the muscle showed signs of tiring"] * bool(summary.tired_s)
    points += ["the decoder asked for a new calibration"] * (summary.count(Change.LOST) > summary.count(Change.FOUND))
    if points:
        return f"Note that {listed(points)}."
    if summary.fatigue is None or band_limited(rate_hz):
        return "No lasting electrode fault was recorded; the signal could not show whether the muscle tired."
    return "No lasting electrode fault or sign of tiring was recorded."
