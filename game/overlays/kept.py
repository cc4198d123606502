"""Keeping the pixels of a card between frames. Most of what it says changes only a few times a second."""

from collections.abc import Callable
from functools import lru_cache

import pygame

from game.ui.box import Box
from game.ui.canvas import Canvas, Written
from game.ui.focus import Control


class Kept:
    """A part of the screen that is drawn once and copied until it changes."""

    def __init__(self) -> None:
        self._state: object = None
        self._picture = pygame.Surface((0, 0))
        self._alpha: int | None = None
        self._written: list[Written] = []
        self._controls: list[Control] = []

    def draw(self, canvas: Canvas, box: Box, state: object, draw: Callable[[], object], opacity: float = 1.0) -> None:
        """Call `draw` only if `state`, which must hold all that it shows, has changed."""
        area = canvas.pixels(box).clip(canvas.surface.get_rect())
        state = state, area, canvas.scale, canvas.preferences
        if state != self._state:
            self._redraw(canvas, area, draw)
            self._state, self._alpha = state, None
        # Run-length coding turns blending into copying wherever a card is opaque. It cannot also fade.
        if (alpha := round(255 * opacity)) != self._alpha:
            self._alpha = alpha
            self._picture.set_alpha(alpha, pygame.RLEACCEL if alpha == 255 else 0)
        canvas.surface.blit(self._picture, area)
        canvas.written += self._written
        canvas.controls += self._controls

    def _redraw(self, canvas: Canvas, area: pygame.Rect, draw: Callable[[], object]) -> None:
        """On a clear sheet, so that round corners show whatever is behind them later."""
        before = canvas.surface, canvas.written, canvas.controls
        nested = canvas.surface is _clear_sheet(canvas.surface.size, False)
        canvas.surface, canvas.written, canvas.controls = _clear_sheet(canvas.surface.size, nested), [], []
        try:
            canvas.surface.fill((*canvas.palette.panel, 0), area)
            draw()
            self._picture = canvas.surface.subsurface(area).copy()
            self._written, self._controls = canvas.written, canvas.controls
        finally:
            canvas.surface, canvas.written, canvas.controls = before


@lru_cache(maxsize=2)
def _clear_sheet(size: tuple[int, int], nested: bool) -> pygame.Surface:
    """A part that is kept inside another needs a sheet of its own."""
    return pygame.Surface(size, pygame.SRCALPHA)
