"""Cutting a labelled recording into trials."""

from bisect import bisect
from dataclasses import dataclass

from hmi.movements import UNLABELLED, Movement
from hmi.signal import Codes, runs

LAG_S = 1.0  # the muscle follows a cue by up to this long
BASELINE_S = 3.0
RELAXED_S = 4.0
SHORTEST_REST_S, SHORTEST_ATTEMPT_S, LONGEST_ATTEMPT_S = 1.0, 1.0, 8.0


@dataclass(frozen=True)
class Trial:
    """Where one attempt and the rests around it lie in a recording."""

    code: int  # of the movement attempted; rest for a relaxed trial
    baseline: slice  # the rest that sets the threshold
    attempt: slice
    after: slice | None = None  # the settled part of the next rest, if there is one
    release: slice | None = None  # the start of that rest, if it follows at once


def attempts(labels: Codes, rate_hz: float) -> list[Trial]:
    """Every stretch of a movement, each with the latest rest before it, or else the first after it."""
    stretches = runs(labels)
    rests = [span for span in stretches if _is_rest(labels, span, SHORTEST_REST_S * rate_hz)]
    baselines = [_settled(span, rate_hz) for span in rests]
    starts = [span.start for span in rests]
    trials = []
    for span in stretches if rests else ():
        code = int(labels[span.start])
        if code in (Movement.REST.code, UNLABELLED) or span.stop - span.start < SHORTEST_ATTEMPT_S * rate_hz:
            continue
        start = span.start
        if start and labels[start - 1] not in (Movement.REST.code, UNLABELLED):
            start += _lag(span, rate_hz)  # the movement before it is still going on
        attempt = slice(start, min(span.stop, start + round(LONGEST_ATTEMPT_S * rate_hz)))
        following = bisect(starts, span.start)
        after = baselines[following] if 0 < following < len(rests) else None
        release = None
        if following < len(rests) and starts[following] == attempt.stop:
            release = slice(attempt.stop, min(rests[following].stop, attempt.stop + round(2 * LAG_S * rate_hz)))
        trials.append(Trial(code, baselines[max(0, following - 1)], attempt, after, release))
    return trials


def relaxed(labels: Codes, rate_hz: float) -> list[Trial]:
    """Trials in which nothing was attempted, from rests long enough to hold a baseline and a stand-in attempt."""
    lag, baseline, length = (round(seconds * rate_hz) for seconds in (LAG_S, BASELINE_S, BASELINE_S + RELAXED_S))
    return [
        Trial(Movement.REST.code, slice(start, start + baseline), slice(start + baseline, start + length))
        for span in runs(labels)
        if labels[span.start] == Movement.REST.code
        for start in range(span.start + lag, span.stop - length + 1, length)
    ]


def _is_rest(labels: Codes, span: slice, shortest: float) -> bool:
    return labels[span.start] == Movement.REST.code and span.stop - span.start >= shortest


def _lag(span: slice, rate_hz: float) -> int:
    return min(round(LAG_S * rate_hz), (span.stop - span.start) // 2)


def _settled(rest: slice, rate_hz: float) -> slice:
    return slice(max(rest.start + _lag(rest, rate_hz), rest.stop - round(BASELINE_S * rate_hz)), rest.stop)
