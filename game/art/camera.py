"""Where the world's metres fall on the screen."""

from dataclasses import dataclass
from functools import lru_cache

import pygame

from game.art.sprites import sprite, stamp
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Colour

SWATCH_ROWS = 80
UNITS_PER_M = 25.0
CAR_DOWN = 0.76  # the car's place, as a share of the window's height


@dataclass(frozen=True, slots=True)
class Camera:
    """Places the road's metres on the window's pixels.

    It moves by whole pixels, so that things which stand still never shimmer against each other.
    """

    surface: pygame.Surface
    pixels_per_m: float
    middle_px: int  # the column of the road's middle
    start_px: int  # the row of the road's start

    @classmethod
    def following(cls, canvas: Canvas, stage: Box, y_m: float) -> "Camera":
        """Centre the road on `stage`, with the car at `y_m`."""
        pixels_per_m = UNITS_PER_M * canvas.scale
        start_px = round(canvas.surface.height * CAR_DOWN) + round(y_m * pixels_per_m)
        return cls(canvas.surface, pixels_per_m, canvas.pixels(stage).centerx, start_px)

    @property
    def near_m(self) -> float:
        return (self.start_px - self.surface.height) / self.pixels_per_m

    @property
    def far_m(self) -> float:
        return self.start_px / self.pixels_per_m

    @property
    def side_m(self) -> float:
        """From the middle of the road to the further side of the window."""
        return max(self.middle_px, self.surface.width - self.middle_px) / self.pixels_per_m

    def pixels(self, metres: float) -> int:
        return round(metres * self.pixels_per_m)

    def point(self, x_m: float, y_m: float) -> tuple[int, int]:
        return self.middle_px + self.pixels(x_m), self.start_px - self.pixels(y_m)

    def fill(self, colour: Colour, left_m: float, right_m: float, near_m: float, far_m: float) -> None:
        (left, bottom), (right, top) = self.point(left_m, near_m), self.point(right_m, far_m)
        area = self.surface.get_rect().clip(left, top, right - left, bottom - top)
        if area.height <= SWATCH_ROWS:
            self.surface.fill(colour, area)
            return
        # SDL's fill bypasses the processor's cache, and takes three times as long as copying from a swatch.
        swatch = _swatch(colour, self.surface.width).subsurface(0, 0, area.width, SWATCH_ROWS)
        rows = [*range(area.top, area.bottom - SWATCH_ROWS, SWATCH_ROWS), area.bottom - SWATCH_ROWS]
        self.surface.fblits([(swatch, (area.left, row)) for row in rows])

    def fill_both(self, colour: Colour, inner_m: float, outer_m: float, near_m: float, far_m: float) -> None:
        """The same strip on each side of the road's middle."""
        self.fill(colour, -outer_m, -inner_m, near_m, far_m)
        self.fill(colour, inner_m, outer_m, near_m, far_m)

    def place(self, name: str, width_m: float, x_m: float, y_m: float, opacity: float = 1.0) -> None:
        self.show(sprite(name, self.pixels(width_m)), x_m, y_m, opacity)

    def show(self, image: pygame.Surface, x_m: float, y_m: float, opacity: float = 1.0) -> None:
        if opacity > 0:
            stamp(self.surface, image, self.point(x_m, y_m), opacity)


@lru_cache(maxsize=16)
def _swatch(colour: Colour, width: int) -> pygame.Surface:
    swatch = pygame.Surface((width, SWATCH_ROWS))
    swatch.fill(colour)
    return swatch
