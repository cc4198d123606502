"""Keeping the pixels of a card between frames. Most of what it says changes only a few times a second."""

from collections.abc import Callable
from functools import lru_cache

import pygame

from game.ui.box import Box
from game.ui.canvas import Canvas, Written


class Kept:
    """A part of the screen that is drawn once and copied until it changes. For what has no controls."""

    def __init__(self) -> None:
        self._state: object = None
        self._picture = pygame.Surface((0, 0))
        self._written: list[Written] = []

    def draw(self, canvas: Canvas, box: Box, state: object, draw: Callable[[], object], opacity: float = 1.0) -> None:
        """Call `draw` only if `state`, which must hold all that it shows, has changed."""
        area = canvas.pixels(box).clip(canvas.surface.get_rect())
        state = state, area, canvas.scale, canvas.preferences
        if state != self._state:
            window, written = canvas.surface, canvas.written
            canvas.surface, canvas.written = _clear_sheet(window.size), []
            try:
                canvas.surface.fill((*canvas.palette.panel, 0), area)
                draw()
                self._state, self._written, self._picture = (
                    state,
                    canvas.written,
                    canvas.surface.subsurface(area).copy(),
                )
            finally:
                canvas.surface, canvas.written = window, written
        self._picture.set_alpha(round(255 * opacity))
        canvas.surface.blit(self._picture, area)
        canvas.written += self._written


@lru_cache(maxsize=1)
def _clear_sheet(size: tuple[int, int]) -> pygame.Surface:
    return pygame.Surface(size, pygame.SRCALPHA)
