"""The first page of a patient's report, on the screen."""

from clinic.measures.overview import Headline, Overview
from clinic.measures.progress import Judgement, Progress
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.theme import Style
from game.ui.widgets import remark


def draw_overview(canvas: Canvas, box: Box, overview: Overview) -> None:
    if not overview.history and not overview.reach_tests and not overview.warnings:
        canvas.panel(box)
        advice = "Progress begins with the first drive on a real device.\nThe simulator and recordings never count."
        canvas.text(advice, box.inset(24, 8), colour=canvas.palette.muted, align="centre")
        return
    small = canvas.line_height(Style.SMALL)
    strip, box = box.cut_bottom(2 * small + canvas.line_height(Style.STRONG) + 12, 8)
    for headline, place in zip(overview.headlines, strip.columns(4, 8), strict=True):
        _draw_headline(canvas, place, headline)
    row_height = max(2 * small, min(72.0, box.height / (len(overview.movements) + 2)))
    spare_lines = int((box.height - len(overview.movements) * (row_height + 4)) / (small + 8))
    for warning in _fitted(list(overview.warnings), max(1, spare_lines)):
        line, box = box.cut_top(small, 8)
        remark(canvas, line, Icon.WARNING, warning, canvas.palette.accent, Style.SMALL, elide=True)
    rows = box.cut_top(min(box.height, len(overview.movements) * (row_height + 4)))[0].rows(len(overview.movements), 4)
    for found, row in zip(overview.movements, rows, strict=True):
        _draw_movement(canvas, row, found)


def _fitted(warnings: list[str], lines: int) -> list[str]:
    if len(warnings) <= lines:
        return warnings
    return [*warnings[: lines - 1], f"{warnings[lines - 1]} ({len(warnings) - lines} more)"]


def _draw_movement(canvas: Canvas, row: Box, found: Progress) -> None:
    palette = canvas.palette
    canvas.panel(row)
    name, verdict, reason = row.inset(14, 0).shares(1, 1.5, 4.4)
    colour = {Judgement.BETTER: palette.good, Judgement.WORSE: palette.bad}.get(found.verdict, palette.text)
    canvas.text(found.movement.capitalize(), name, Style.STRONG)
    canvas.text(found.verdict.capitalize(), verdict, Style.STRONG, colour)
    canvas.text(found.reason, reason, Style.SMALL, palette.muted, elide=True)


def _draw_headline(canvas: Canvas, box: Box, headline: Headline) -> None:
    canvas.panel(box)
    rest = canvas.paragraph(headline.title, box.inset(12, 6), Style.SMALL, canvas.palette.muted, gap=0)
    rest = canvas.paragraph(headline.value, rest, Style.STRONG, canvas.palette.teal, gap=0)
    canvas.text(headline.detail, rest, Style.SMALL, canvas.palette.muted)
