"""Small trend lines."""

from collections.abc import Sequence

import numpy as np

from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Colour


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
