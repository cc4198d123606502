"""Live traces and small trend lines."""

from collections.abc import Sequence

import numpy as np

from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Colour
from hmi.signal import Floats

TRACE_COLUMNS = 180


def trace(canvas: Canvas, box: Box, signal: Floats, reach: float, colour: Colour) -> None:
    """A signal as the band between its extremes, which loses no spike. `reach` is the value at the box's edge."""
    columns = min(TRACE_COLUMNS, len(signal) // 2)
    if columns < 2:
        return
    bins = np.nan_to_num(signal[len(signal) % columns :]).reshape(columns, -1)
    heights = np.clip(np.stack([bins.max(axis=1), bins.min(axis=1)]) / (reach or 1), -1, 1)
    top, bottom = box.centre[1] - heights * box.height / 2 + [[-0.5], [0.5]]
    xs = np.linspace(box.x, box.right, columns).tolist()
    upper, lower = list(zip(xs, top.tolist(), strict=True)), list(zip(xs, bottom.tolist(), strict=True))
    canvas.polygon(upper + lower[::-1], colour)


def trend(canvas: Canvas, box: Box, values: Sequence[float], colour: Colour) -> None:
    """Values in order above a line at zero, with a dot on the latest."""
    low, high = min(0, *values), max(0, *values)
    inside = box.inset(5)

    def height(value: float) -> float:
        return inside.bottom - (value - low) / (high - low or 1) * inside.height

    canvas.lines([(box.x, height(0)), (box.right, height(0))], canvas.palette.line, 1)
    xs = np.linspace(inside.right, inside.x, len(values))[::-1].tolist()
    points = [(x, height(value)) for x, value in zip(xs, values, strict=True)]
    canvas.lines(points, colour, 2)
    for point in points:
        canvas.circle(point, 2, colour)
    canvas.circle(points[-1], 4.5, canvas.palette.accent)
