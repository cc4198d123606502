"""The SVG art, rasterised once at each size that the window asks for."""

from functools import lru_cache
from io import BytesIO

import pygame

import assets
from game.ui.theme import Colour

FOLDER = assets.FOLDER / "art"
ANY_HEIGHT = 1 << 14

Recolouring = tuple[tuple[str, Colour], ...]  # colours as the file writes them, and what takes the place of each


@lru_cache(maxsize=128)
def sprite(name: str, width: int, mirrored: bool = False, colours: Recolouring = ()) -> pygame.Surface:
    """A picture from assets/art, `width` pixels wide. It is shared, so copy it before drawing on it."""
    svg = (FOLDER / f"{name}.svg").read_text("utf-8")
    for old, new in colours:
        svg = svg.replace(old, f"#{bytes(new).hex()}")
    image = pygame.image.load_sized_svg(BytesIO(svg.encode()), (max(width, 1), ANY_HEIGHT))
    if mirrored:
        image = pygame.transform.flip(image, True, False)
    # SVG loads as RGBA, which SDL blends far more slowly than the layout of a new surface.
    return image.convert(pygame.Surface((1, 1), pygame.SRCALPHA))


@lru_cache(maxsize=256)
def turned(name: str, width: int, degrees: int, colours: Recolouring = ()) -> pygame.Surface:
    """A picture turned anticlockwise. It is drawn at twice the size and reduced, which keeps its edges sharp."""
    if degrees == 0:
        return sprite(name, width, False, colours)
    return pygame.transform.rotozoom(sprite(name, 2 * width, False, colours), degrees, 0.5)


def stamp(surface: pygame.Surface, image: pygame.Surface, centre: tuple[int, int], opacity: float = 1.0) -> None:
    image.set_alpha(round(255 * min(opacity, 1.0)))
    surface.blit(image, image.get_rect(center=centre))
    image.set_alpha(255)
