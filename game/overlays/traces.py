"""Live traces, on one scale for all channels so that a busy muscle looks busy."""

import numpy as np

from game.overlays.steady import glide
from game.session.recent import Recent
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.charts import trace
from game.ui.theme import Colour

COLUMNS = 100
RESTING_SHARE = 1 / 8  # of the height, at most, for an arm that has not yet moved
FORGET_S = 30.0


class Traces:
    def __init__(self, recent: Recent) -> None:
        self._recent = recent
        self._signal = np.zeros((recent.info.channels, 0))
        self._reach = 0.0

    def update(self, elapsed_s: float) -> None:
        raw = self._recent.traces().T
        # Columns begin at fixed samples, or the shape would shimmer as it scrolled.
        per_column = raw.shape[1] // (COLUMNS + 1)
        end = raw.shape[1] - self._recent.samples % per_column
        columns = np.ascontiguousarray(raw[:, end - COLUMNS * per_column : end]).reshape(len(raw), COLUMNS, -1)
        extremes = np.stack([columns.min(axis=2), columns.max(axis=2)], axis=2)
        known = np.isfinite(extremes).all(axis=(0, 2))
        if not known.any():
            return
        extremes -= np.median(extremes[:, known].mean(axis=2), axis=1)[:, None, None]
        swings = np.abs(extremes[:, known]).max(axis=2)
        # The median channel sets the scale, so that one faulty electrode cannot flatten the rest.
        wanted = max(1.5 * np.median(swings.max(axis=1)), np.median(swings.min(axis=1)) / RESTING_SHARE)
        self._reach = max(wanted, glide(self._reach, wanted, elapsed_s, FORGET_S))
        self._signal = extremes

    def draw(self, canvas: Canvas, box: Box, channel: int, colour: Colour) -> None:
        trace(canvas, box, self._signal[channel].ravel(), self._reach, colour)
