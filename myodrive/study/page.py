"""A study's findings as one self-contained page."""

from base64 import b64encode
from io import BytesIO

import numpy as np
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from assets import FOLDER
from clinic.words import duration
from hmi.modes import Adapt
from myodrive.study.findings import MEASURES, STEADY, TESTED, TRANSIENT, Findings
from myodrive.study.trial import RealForearm

# Marks as well as colours, for a page printed in grey.
_LOOKS = {
    Adapt.OFF: ("#5f6b76", "o"),
    Adapt.SUPERVISED: ("#0072b2", "s"),
    Adapt.UNSUPERVISED: ("#c25400", "^"),
    Adapt.ROAD: ("#00805e", "D"),
}


def render(findings: Findings) -> str:
    templates = Environment(loader=FileSystemLoader(FOLDER / "study"), autoescape=True, undefined=StrictUndefined)
    return templates.get_template("study.html").render(
        findings=findings,
        trial=findings.trials[0],
        drive_time=duration(findings.trials[0].seconds),
        real=isinstance(findings.trials[0].arm, RealForearm),
        measures=MEASURES,
        tested=TESTED,
        off=Adapt.OFF,
        by_mode=_embedded(_by_mode(findings)),
        over_time=_embedded(_over_time(findings)),
    )


def _by_mode(findings: Findings) -> Figure:
    figure = Figure(figsize=(9, 5.8), layout="constrained")
    for axes, measure in zip(figure.subplots(2, 2, gridspec_kw={"hspace": 0.1}).flat, TESTED, strict=True):
        for place, mode in enumerate(findings.modes):
            values, (colour, marker) = findings.values(measure, mode), _LOOKS[mode]
            line = {"color": colour}
            axes.boxplot(
                [values],
                positions=[place],
                widths=0.5,
                showfliers=False,
                showcaps=False,
                boxprops=line,
                whiskerprops=line,
                medianprops=line | {"linewidth": 2},
            )
            spread = np.linspace(-0.15, 0.15, len(values) + 2)[1:-1]
            axes.plot(place + spread, values, marker, color=colour, markersize=4, alpha=0.7, clip_on=False)
        axes.set_xticks(range(len(findings.modes)), findings.modes)
        _dress(axes, measure.title, percent=measure in (STEADY, TRANSIENT))
    return figure


def _over_time(findings: Findings) -> Figure:
    figure = Figure(figsize=(9, 3.3), layout="constrained")
    errors, learned = figure.subplots(1, 2)
    minutes = np.array(findings.period_ends_s) / 60
    for mode in findings.modes:
        colour, marker = _LOOKS[mode]
        rates = np.array(findings.over_time("steady_error_over_time", mode), float)
        counts = np.array(findings.over_time("samples_learned_over_time", mode), float).cumsum()
        errors.plot(minutes - minutes[0] / 2, rates, marker=marker, color=colour, markersize=4, label=mode)
        learned.plot(minutes, counts, marker=marker, color=colour, markersize=4)
    for axes, title in ((errors, STEADY.title), (learned, "Samples learned so far")):
        axes.set(xlabel="Minutes", xlim=(0, minutes[-1] * 1.02))
        _dress(axes, title, percent=axes is errors)
    figure.legend(loc="outside lower center", ncols=len(findings.modes), frameon=False)
    return figure


def _dress(axes: Axes, title: str, *, percent: bool) -> None:
    axes.set_title(title, loc="left", fontsize=11, fontweight="bold")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#e3e7ea")
    if axes.dataLim.ymin >= 0:
        axes.set_ylim(0, 1.1 * axes.dataLim.ymax or 1)
    if percent:
        axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")


def _embedded(figure: Figure) -> str:
    svg = BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None})
    return f"data:image/svg+xml;base64,{b64encode(svg.getvalue()).decode()}"
