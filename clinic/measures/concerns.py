"""What a therapist should look at first."""

from collections.abc import Iterator, Sequence
from datetime import date

from clinic.measures.days import History, by_day, counted, misdated, visits
from clinic.measures.progress import MISSING, Progress, is_lost, shares_made, shows_in_signal
from clinic.measures.summary import Summary
from clinic.records.sessions import NOTABLE_PAIN, SLACK_S, WORST_PAIN, Session
from clinic.words import count, day

LATELY = 3  # days with a session
TENSE_TIMES = 3  # in a day,
TENSE_SHARE = 0.25  # and as a share of its calls
ABSENT_DAYS = 10
FAULTY_SHARE = 0.25  # of a session


def concerns(history: History, movements: Sequence[Progress], today: date) -> list[str]:
    """The gravest first. `history` is the patient's whole."""
    kept = counted(history, today)
    found = []
    if kept:
        days = list(by_day(kept).values())
        found = [
            *_pain([entry for entries in days[-LATELY:] for entry in entries]),
            *_tension(days[-1]),
            *(words for each in movements for words in _loss(kept, each)),
            *_unmeasured_selectivity(*kept[-1]),
            *_attendance(kept, today),
            *electrode_trouble(kept[-1][0].seconds, kept[-1][1]),
        ]
    if wrong := sum(session.counts and misdated(session.started.date(), today) for session, _ in history):
        found.append(
            f"Left out for a date that cannot be right: {count(wrong, 'session')}. Check the computer's clock."
        )
    return found


def electrode_trouble(seconds: float, summary: Summary) -> Iterator[str]:
    for each in summary.troubles:
        if each.excluded_s > FAULTY_SHARE * max(seconds, 60):
            yield f"Electrode {each.channel + 1} was left out for much of the latest session ({each.fault.words})."


def _pain(lately: History) -> Iterator[str]:
    worst = max((session for session, _ in reversed(lately)), key=lambda session: session.pain or 0)
    if (worst.pain or 0) >= NOTABLE_PAIN:
        yield f"Pain: {worst.pain} of {WORST_PAIN} on {day(worst.started)}."


def _tension(latest: History) -> Iterator[str]:
    times = sum(summary.unreleased for _, summary in latest)
    calls = sum(work.asked for _, summary in latest for work in summary.work)
    if times >= max(TENSE_TIMES, TENSE_SHARE * calls):
        yield f"Failure to relax: the arm did not let go {count(times, 'time')} on {day(latest[-1][0].started)}."


def _loss(history: History, found: Progress) -> Iterator[str]:
    shares = shares_made(history, found.movement)
    if not shares or shares[-1] > MISSING:
        return
    missing = next((days for days, share in enumerate(reversed(shares)) if share > MISSING), len(shares))
    when = "the latest day" if missing == 1 else f"the latest {missing} days"
    lost = any(is_lost(history, found.movement, days) for days in range(1, missing + 1))
    name = found.movement.capitalize()
    if shows_in_signal(found.latest):
        yield f"{name} earned almost nothing on {when}, though the muscles answered. Recalibrate."
    else:
        yield f"{name} {'is lost' if lost else 'is not being made'}: almost no call was held and released on {when}."


def _unmeasured_selectivity(session: Session, summary: Summary) -> Iterator[str]:
    measured = any(each.coactivation is not None for each in (summary.arm or {}).values())
    if summary.prescription.selective and summary.repetitions and not (measured or summary.stars):
        yield f"No star could be earned on {day(session.started)}: the warm-up did not show the opposing movement."


def _attendance(history: History, today: date) -> Iterator[str]:
    latest = visits(history)[-LATELY:]
    short = sum(sum(each.seconds for each, _ in visit) < visit[0][0].prescribed_s - SLACK_S for visit in latest)
    if short > 1:
        yield f"{short} of the latest {len(latest)} sessions ended early."
    if (absent := (today - history[-1][0].started.date()).days) >= ABSENT_DAYS:
        yield f"There has been no session for {absent} days."
