"""Keeping the pixels of a card between frames. Most of what it says changes only a few times a second."""

from collections.abc import Callable

import pygame

from game.language import spoken
from game.ui.box import Box
from game.ui.canvas import Canvas, Written


class Kept:
    """A part of the screen that is drawn once and copied until it changes.

    For what has an opaque ground and no controls.
    """

    def __init__(self) -> None:
        self._state: object = None
        self._picture = pygame.Surface((0, 0))
        self._written: list[Written] = []

    def draw(self, canvas: Canvas, box: Box, state: object, draw: Callable[[], object]) -> None:
        """Call `draw` only if `state`, which must hold all that it shows, has changed."""
        area = canvas.pixels(box).clip(canvas.surface.get_rect())
        state = state, area, canvas.scale, canvas.preferences, spoken()
        if state == self._state:
            canvas.surface.blit(self._picture, area)
            canvas.written += self._written
            return
        before = len(canvas.written)
        draw()
        self._state, self._written = state, canvas.written[before:]
        self._picture = canvas.surface.subsurface(area).copy()
