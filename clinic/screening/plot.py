"""A screening as a picture: each channel's typical attempt against its rest, with the verdict in words."""

import math
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from clinic.disk.kinds import Kind
from clinic.disk.outputs import check_output, written
from clinic.screening.result import TRACE_LEAD_S, TRACE_STEP_S, ChannelResult, Screening, Verdict
from hmi.errors import InputError

FORMATS = ("png", "svg", "pdf")
PANEL_INCHES = (2.5, 2.1)


@dataclass(frozen=True)
class Colours:
    paper: str = "#ffffff"
    ink: str = "#1d2733"
    muted: str = "#5a6675"
    good: str = "#0b7263"


ON_PAPER = Colours()

_TITLES = {
    Verdict.ENOUGH: "enough",
    Verdict.TOO_LITTLE: "too little",
    Verdict.CANNOT_TELL: "cannot tell",
    Verdict.NO_SIGNAL: "no signal",
}


def png(screening: Screening, size_px: tuple[int, int] = (1000, 420), colours: Colours = ON_PAPER) -> bytes:
    """For a window. The lettering scales with the picture."""
    width, height = size_px
    count = len(screening.channels)

    def dpi(columns: int) -> float:
        inches = _inches(count, columns)
        return min(width / inches[0], height / inches[1])

    columns = max(range(1, count + 1), key=dpi)
    figure = _figure(screening, columns, colours)
    figure.set_dpi(dpi(columns))
    figure.set_size_inches((width + 0.01) / figure.dpi, (height + 0.01) / figure.dpi)  # pixels are rounded down
    return _render(figure, "png")


def svg(screening: Screening) -> str:
    """An <svg> element, for a page."""
    text = _render(_figure(screening), "svg").decode()
    return text[text.index("<svg") :]


def save(screening: Screening, path: Path) -> None:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"Cannot tell what kind of picture {path} should be; end its name with .png, .svg or .pdf.")
    check_output(path, Kind.PLOT)
    figure = _figure(screening)
    figure.suptitle(screening.headline, color=ON_PAPER.ink, fontweight="bold", wrap=True)
    figure.set_figheight(figure.get_figheight() + 0.3)
    with written(path, Kind.PLOT) as draft:
        draft.write_bytes(_render(figure, kind))


def _render(figure: Figure, kind: str) -> bytes:
    buffer = BytesIO()
    # An SVG's usual metadata holds the date and web addresses, which a self-contained report should not.
    metadata = dict.fromkeys(("Creator", "Date", "Format", "Type")) if kind == "svg" else None
    figure.savefig(buffer, format=kind, dpi=figure.dpi, metadata=metadata)
    return buffer.getvalue()


def _inches(count: int, columns: int) -> tuple[float, float]:
    return max(columns, 2) * PANEL_INCHES[0] + 0.4, math.ceil(count / columns) * PANEL_INCHES[1] + 0.3


def _figure(screening: Screening, columns: int = 4, colours: Colours = ON_PAPER) -> Figure:
    count = len(screening.channels)
    columns = min(columns, count)
    figure = Figure(_inches(count, columns), dpi=150, layout="constrained", facecolor=colours.paper)
    for place, result in enumerate(screening.channels, start=1):
        _panel(figure.add_subplot(math.ceil(count / columns), columns, place), result, colours)
    if screening.best:
        figure.supxlabel("Seconds from the cue to try", color=colours.muted, fontsize=10)
        figure.supylabel("Activity (rest = 1)", color=colours.muted, fontsize=10)
    return figure


def _panel(axes: Axes, result: ChannelResult, colours: Colours) -> None:
    colour = colours.good if result.verdict is Verdict.ENOUGH else colours.muted
    title = f"Channel {result.channel + 1}: {_TITLES[result.verdict]}"
    axes.set_title(title, loc="left", color=colour, fontsize=11, fontweight="bold", pad=17)
    axes.set_facecolor(colours.paper)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(colours.muted)
    axes.tick_params(colors=colours.muted, labelsize=9)
    if not result.trace:
        reason = "Check the electrode" if result.verdict is Verdict.NO_SIGNAL else "Too few usable trials"
        axes.text(0.5, 0.5, reason, color=colours.muted, ha="center", va="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
        return
    score = "uneven" if result.verdict is Verdict.CANNOT_TELL else f"PDSR {result.pdsr:.2f}"
    detail = f"{(result.movement or 'attempts').capitalize()}, {score}"
    axes.annotate(detail, (0, 1), (0, 5), "axes fraction", "offset points", color=colours.ink, fontsize=9)
    time_s = (np.arange(len(result.trace)) + 0.5) * TRACE_STEP_S - TRACE_LEAD_S
    axes.axvspan(0, time_s[-1], color=colour, alpha=0.1, linewidth=0)
    axes.axhline(1, color=colours.muted, linewidth=0.8, linestyle="--")
    axes.plot(time_s, result.trace, color=colour, linewidth=2)
    axes.set(xlim=(-TRACE_LEAD_S, time_s[-1]), ylim=(0, max(2, 1.1 * max(result.trace))))
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
