"""One frame: anti-aliased shapes and text in design units, and the controls that were drawn on it."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import pygame

from game.preferences import Preferences
from game.ui import text as type_
from game.ui.box import Box, Point
from game.ui.focus import Control, Focus
from game.ui.theme import HIGH_CONTRAST, LARGE_TEXT, NORMAL, RADIUS, THERAPISTS_LARGE_TEXT, Colour, Style

SMALLEST = (1024, 600)
LEADING = 1.25

Align = Literal["left", "centre", "right"]
VerticalAlign = Literal["top", "middle", "bottom"]
_SHARE = {"left": 0.0, "top": 0.0, "centre": 0.5, "middle": 0.5, "right": 1.0, "bottom": 1.0}


@dataclass(frozen=True, slots=True)
class Written:
    """Where some text landed, so that a test can read the screen and check its layout."""

    text: str
    box: Box
    cut: bool  # it did not fit, and was not meant to be shortened
    shortened: bool  # it ends in an ellipsis, meant or not


class Canvas:
    """What a screen draws one frame on."""

    def __init__(
        self, surface: pygame.Surface, preferences: Preferences, focus: Focus, *, for_patient: bool = True
    ) -> None:
        self.surface = surface
        self.preferences = preferences
        self.palette = HIGH_CONTRAST if preferences.high_contrast else NORMAL
        self.focus = focus
        self.scale = min(surface.width / SMALLEST[0], surface.height / SMALLEST[1])  # pixels a design unit
        self.box = Box(0, 0, surface.width / self.scale, surface.height / self.scale)
        self.written: list[Written] = []
        self.controls: list[Control] = []
        self._large_text = LARGE_TEXT if for_patient else THERAPISTS_LARGE_TEXT

    @property
    def text_growth(self) -> float:
        return self._large_text if self.preferences.large_text else 1.0

    def ordinary(self) -> "Canvas":
        """The same frame, with text at its ordinary size."""
        plain = copy(self)
        plain.preferences = replace(self.preferences, large_text=False)
        return plain

    def pixels(self, box: Box) -> pygame.Rect:
        left, top = round(box.x * self.scale), round(box.y * self.scale)
        return pygame.Rect(left, top, round(box.right * self.scale) - left, round(box.bottom * self.scale) - top)

    def panel(self, box: Box, colour: Colour | None = None, radius: float = RADIUS, alpha: int = 255) -> None:
        """A filled box with round corners. With no colour it is a card in the palette's own style."""
        self._rounded(box, colour or self.palette.panel, radius, 0, alpha)
        if colour is None and self.palette.outlined:
            self.outline(box, self.palette.line, 1, radius)

    def outline(self, box: Box, colour: Colour, width: float = 2, radius: float = RADIUS) -> None:
        self._rounded(box, colour, radius, self._stroke(width), 255)

    def circle(self, centre: Point, radius: float, colour: Colour, width: float = 0) -> None:
        stroke = self._stroke(width) if width else 0
        pygame.draw.aacircle(self.surface, colour, self._points([centre])[0], radius * self.scale, stroke)

    def lines(self, points: Sequence[Point], colour: Colour, width: float = 2) -> None:
        path, stroke = self._points(points), self._stroke(width)
        if stroke == 1 and len(path) > 1:
            pygame.draw.aalines(self.surface, colour, False, path)
            return
        for start, end in pairwise(path):
            pygame.draw.aaline(self.surface, colour, start, end, stroke)

    def polygon(self, points: Sequence[Point], colour: Colour) -> None:
        path = self._points(points)
        pygame.draw.aalines(self.surface, colour, True, path)
        pygame.draw.polygon(self.surface, colour, path)

    def picture(self, picture: pygame.Surface, box: Box) -> None:
        """Centre a picture that was made for `self.pixels(box).size`."""
        self.surface.blit(picture, picture.get_rect(center=self.pixels(box).center))

    def text(
        self,
        text: str,
        box: Box,
        style: Style = Style.BODY,
        colour: Colour | None = None,
        *,
        align: Align = "left",
        valign: VerticalAlign = "middle",
        elide: bool = False,
    ) -> Box:
        """Wrap text into a box, and return the part that it took. `elide` allows a user's long text to end in "…"."""
        size_px, bold = self._font(style)
        leading, width_px = self.line_height(style), self._width_px(box.width)
        lines = list(type_.wrap(text, size_px, bold, width_px))
        room = int((box.height + 1) / leading)
        cut = len(lines) > room and not (elide and room)
        if shortened := len(lines) > (room := max(room, 1)):
            lines[room - 1 :] = [type_.elide(" ".join(lines[room - 1 : room + 1]), size_px, bold, width_px)]
        pictures = [type_.render(line, size_px, bold, colour or self.palette.text) for line in lines]
        width, height = max(picture.width for picture in pictures) / self.scale, leading * len(lines)
        left = box.x + (box.width - width) * _SHARE[align]
        taken = Box(left, box.y + (box.height - height) * _SHARE[valign], width, height)
        for picture, row in zip(pictures, taken.rows(len(lines), 0), strict=True):
            place = self.pixels(row)
            x = place.x + round((place.width - picture.width) * _SHARE[align])
            self.surface.blit(picture, (x, place.centery - picture.height // 2))
        if text:
            self.written.append(Written(text, taken, cut, shortened))
        return taken

    def paragraph(
        self, text: str, box: Box, style: Style = Style.BODY, colour: Colour | None = None, gap: float = 8
    ) -> Box:
        """Write from the top of a box, and return what remains below."""
        return box.cut_top(self.text(text, box, style, colour, valign="top").height, gap)[1]

    def line_height(self, style: Style = Style.BODY) -> float:
        return self._size(style) * LEADING

    def text_width(self, line: str, style: Style = Style.BODY) -> float:
        return (type_.width(line, *self._font(style)) + 1) / self.scale

    def text_height(self, text: str, width: float, style: Style = Style.BODY) -> float:
        return len(self.wrap(text, width, style)) * self.line_height(style)

    def wrap(self, text: str, width: float, style: Style = Style.BODY) -> tuple[str, ...]:
        return type_.wrap(text, *self._font(style), self._width_px(width))

    def control(self, control: Control, radius: float = RADIUS) -> bool:
        """Make a box answer keys and clicks, and ring it if it has the focus. Returns whether the mouse is over it."""
        self.controls.append(control)
        if control.name == self.focus.name:
            self.outline(control.box.inset(-5), self.palette.text, 3, radius + 5)
        return self.focus.pointer is not None and control.box.contains(self.focus.pointer)

    def _size(self, style: Style) -> float:
        return style.value[0] * self.text_growth

    def _font(self, style: Style) -> tuple[int, bool]:
        return max(1, int(self._size(style) * self.scale)), style.value[1]

    def _width_px(self, width: float) -> int:
        return round(width * self.scale)

    def _stroke(self, width: float) -> int:
        return max(1, round(width * self.scale))

    def _points(self, points: Sequence[Point]) -> list[Point]:
        return [(x * self.scale, y * self.scale) for x, y in points]

    def _rounded(self, box: Box, colour: Colour, radius: float, stroke: int, alpha: int) -> None:
        """Four quarters of a smooth disc, and plain fills between them: quick at any size."""
        area = self.pixels(box)
        if area.width <= 0 or area.height <= 0:
            return
        r = min(round(radius * self.scale), area.width // 2, area.height // 2)
        disc = _disc(r, stroke, colour, alpha)
        for x, from_x in ((area.left, 0), (area.right - r, r)):
            for y, from_y in ((area.top, 0), (area.bottom - r, r)):
                self.surface.blit(disc, (x, y), (from_x, from_y, r, r))
        wide, tall, edge = area.inflate(-2 * r, 0), area.inflate(0, -2 * r), stroke or r
        strips = [(wide.x, y, wide.width, edge) for y in (area.top, area.bottom - edge)]
        strips += [(x, tall.y, edge, tall.height) for x in (area.left, area.right - edge)] if stroke else [(*tall,)]
        for strip in map(pygame.Rect, strips):
            if alpha == 255:
                self.surface.fill(colour, strip.clip(self.surface.get_rect()))
            else:
                veil = pygame.Surface(strip.size, pygame.SRCALPHA)
                veil.fill((*colour, alpha))
                self.surface.blit(veil, strip)


@lru_cache(maxsize=256)
def _disc(radius_px: int, stroke_px: int, colour: Colour, alpha: int) -> pygame.Surface:
    fine = 4
    large = pygame.Surface((2 * radius_px * fine,) * 2, pygame.SRCALPHA)
    large.fill((*colour, 0))
    pygame.draw.circle(large, (*colour, alpha), large.get_rect().center, radius_px * fine, stroke_px * fine)
    return pygame.transform.smoothscale(large, (2 * radius_px,) * 2) if radius_px else large
