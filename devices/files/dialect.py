"""How a text file separates its cells and spells its numbers."""

import csv
import math
import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from devices.files.names import folded

SEPARATORS = ("\t", ";", "|", ",", " ")  # the earlier wins a tie, since a comma may be a decimal mark
MONITOR_ARROW = " -> "  # Arduino's Serial Monitor puts it after the time of day

COMMENT = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/A|#*[,;\t])|%|//|```)")  # but not a spreadsheet's #N/A or #DIV/0!
NO_VALUE = re.compile(r"|-|na|n/a|null|none|#.*")
NUMBER = re.compile(
    r"[\[(]?(?:(?P<key>[a-z][\w .]*)[:=]\s*)?"  # Arduino's Serial Plotter names each value
    r"(?P<digits>[-+]?[.,]?\d(?:[\d.,]*\d)?\.?(?:e[-+]?\d+)?)(?P<minus>-?)"
    r"\s*(?:[mun]?[sv]|deg|°)?[\]);]?"
)
GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?"),
}
STAMP = re.compile(r"(?:(\d{4}-\d\d-\d\d)[t ]|[\d./]{8,10} )?(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,]\d+)?)(?:z|[-+][\d:]+)?")


@dataclass(frozen=True)
class Dialect:
    separator: str  # a space stands for any run of white space
    thousands: str = ""  # the mark that groups digits, if one does

    def split(self, line: str) -> list[str]:
        line = line.replace(MONITOR_ARROW, self.separator)
        if self.separator == " ":
            line = " ".join(re.sub(r"(?<=[^\W\d]:) +(?=[-\d])", "", line).split())
        if '"' in line:
            return next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        return line.split(self.separator)

    def number(self, cell: str) -> float | None:
        """A cell's value: NaN if it says that it has none, and None if it is text."""
        if not self.thousands or self.thousands not in cell:
            try:
                return float(cell.replace(",", "."))
            except ValueError:
                pass
        cell = folded(cell).replace("\N{MINUS SIGN}", "-")
        if NO_VALUE.fullmatch(cell):
            return math.nan
        if stamp := STAMP.fullmatch(cell):
            return _stamp_s(*stamp.groups())
        spelled = NUMBER.fullmatch(re.sub(r"(?<=\d)[ '](?=\d{3}\b)", "", cell))
        if not spelled:
            return None
        digits = spelled["digits"]
        for mark, grouped in GROUPED.items():
            if (mark == self.thousands or ("," in digits and "." in digits)) and grouped.fullmatch(digits):
                digits = digits.replace(mark, "")
        negated = spelled["minus"] or (cell.startswith("(") and cell.endswith(")"))  # as accountants write it
        try:
            return float(digits.replace(",", ".")) * (-1 if negated else 1)
        except ValueError:
            return None

    def count_numbers(self, cells: list[str]) -> int:
        return sum(value is not None and not math.isnan(value) for value in map(self.number, cells))


def is_blank(line: str) -> bool:
    return not line.strip(' \t,;|"\x1a\N{NO-BREAK SPACE}')


def detect_dialect(lines: list[str]) -> Dialect:
    """The dialect in which these rows of data hold the most numbers."""
    some = lines[:: len(lines) // 30 + 1]
    dialects = [Dialect(separator) for separator in SEPARATORS]
    dialect = max(dialects, key=lambda tried: sum(tried.count_numbers(tried.split(line)) for line in some))
    if dialect.separator == "," and _lone_decimals(lines):
        dialect = Dialect(";")
    cells = [cell.strip() for line in lines for cell in dialect.split(line)]
    return replace(dialect, thousands=_thousands([cell for cell in cells if NUMBER.fullmatch(cell)]))


def _lone_decimals(lines: list[str]) -> bool:
    """Whether "1,5" is one number rather than two: no whole number is written -0 or 05."""
    return all(re.fullmatch(r"\s*-?\d+(,\d+([eE][-+]?\d+)?)?\s*", line) for line in lines) and any(
        re.search(r"-0,|,0\d", line) for line in lines
    )


def _thousands(numbers: list[str]) -> str:
    """A mark groups digits if it never does anything else, and the other numbers agree."""

    def groups(mark: str) -> bool:
        return all(GROUPED[mark].fullmatch(number) for number in numbers if mark in number)

    commas, points = (any(mark in number for number in numbers) for mark in ",.")
    hundreds = any(re.fullmatch(r"-?\d{3}", number) for number in numbers)
    if commas and groups(",") and (points or hundreds):
        return ","
    return "." if commas and points and groups(".") else ""


def _stamp_s(date: str | None, hours: str | None, minutes: str, seconds: str) -> float | None:
    try:
        midnight_s = datetime.fromisoformat(date).replace(tzinfo=UTC).timestamp() if date else 0.0
    except ValueError:
        return None
    return midnight_s + 3600 * int(hours or 0) + 60 * int(minutes) + float(seconds.replace(",", "."))
