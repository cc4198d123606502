"""Summaries, events and reaching tests as CSV that is safe to open in a spreadsheet."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from clinic.disk.kinds import Kind
from clinic.disk.outputs import written
from clinic.measures.arm import MEASURES
from clinic.measures.summary import Summary
from clinic.records.reach import ReachTest
from clinic.records.sessions import Session
from clinic.store.log import Log
from hmi.movements import MOVEMENTS, Movement

Figure = Callable[[Session, Summary], object]


def _work(movement: Movement, figure: str) -> Figure:
    return lambda _, m: getattr(m.work_at(movement), figure, None)


def _arm(movement: Movement, figure: str) -> Figure:
    return lambda _, m: getattr((m.arm or {}).get(movement), figure, None)


SESSION_COLUMNS: Mapping[str, Figure] = {
    "session": lambda s, _: s.id,
    "patient": lambda s, _: s.patient,
    "started": lambda s, _: s.started.isoformat(),
    "origin": lambda s, _: s.origin,
    "state": lambda s, _: s.state,
    "seconds": lambda s, _: s.seconds,
    "prescribed_s": lambda _, m: m.prescription.duration_s,
    "score": lambda s, _: s.score,
    "collisions": lambda s, _: s.collisions,
    "rating": lambda s, _: s.rating,
    "repetitions": lambda _, m: m.repetitions,
    "held_s": lambda _, m: m.held_s,
    "longest_hold_s": lambda _, m: m.longest_hold_s,
    **{f"{move}_{figure}": _work(move, figure) for move in MOVEMENTS[1:] for figure in ("repetitions", "held_s")},
    "effort": lambda _, m: m.effort,
    "in_band": lambda _, m: m.in_band,
    "fatigue": lambda _, m: m.fatigue,
    "rests": lambda _, m: m.rests,
    "difficulty": lambda _, m: m.difficulty,
    "success": lambda _, m: m.success,
    "reference": lambda _, m: m.errors and m.errors.reference,
    "steady_error": lambda _, m: m.errors and m.errors.steady,
    "transient_error": lambda _, m: m.errors and m.errors.transient,
    "rejections": lambda _, m: m.rejections,
    "rejected_s": lambda _, m: m.rejected_s,
    "gap_s": lambda _, m: m.gap_s,
    "faulty_channels": lambda _, m: " ".join(str(trouble.channel + 1) for trouble in m.troubles),
    "adapt": lambda _, m: m.adapt,
    "adaptations": lambda _, m: sum(count for _, count in m.changes),
    "samples_learned": lambda _, m: m.samples_learned,
    "ended_early": lambda s, _: int(s.ended_early),
    "voided": lambda s, _: int(s.voided),
    "pain": lambda s, _: s.pain,
    "earned": lambda _, m: m.earned,
    "stars": lambda _, m: m.stars,
    "unreleased": lambda _, m: m.unreleased,
    "coactivation_limit": lambda _, m: m.limit,
    **{f"{move}_asked": _work(move, "asked") for move in MOVEMENTS[1:]},
    **{f"{move}_{measure.key}": _arm(move, measure.key) for move in MOVEMENTS[1:] for measure in MEASURES},
    "calibration": lambda _, m: m.calibration,
    "note": lambda s, _: s.note,
    "at_home": lambda s, _: int(s.at_home),
    "mix": lambda _, m: m.prescription.mix,
}
REACH_COLUMNS: Mapping[str, Callable[[ReachTest], object]] = {
    "taken": lambda test: test.taken.isoformat(),
    "origin": lambda test: test.origin,
    "protocol": lambda test: test.result.protocol,
    "movements": lambda test: " ".join(test.result.movements),
    "targets": lambda test: test.result.targets,
    "completion_rate": lambda test: test.result.completion_rate,
    "time_s": lambda test: test.result.time_s,
    "path_efficiency": lambda test: test.result.path_efficiency,
    "throughput_bps": lambda test: test.result.throughput_bps,
}
ANSWER_COLUMNS = ("time_s", "movement", "held_s", "released", "points", "coactivation", "coactivation_limit")
EVENT_COLUMNS = ("time_s", "event", "detail")


def write(path: Path, kind: Kind, columns: Iterable[str], rows: Iterable[Sequence[object]]) -> None:
    # Without the byte order mark, Excel misreads any script but Latin.
    with written(path, kind) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.writer(file)
        table.writerow(columns)
        table.writerows(map(_cell, row) for row in rows)


def session_row(session: Session, summary: Summary) -> list[object]:
    return [figure(session, summary) for figure in SESSION_COLUMNS.values()]


def reach_row(test: ReachTest) -> list[object]:
    return [figure(test) for figure in REACH_COLUMNS.values()]


def event_rows(log: Log) -> Iterator[tuple[object, ...]]:
    rows = [(sample, str(event), "") for sample, event in log.events]
    rows += [(each.sample, str(each.change), each.detail) for each in log.adaptations]
    for sample, event, detail in sorted(rows, key=lambda row: row[0]):
        yield sample / log.setup.info.rate_hz, event, detail


def answer_rows(log: Log) -> Iterator[tuple[object, ...]]:
    for sample, each in log.answers:
        time_s = sample / log.setup.info.rate_hz
        yield time_s, each.movement, each.held_s, int(each.released), each.points, each.coactivation, each.limit


def _cell(value: object) -> object:
    match value:
        case float():
            return round(value, 4)
        case str() if value.lstrip().startswith(("=", "+", "-", "@")):
            return f"'{value}"  # a spreadsheet would run it as a formula
    return value
