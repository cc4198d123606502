"""Small plots as inline SVG. Titles and keys are left to the page, where they wrap and can be read aloud."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np
from markupsafe import Markup
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter
from numpy.typing import ArrayLike

from clinic.words import clock

WIDTH_PT, HEIGHT_PT, TEXT_PT = 250, 100, 8
_MARGINS_PT = (30, 18, 14, 6)  # left, bottom, right, top


class Ink(StrEnum):
    """The game's navy, teal and amber, darkened to read on paper."""

    NAVY = "#152b3e"
    TEAL = "#0b7f78"
    AMBER = "#c77700"
    GREY = "#566b79"
    RULE = "#dbe4e8"
    WASH = "#e1f3f0"
    BREAK = "#eef1f3"


@dataclass(frozen=True)
class Key:
    """One entry of a legend. Shapes differ as well as colours, for a black-and-white printer."""

    label: str
    ink: Ink = Ink.TEAL
    marker: str = "o"

    @property
    def symbol(self) -> str:
        return {"o": "●", "s": "■", "^": "▲", "D": "◆", "x": "✕", "_": "━", ":": "┊", "--": "╎", "-": "│"}[self.marker]


@dataclass(frozen=True)
class Chart:
    title: str
    note: str
    svg: Markup
    keys: tuple[Key, ...]


class Plot:
    """Draw on it, then take its `chart`."""

    def __init__(self, span: tuple[float, float], *, wide: bool = False, height_pt: float = HEIGHT_PT) -> None:
        width_pt, (left, bottom, right, top) = WIDTH_PT * (2.06 if wide else 1), _MARGINS_PT
        left += 54 * wide  # for the names of lanes
        self._figure = Figure((width_pt / 72, height_pt / 72))
        box = left / width_pt, bottom / height_pt, 1 - (left + right) / width_pt, 1 - (bottom + top) / height_pt
        self.axes: Axes = self._figure.add_axes(box, xlim=span)
        self.axes.spines[["left", "right", "top"]].set_visible(False)
        self.axes.spines["bottom"].set(color=Ink.GREY, linewidth=0.6)
        self.axes.tick_params(length=0, pad=4, labelsize=TEXT_PT, labelcolor=Ink.GREY)
        self.axes.tick_params("x", pad=6)
        self.axes.grid(axis="y", color=Ink.RULE, linewidth=0.6)
        self.axes.set_axisbelow(True)
        self._keys: list[Key] = []
        self._rule_keys: list[Key] = []
        self._drawn: list[float] = []

    @classmethod
    def over_days(cls, first: date, last: date) -> "Plot":
        """Its x is `date.toordinal`."""
        start, days = first.toordinal(), (last - first).days
        spare = max(0.6, days * 0.03)
        plot = cls((start - spare, start + days + spare))
        step = days // 5 + 1 if days < 21 else 7 * (days // 35 + 1)
        plot._name_days([date.fromordinal(day) for day in range(start, start + days + 1, step)])
        return plot

    @classmethod
    def over_weeks(cls, starts: Sequence[date]) -> "Plot":
        """Its x is `date.toordinal`, with room for a bar at each week's first day."""
        spare = max(4, 14 - 2 * len(starts))
        plot = cls((starts[0].toordinal() - spare, starts[-1].toordinal() + spare))
        plot._name_days(starts[:: (len(starts) + 4) // 5])
        return plot

    @classmethod
    def over_time(cls, seconds: float, breaks_s: Sequence[tuple[float, float]], lanes: int = 0) -> "Plot":
        """Its x is seconds into a session, with pauses and rests shaded."""
        plot = cls((0, max(seconds, 1)), wide=bool(lanes), height_pt=22 + 15 * lanes if lanes else HEIGHT_PT)
        step = next((each for each in (1, 5, 10, 15, 30, 60, 120, 300, 600, 900) if seconds / each <= 6), 3600)
        ticks = range(0, int(seconds) + 1, step)
        plot.axes.set_xticks(ticks, map(clock, ticks))
        for start_s, stop_s in breaks_s:
            plot.axes.axvspan(start_s, stop_s, color=Ink.BREAK, linewidth=0, zorder=0)
        return plot

    def line(self, x: ArrayLike, y: ArrayLike, key: Key, *, faint: bool = False) -> None:
        width, alpha = (1.0, 0.45) if faint else (1.5, 1)
        self.axes.plot(x, self._noted(y, key), color=key.ink, linewidth=width, alpha=alpha, clip_on=False)

    def dots(self, x: ArrayLike, y: ArrayLike, key: Key) -> None:
        self.axes.plot(x, self._noted(y, key), key.marker, color=key.ink, ms=3.6, mew=key.marker == "x", clip_on=False)

    def rules(self, x: Sequence[float], key: Key) -> None:
        """Upright lines, whose dashes are the key's marker."""
        if x:
            for place in x:
                self.axes.axvline(place, color=key.ink, linestyle=key.marker, linewidth=0.8)
            self._rule_keys.append(key)

    def bars(self, x: Sequence[float], y: ArrayLike, key: Key, width: float) -> None:
        """As one shape: `Axes.bar` would take seconds over some years of days."""
        edges = np.add.outer(x, [-width / 2, width / 2]).ravel()
        heights = np.outer(self._noted(y, key), [1, 0]).ravel()[:-1]
        self.axes.stairs(heights, edges, fill=True, color=key.ink, linewidth=0)
        if not heights.any():  # or it would look as if the plot had failed
            self.axes.annotate("None on any day", (0.5, 0.2), xycoords="axes fraction", ha="center", size=TEXT_PT)

    def marks(self, x: Sequence[float], y: ArrayLike, key: Key, width: float) -> None:
        """A level for each bar to reach."""
        lefts, rights = np.subtract(x, width / 2), np.add(x, width / 2)
        self.axes.hlines(self._noted(y, key), lefts, rights, key.ink, linewidth=1.8, clip_on=False)

    def band(self, low: float, high: float, label: str) -> None:
        self._noted([low, high], Key(label, Ink.WASH, "s"))
        self.axes.axhspan(low, high, color=Ink.WASH, linewidth=0, zorder=0)

    def lanes(self, title: str, note: str, lanes: Sequence[tuple[Key, Sequence[tuple[float, float]]]]) -> Chart:
        """A row for each kind of thing, marked from each start to each stop."""
        thinnest = self.axes.get_xlim()[1] / 400
        for row, (key, spans) in enumerate(lanes):
            bars = [(start, max(stop - start, thinnest)) for start, stop in spans]
            self.axes.broken_barh(bars, (row - 0.28, 0.56), color=key.ink, linewidth=0)
        self.axes.set_yticks(range(len(lanes)), [key.label for key, _ in lanes])
        self.axes.set_ylim(len(lanes) - 0.4, -0.5)
        return Chart(title, note, self._svg(), ())

    def chart(self, title: str, note: str = "", *, share: bool = False, top: float = 0.0) -> Chart | None:
        """None if there was nothing to draw. The scale always takes in zero, and reaches at least `top`."""
        if not self._drawn:
            return None
        low, high = min(0, *self._drawn), max(top, *self._drawn) or (0.1 if share else 1)
        locator = MaxNLocator(4, steps=[1, 2, 2.5, 5, 10] if share and high > 0.5 else [1, 2, 5, 10], integer=high >= 2)
        ticks = locator.tick_values(low, max(high, 0.04))
        self.axes.set(yticks=ticks, ylim=(ticks[0], ticks[-1]))
        self.axes.yaxis.set_major_formatter(PercentFormatter(1, 0) if share else "{x:g}")
        return Chart(
            title, note, self._svg(), tuple(key for key in dict.fromkeys(self._keys + self._rule_keys) if key.label)
        )

    def _name_days(self, days: Sequence[date]) -> None:
        years = (days[-1] - days[0]).days > 270
        names = [f"{day:%b %Y}" if years else f"{day.day} {day:%b}" for day in days]
        self.axes.set_xticks([day.toordinal() for day in days], names)

    def _noted(self, y: ArrayLike, key: Key) -> np.ndarray:
        values = np.array(y, float)
        if np.isfinite(values).any():
            self._drawn += [np.nanmin(values), np.nanmax(values)]
            self._keys.append(key)
        return values

    def _svg(self) -> Markup:
        text = io.StringIO()
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": "myodrive"}):
            self._figure.savefig(text, format="svg", transparent=True)
        # Only what the page can use: the viewBox without a fixed size, and no IDs that the next plot would repeat.
        box, body = re.findall(r'<svg [^>]*(viewBox="[^"]*").*?</metadata>(.*)', text.getvalue(), re.DOTALL)[0]
        body = re.sub(r'(?<=<g) id="[^"]*"', "", re.sub(r"\s+", " ", body))
        return Markup(f'<svg {box} aria-hidden="true">{body}')
