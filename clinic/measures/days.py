"""A patient's sessions as days and visits."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta
from statistics import median

from clinic.measures.summary import Summary
from clinic.records.sessions import Session

Entry = tuple[Session, Summary]
History = Sequence[Entry]

EARLIEST = date(2020, 1, 1)  # a computer whose clock has lost its battery starts again from long ago
VISIT_GAP = timedelta(hours=1)


def misdated(day: date, today: date) -> bool:
    """Tomorrow is allowed, for a session from another time zone."""
    return not EARLIEST <= day <= today + timedelta(days=1)


def counted(history: Iterable[Entry], today: date) -> list[Entry]:
    """The sessions that count toward progress, oldest first."""
    kept = [entry for entry in history if entry[0].counts and not misdated(entry[0].started.date(), today)]
    return sorted(kept, key=lambda entry: entry[0].started)


def visits(history: History) -> list[list[Entry]]:
    """Drives with little time between them, as either side of a recalibration. `history` is oldest first."""
    found: list[list[Entry]] = []
    for entry in history:
        last = found[-1][-1][0] if found else None
        if last is None or entry[0].started - last.started > timedelta(seconds=last.seconds) + VISIT_GAP:
            found.append([])
        found[-1].append(entry)
    return found


def by_day(history: History) -> dict[int, list[Entry]]:
    """Keyed by `date.toordinal`."""
    days = defaultdict(list)
    for entry in history:
        days[entry[0].started.toordinal()].append(entry)
    return dict(sorted(days.items()))


def daily(history: History, figure: Callable[[Session, Summary], float | None]) -> dict[int, float]:
    """The median of a figure on each day that has it. Two drives on one wearing are not two observations."""
    values = {day: [figure(*entry) for entry in entries] for day, entries in by_day(history).items()}
    return {day: median(known) for day, each in values.items() if (known := [one for one in each if one is not None])}
