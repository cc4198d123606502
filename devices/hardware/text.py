"""Lines of numbers, as Arduino sketches print them for the serial plotter."""

import re
from collections import Counter

import numpy as np

from hmi.signal import Floats

LONGEST_LINE = 1024

_LINE_END = re.compile(rb"[\r\n]")
_LABEL = re.compile(r"(?<![\d.])([A-Za-z_][^:=,;|\t]{0,40})[:=]")
_FIELD = re.compile(r"[^,;|\s]+")
_MARKED_FIELD = re.compile(r"[^,;|\t]+")
_REMARK = re.compile(r"[#A-Za-z][ -~\t]*")


def columns_in(heard: bytes) -> int | None:
    """How many numbers a line holds, if these bytes are mostly such lines."""
    lines = [line for line in _LINE_END.split(heard)[1:-1] if line]
    widths = Counter(len(numbers) for line in lines if (numbers := _numbers(line.decode("latin-1"))))
    if not widths:
        return None
    columns, count = widths.most_common(1)[0]
    printable = sum(32 <= byte < 127 or byte in b"\t\r\n" for byte in heard)
    return columns if count >= max(3, 0.6 * len(lines)) and printable > 0.8 * len(heard) else None


def _numbers(line: str) -> list[float] | None:
    if ":" in line or "=" in line:
        line = _LABEL.sub(" ", line)
    try:
        return [float(field) for field in _FIELD.findall(line)]
    except ValueError:
        return None


class TextParser:
    """Turns lines of text into rows of samples."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.names: tuple[str, ...] = ()  # from labels or a header line, once either has been seen
        self._tail = b""
        self._begun = False

    def feed(self, data: bytes) -> Floats:
        """Samples x columns, with a row of NaN for each torn line. Headers and remarks are no samples."""
        *lines, tail = _LINE_END.split(self._tail + data)
        self._tail = tail[: LONGEST_LINE + 1]
        if lines and not self._begun:
            # The first line may have lost its start, and what is left of a number still parses. A header is safe.
            self._row(lines.pop(0))
            self._begun = True
        rows = np.array([row for line in lines if (row := self._row(line))], float).reshape(-1, self.columns)
        rows[np.isinf(rows)] = np.nan
        return rows

    def _row(self, raw: bytes) -> list[float] | None:
        line = raw.decode("latin-1").strip()
        if not line:
            return None
        numbers = _numbers(line) if len(raw) <= LONGEST_LINE else []
        if numbers and len(numbers) == self.columns:
            if not self.names and self._begun:
                self._name(_LABEL.findall(line))
            return numbers
        if numbers is None and _REMARK.fullmatch(line):
            for fields in (_FIELD, _MARKED_FIELD):  # names may hold spaces where something else separates them
                self._name(fields.findall(line.lstrip("#")))
            return None
        return [np.nan] * self.columns

    def _name(self, names: list[str]) -> None:
        names = [name.strip() for name in names]
        if len(names) == self.columns and all(name[:1].isalpha() for name in names):
            self.names = tuple(names)
