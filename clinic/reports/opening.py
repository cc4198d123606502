"""The four plain sentences that open a session's report. They give figures and leave the judgement to the reader."""

from clinic.measures.metrics import Reference
from clinic.measures.summary import Summary
from clinic.records.sessions import Session, SessionState
from clinic.words import count, duration, listed, percent
from hmi.decision import Change
from hmi.effort.fatigue import band_limited
from hmi.signal import Origin

NOTABLE_FAULT_S = 5.0
_DRIVERS = {Origin.DEVICE: "The patient", Origin.SIMULATOR: "A simulated arm", Origin.FILE: "A replayed recording"}
_ENDINGS = {SessionState.INTERRUPTED: " before the session was interrupted", SessionState.RUNNING: " so far"}


def session_opening(session: Session, summary: Summary, rate_hz: float) -> list[str]:
    driver = "A guest" if session.real and session.patient is None else _DRIVERS[session.origin]
    ending = _ENDINGS.get(session.state, "")
    if session.ended_early and not ending:
        ending = f" and ended early, with {duration(session.prescribed_s)} prescribed"
    drove = "drove at home" if session.at_home else "drove"
    drive = (
        f"{driver} {drove} for {duration(session.seconds)}{ending}, scoring {session.score:,}"
        f" with {count(session.collisions, 'collision') if session.collisions else 'no collisions'}."
    )
    calls = count(sum(each.asked for each in summary.work), "call")
    work = f"Of {calls} for a movement, {summary.repetitions or 'none'} ended in a hold and a release."
    if not any(each.asked for each in summary.work):
        work = "No movement was asked for, so there are no repetitions."
    if summary.unreleased:
        work += f" The arm did not let go {count(summary.unreleased, 'time')}."
    return [drive, work, _accuracy(summary), _attention(summary, rate_hz)]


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
