"""Draw the icon and the installer's side picture from assets/art, into the folder that is given."""

import io
import os
import struct
import sys
from pathlib import Path

os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"

import pygame

ART = Path(__file__).resolve().parents[1] / "assets" / "art"
ICON_SIZES = (16, 20, 24, 32, 48, 64, 256)
SIDE_SIZE = (164, 314)  # fixed by NSIS
OVERSAMPLING = 4
NAVY, GRASS, ROAD, PAINT = "#16304a", "#5a9a58", "#39424f", "#e9edf0"


def stamp(surface: pygame.Surface, name: str, width: float, x: float, y: float, degrees: float = 0) -> None:
    """Lengths are in widths of the surface."""
    unit = surface.width
    image = pygame.image.load_sized_svg(ART / f"{name}.svg", (round(width * unit), 10 * unit))
    image = pygame.transform.rotozoom(image, degrees, 1)
    surface.blit(image, image.get_rect(center=(x * unit, y * unit)))


def icon() -> bytes:
    """An .ico file: a directory, then a PNG of each size."""
    tile = pygame.Surface((1024, 1024), pygame.SRCALPHA)
    tile.fill((*pygame.Color(NAVY)[:3], 0))  # or shrinking would darken the corners
    pygame.draw.rect(tile, NAVY, tile.get_rect(), border_radius=220)
    for name in ("car-wheels", "car-coupe"):
        stamp(tile, name, 0.56, 0.5, 0.5, -30)
    directory, images = struct.pack("<3H", 0, 1, len(ICON_SIZES)), b""
    for size in ICON_SIZES:
        png = io.BytesIO()
        pygame.image.save(pygame.transform.smoothscale(tile, (size, size)), png, "png")
        offset = 6 + 16 * len(ICON_SIZES) + len(images)
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(png.getvalue()), offset)
        images += png.getvalue()
    return directory + images


def side_picture() -> pygame.Surface:
    width, height = (OVERSAMPLING * length for length in SIDE_SIZE)
    scene = pygame.Surface((width, height), depth=24)
    scene.fill(GRASS)
    for colour, share in ((PAINT, 0.62), (ROAD, 0.58)):
        scene.fill(colour, (width * (1 - share) / 2, 0, width * share, height))
    for name, x, y in (("oak", 0.02, 0.3), ("blossom", 0.98, 0.75), ("oak", 0.99, 1.6), ("blossom", 0.01, 1.25)):
        stamp(scene, name, 0.3, x, y)
    for x, y in ((0.52, 0.92), (0.61, 0.6), (0.55, 0.28)):
        stamp(scene, "star", 0.2, x, y)
    for name in ("car-wheels", "car-coupe"):
        stamp(scene, name, 0.3, 0.46, 1.42, -6)
    return pygame.transform.smoothscale(scene, SIDE_SIZE)


if __name__ == "__main__":
    Path(sys.argv[1], "MyoDrive.ico").write_bytes(icon())
    pygame.image.save(side_picture(), Path(sys.argv[1], "side.bmp"))
