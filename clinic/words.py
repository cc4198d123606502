"""Figures as people read them."""

import unicodedata
from collections.abc import Sequence
from datetime import date, datetime

NOTHING = "\N{EN DASH}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: float | None) -> str:
    if share is None:
        return NOTHING
    near_an_end = 0 < share < 0.0995 or 0.995 <= share < 0.9995  # which must not read as none or all
    return f"{share:.1%}" if near_an_end else f"{share:.0%}"


def number(value: float | None, digits: int = 1, unit: str = "") -> str:
    return NOTHING if value is None else f"{value:z,.{digits}f} {unit}".rstrip()


def clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


def duration(seconds: float) -> str:
    if seconds < 9.95:
        return f"{round(seconds, 1):g} s"
    minutes, spare_s = divmod(round(seconds), 60)
    amounts = ((minutes, "min"), (spare_s, "s")) if minutes < 60 else ((minutes // 60, "h"), (minutes % 60, "min"))
    return " ".join(f"{amount} {unit}" for amount, unit in amounts if amount)


def day(moment: date) -> str:
    return f"{moment.day} {moment:%B %Y}"


def moment(when: datetime) -> str:
    return f"{when.day} {when:%b %Y, %H:%M}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def columns(rows: Sequence[Sequence[object]]) -> list[str]:
    """A table for a terminal, with no markup that a patient's ID could set off."""
    cells = [[(text := str(cell), _width(text)) for cell in row] for row in rows]
    widths = [max(width for _, width in column) + 2 for column in zip(*cells, strict=True)]
    return [
        "".join(text + " " * (room - width) for (text, width), room in zip(row, widths, strict=True)).rstrip()
        for row in cells
    ]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") - bool(unicodedata.combining(each)) for each in text)
