"""Long lists, a page at a time: turning a page takes one press, where scrolling takes a steady drag."""

from collections.abc import Sequence
from typing import TypeVar

import pygame

from game.language import _
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.theme import Style
from game.ui.widgets import Button

T = TypeVar("T")

WIDTH = 230.0


class Pages:
    """Shows a long list a page at a time."""

    def __init__(self) -> None:
        self.page = 0
        self._count = 1

    def place(self, items: Sequence[T], boxes: Sequence[Box]) -> list[tuple[T, Box]]:
        """This page's items, each with its box."""
        self._count = max(1, -(-len(items) // len(boxes)))
        self.page = min(self.page, self._count - 1)
        return list(zip(items[self.page * len(boxes) :], boxes, strict=False))

    def turn(self, by: int) -> None:
        self.page = (self.page + by) % self._count

    def handle(self, event: pygame.Event) -> bool:
        if event.type == pygame.MOUSEWHEEL:
            self.page = min(max(self.page - event.y, 0), self._count - 1)
        elif event.type == pygame.KEYDOWN and event.key in (pygame.K_PAGEUP, pygame.K_PAGEDOWN):
            self.turn(1 if event.key == pygame.K_PAGEDOWN else -1)
        else:
            return False
        return True

    def draw(self, canvas: Canvas, box: Box) -> None:
        """The page number between two arrows, at the left of `box`; nothing if there is only one page."""
        if self._count > 1:
            previous, middle, following = box.cut_left(WIDTH)[0].shares(1, 2.4, 1, gap=4)
            Button("", lambda: self.turn(-1), icon=Icon.LEFT, name="Previous page").draw(canvas, previous)
            which = _("{number} of {total}").format(number=self.page + 1, total=self._count)
            canvas.text(which, middle, Style.SMALL, canvas.palette.muted, align="centre")
            Button("", lambda: self.turn(1), icon=Icon.RIGHT, name="Next page").draw(canvas, following)
