"""Where the world's metres fall on the screen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pygame

from game.art.sprites import sprite, stamp
from game.ui.theme import Colour

Metres = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Camera:
    """Places metres on a surface's pixels.

    It moves by whole pixels, so that things which stand still never shimmer against each other.
    """

    surface: pygame.Surface
    pixels_per_m: float
    middle_px: int  # the column of the road's middle, at its start
    start_px: int  # the row of that start

    @classmethod
    def showing(cls, surface: pygame.Surface, pixels_per_m: float, place: Metres, at_px: tuple[int, int]) -> "Camera":
        x_m, y_m = place
        return cls(surface, pixels_per_m, at_px[0] - round(x_m * pixels_per_m), at_px[1] + round(y_m * pixels_per_m))

    def beside(self, x_m: float) -> "Camera":
        """For drawing across a road whose middle is there."""
        return replace(self, middle_px=self.middle_px + self.pixels(x_m))

    @property
    def near_m(self) -> float:
        return (self.start_px - self.surface.height) / self.pixels_per_m

    @property
    def far_m(self) -> float:
        return self.start_px / self.pixels_per_m

    @property
    def left_m(self) -> float:
        return -self.middle_px / self.pixels_per_m

    @property
    def right_m(self) -> float:
        return (self.surface.width - self.middle_px) / self.pixels_per_m

    def along(self, step_m: float, beyond_m: float) -> range:
        """The multiples of a step that lie up the surface, or within `beyond_m` of it."""
        return range(math.ceil((self.near_m - beyond_m) / step_m), math.floor((self.far_m + beyond_m) / step_m) + 1)

    def across(self, step_m: float, beyond_m: float) -> range:
        return range(math.ceil((self.left_m - beyond_m) / step_m), math.floor((self.right_m + beyond_m) / step_m) + 1)

    def pixels(self, metres: float) -> int:
        return round(metres * self.pixels_per_m)

    def point(self, x_m: float, y_m: float) -> tuple[int, int]:
        return self.middle_px + self.pixels(x_m), self.start_px - self.pixels(y_m)

    def area(self, left_m: float, right_m: float, near_m: float, far_m: float) -> pygame.Rect:
        (left, bottom), (right, top) = self.point(left_m, near_m), self.point(right_m, far_m)
        return self.surface.get_rect().clip(left, top, right - left, bottom - top)

    def fill(self, colour: Colour, left_m: float, right_m: float, near_m: float, far_m: float) -> None:
        self.surface.fill(colour, self.area(left_m, right_m, near_m, far_m))

    def fill_both(self, colour: Colour, inner_m: float, outer_m: float, near_m: float, far_m: float) -> None:
        """The same strip on each side of the road's middle."""
        self.fill(colour, -outer_m, -inner_m, near_m, far_m)
        self.fill(colour, inner_m, outer_m, near_m, far_m)

    def shape(self, colour: Colour, corners: Sequence[Metres]) -> None:
        """A polygon with smooth edges."""
        scale = self.pixels_per_m
        points = [(self.middle_px + x_m * scale, self.start_px - y_m * scale) for x_m, y_m in corners]
        pygame.draw.polygon(self.surface, colour, [(round(x), round(y)) for x, y in points])
        pygame.draw.aalines(self.surface, colour, True, points)

    def place(self, name: str, width_m: float, x_m: float, y_m: float, opacity: float = 1.0) -> None:
        self.show(sprite(name, self.pixels(width_m)), x_m, y_m, opacity)

    def show(self, image: pygame.Surface, x_m: float, y_m: float, opacity: float = 1.0) -> None:
        if opacity > 0:
            stamp(self.surface, image, self.point(x_m, y_m), opacity)
