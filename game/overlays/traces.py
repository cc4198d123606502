"""Live traces, on one scale for all channels so that a busy muscle looks busy.

They are painted as arrays, and only when they have moved on: sixteen polygons would take most of a frame.
"""

import math

import numpy as np
import pygame

from game.overlays.steady import glide
from game.session.recent import TRACE_S, Recent
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Colour

COLUMNS = 120
RESTING_SHARE = 1 / 8  # of the height, at most, for an arm that has not yet moved
FORGET_S = 30.0


class Traces:
    """Draws each channel's last few seconds."""

    def __init__(self, recent: Recent) -> None:
        self._recent = recent
        self._per_column = max(1, int(TRACE_S * recent.info.rate_hz) // (COLUMNS + 1))
        self._newest_column = 0
        self._reach = 0.0
        self._resting = math.inf  # the smallest swing so far: a long hold leaves no rest in view
        self._bands = np.full((recent.info.channels, 2, COLUMNS), np.nan, np.float32)  # top and bottom, 0 to 1
        self._coverage = np.zeros((0, 0, 0), np.uint8)  # channels x pixels across x pixels down

    def update(self) -> None:
        # Columns begin at fixed samples, or the shape would shimmer as it scrolled.
        column, spare = divmod(self._recent.samples, self._per_column)
        if column == self._newest_column:
            return
        self._newest_column = column
        raw = self._recent.traces()
        end = len(raw) - spare
        columns = np.ascontiguousarray(raw[end - COLUMNS * self._per_column : end].T, np.float32)
        columns = columns.reshape(len(self._bands), COLUMNS, -1)
        extremes = np.stack([columns.max(axis=2), columns.min(axis=2)], axis=1)
        known = np.isfinite(extremes).all(axis=(0, 1))
        if known.any():
            extremes -= extremes[:, :, known].mean(axis=(1, 2), keepdims=True)
            swings = np.abs(extremes[:, :, known]).max(axis=1)
            # The middle channel sets the scale, so that one faulty electrode cannot flatten the rest.
            loud, quiet = np.sort([swings.max(axis=1), swings.min(axis=1)])[:, len(swings) // 2].tolist()
            if quiet > 0:
                self._resting = min(self._resting, quiet)
            wanted = max(1.3 * loud, min(self._resting, quiet) / RESTING_SHARE)
            self._reach = max(wanted, glide(self._reach, wanted, TRACE_S / COLUMNS, FORGET_S))
        self._bands = np.clip(0.5 - 0.5 * extremes / (self._reach or 1.0), 0, 1)
        self._coverage = self._coverage[:, :0]

    def draw(self, canvas: Canvas, box: Box, channel: int, colour: Colour) -> None:
        """Every channel's box must be the same size."""
        size = max(1, int(box.width * canvas.scale)), max(2, int(box.height * canvas.scale))
        if self._coverage.shape[1:] != size:
            self._paint(*size, line_px=1.3 * canvas.scale)
        picture = pygame.Surface(size, pygame.SRCALPHA)
        picture.fill(colour)
        pygame.surfarray.pixels_alpha(picture)[:] = self._coverage[channel]
        canvas.picture(picture, box)

    def _paint(self, width: int, height: int, line_px: float) -> None:
        """The share of each pixel that lies between a column's extremes. Where there was no signal, there is none."""
        starts = np.arange(width) * COLUMNS // width
        top = np.minimum.reduceat(self._bands[:, 0], starts, axis=1) * (height - line_px)
        bottom = np.maximum.reduceat(self._bands[:, 1], starts, axis=1) * (height - line_px) + line_px
        rows = np.arange(height, dtype=np.float32)
        inside = np.minimum(rows + 1, bottom[..., None]) - np.maximum(rows, top[..., None])
        self._coverage = (255 * np.fmax(inside, 0)).astype(np.uint8)
