"""The SVG art, rasterised once at each size that the window asks for."""

from functools import lru_cache

import pygame

import assets

FOLDER = assets.FOLDER / "art"
ANY_HEIGHT = 1 << 14


@lru_cache(maxsize=64)
def sprite(name: str, width: int, mirrored: bool = False) -> pygame.Surface:
    """A picture from assets/art, `width` pixels wide. It is shared, so copy it before drawing on it."""
    image = pygame.image.load_sized_svg(FOLDER / f"{name}.svg", (max(width, 1), ANY_HEIGHT))
    if mirrored:
        image = pygame.transform.flip(image, True, False)
    # SVG loads as RGBA, which SDL blends far more slowly than the layout of a new surface.
    return image.convert(pygame.Surface((1, 1), pygame.SRCALPHA))


@lru_cache(maxsize=128)
def turned(name: str, width: int, degrees: int) -> pygame.Surface:
    """A picture turned anticlockwise. It is drawn at twice the size and reduced, which keeps its edges sharp."""
    if degrees == 0:
        return sprite(name, width)
    return pygame.transform.rotozoom(sprite(name, 2 * width), degrees, 0.5)


def stamp(surface: pygame.Surface, image: pygame.Surface, centre: tuple[int, int], opacity: float = 1.0) -> None:
    if opacity < 1:
        image = image.copy()
        image.set_alpha(round(255 * opacity))
    surface.blit(image, image.get_rect(center=centre))
