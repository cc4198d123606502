"""Summaries, events and reaching tests as CSV that is safe to open in a spreadsheet."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from clinic.files import written
from clinic.log import Log
from clinic.reach import ReachTest
from clinic.sessions import Session
from clinic.summary import Summary
from hmi.movements import MOVEMENTS

SESSION_COLUMNS = (
    *("session", "patient", "started", "origin", "state", "seconds", "prescribed_s", "score", "collisions", "rating"),
    *("repetitions", "held_s", "longest_hold_s"),
    *(f"{movement}_{figure}" for movement in MOVEMENTS[1:] for figure in ("repetitions", "held_s")),
    *("effort", "in_band", "fatigue", "rests", "difficulty", "success"),
    *("reference", "steady_error", "transient_error", "rejections", "rejected_s", "gap_s", "faulty_channels"),
    *("adapt", "adaptations", "samples_learned"),
)
REACH_COLUMNS = (
    *("taken", "origin", "protocol", "movements", "targets"),
    *("completion_rate", "time_s", "path_efficiency", "throughput_bps"),
)
EVENT_COLUMNS = ("time_s", "event", "detail")


def write(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    # Without the byte order mark, Excel misreads any script but Latin.
    with written(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.writer(file)
        table.writerow(columns)
        table.writerows(map(_cell, row) for row in rows)


def session_row(session: Session, summary: Summary) -> tuple[object, ...]:
    work = {each.movement: (each.repetitions, each.held_s) for each in summary.work}
    errors = summary.errors
    return (
        *(session.id, session.patient, session.started.isoformat(), session.origin, session.state, session.seconds),
        *(summary.prescription.duration_s, session.score, session.collisions, session.rating),
        *(summary.repetitions, summary.held_s, summary.longest_hold_s),
        *(figure for movement in MOVEMENTS[1:] for figure in work.get(movement, (None, None))),
        *(summary.effort, summary.in_band, summary.fatigue, summary.rests, summary.difficulty, summary.success),
        *((errors.reference, errors.steady, errors.transient) if errors else (None, None, None)),
        *(summary.rejections, summary.rejected_s, summary.gap_s),
        " ".join(str(trouble.channel + 1) for trouble in summary.troubles),
        *(summary.adapt, sum(count for _, count in summary.changes), summary.samples_learned),
    )


def reach_row(test: ReachTest) -> tuple[object, ...]:
    result = test.result
    return (
        *(test.taken.isoformat(), test.origin, result.protocol, " ".join(result.movements), result.targets),
        *(result.completion_rate, result.time_s, result.path_efficiency, result.throughput_bps),
    )


def event_rows(log: Log) -> Iterator[tuple[object, ...]]:
    rows = [(sample, str(event), "") for sample, event in log.events]
    rows += [(each.sample, str(each.change), each.detail) for each in log.adaptations]
    for sample, event, detail in sorted(rows, key=lambda row: row[0]):
        yield sample / log.setup.info.rate_hz, event, detail


def _cell(value: object) -> object:
    match value:
        case float():
            return round(value, 4)
        case str() if value.lstrip().startswith(("=", "+", "-", "@")):
            return f"'{value}"  # a spreadsheet would run it as a formula
    return value
