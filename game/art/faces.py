"""A face for each degree of pain."""

import io
from functools import lru_cache

import pygame

from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Colour


def draw_face(canvas: Canvas, box: Box, pain: float, ink: Colour) -> None:
    """`pain` runs from 0, which is at ease, to 1."""
    canvas.picture(_face(pain, max(1, min(canvas.pixels(box).size)), ink), box)


@lru_cache(maxsize=24)
def _face(pain: float, size_px: int, ink: Colour) -> pygame.Surface:
    corners, middle, frown = 26 + 4 * pain, 32 - 12 * pain, 3 * pain
    mouth = f"M13 {corners}Q20 {middle} 27 {corners}" + ("z" if pain > 0.9 else "")
    brows = f"M10.5 {12 + frown / 2}l6 {-frown}M29.5 {12 + frown / 2}l-6 {-frown}" if pain > 0.3 else ""
    eyes = "M11.5 15.5l4.5 2l-4.5 2M28.5 15.5l-4.5 2l4.5 2" if pain > 0.7 else "M14 16v2M26 16v2"
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><g fill="none" stroke="#{bytes(ink).hex()}" '
        'stroke-width="2" stroke-linecap="round" stroke-linejoin="round"><circle cx="20" cy="20" r="18"/>'
        f'<path d="{mouth}{brows}{eyes}"/></g></svg>'
    )
    return pygame.image.load_sized_svg(io.BytesIO(svg.encode()), (size_px, size_px))
