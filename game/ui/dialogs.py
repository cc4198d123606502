"""A message, a question and a wait, each on a card over a blur of the screen below."""

import math
from collections.abc import Callable
from typing import Generic, TypeVar

import pygame

from game.explanations import explained
from game.language import _
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.job import Job
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import Button, button_row, buttons_height, progress

T = TypeVar("T")

WIDTH = 720.0
PADDING = 28.0
UNNOTICED_S = 0.25  # a card that came and went sooner than this would only flash


class Dialog(Screen):
    """A message or a question, with a row of buttons. Words marked with `N_` are translated as they are drawn."""

    takes_after = True

    def __init__(self, leave: Action, behind: pygame.Surface, title: str, message: str, *buttons: Button) -> None:
        super().__init__(leave)
        self.title, self.message, self.buttons = title, message, buttons
        self.behind = behind.copy()
        self._blurred: pygame.Surface | None = None

    def draw(self, canvas: Canvas) -> None:
        height = buttons_height(canvas, _width(canvas) - 2 * PADDING, *self.buttons)
        button_row(canvas, self.card(canvas, height), *self.buttons)

    def card(self, canvas: Canvas, footer_height: float) -> Box:
        """Draw all but the footer, and return its place."""
        if self._blurred is None or self._blurred.size != canvas.surface.size:
            small = pygame.transform.gaussian_blur(pygame.transform.smoothscale(self.behind, (256, 150)), 4)
            small.fill((110, 110, 110), special_flags=pygame.BLEND_RGB_MULT)
            self._blurred = pygame.transform.smoothscale(small, canvas.surface.size)
        canvas.surface.blit(self._blurred)
        width, title, message = _width(canvas) - 2 * PADDING, _(self.title), explained(self.message)
        words = canvas.text_height(title, width, Style.HEADING) + 8 + canvas.text_height(message, width)
        card = canvas.box.middle(_width(canvas), min(words + 20 + footer_height + 2 * PADDING, canvas.box.height - 24))
        canvas.panel(card, radius=18)
        footer, body = card.inset(PADDING).cut_bottom(footer_height, 20)
        canvas.text(message, canvas.paragraph(title, body, Style.HEADING), valign="top")
        return footer


class Waiting(Dialog, Generic[T]):
    """Keeps the window alive while a job runs, then hands its result on."""

    def __init__(
        self, leave: Action, behind: pygame.Surface, title: str, message: str, job: Job[T], then: Callable[[T], object]
    ) -> None:
        super().__init__(leave, behind, title, message)
        self.job, self.then = job, then
        self.waited_s = 0.0

    def update(self, elapsed_s: float) -> None:
        self.waited_s += elapsed_s
        if self.job.done:
            self.leave()
            self.then(self.job.result())

    def draw(self, canvas: Canvas) -> None:
        if self.waited_s < UNNOTICED_S and self.behind.size == canvas.surface.size:
            canvas.surface.blit(self.behind)
        else:
            # No job can say how far along it is, so the bar slows as it fills and never arrives.
            progress(canvas, self.card(canvas, 10), 0.95 * (1 - math.exp(-math.sqrt(self.waited_s / 6))))

    def back(self) -> None:
        """Work in hand cannot be called back."""


def _width(canvas: Canvas) -> float:
    return min(WIDTH * canvas.text_growth, canvas.box.width - 48)
