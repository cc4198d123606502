"""The land, its scenery and the tarmac. A river divides each landscape from the next."""

import math
import random
from dataclasses import dataclass
from functools import lru_cache

import pygame

from game.art.camera import Camera
from game.preferences import Preferences
from game.rules.road import HALF_WIDTH_M, LANDSCAPE_M, Landscape, Road
from game.ui.theme import Colour

VERGE_M = HALF_WIDTH_M + 1.1
ROW_M = 4.0
RIVER_M = 4.0  # from its middle to a bank
SHORE_M = 14.0
WAVE_M = 16.0  # the length over which the shoreline repeats
DASH_EVERY_M = 6.0  # sparse and dim, so that they never flicker at speed

WATER = (66, 156, 178)
SHALLOWS = (128, 202, 208)
TARMAC = (44, 62, 80)
DASH = (78, 99, 119)
PAINT = (232, 238, 240)
PARAPET = (196, 204, 208)


@dataclass(frozen=True)
class Look:
    ground: Colour
    verge: Colour
    scenery: tuple[tuple[str, float], ...]  # pictures and their widths in metres; a repeat makes one commoner
    sea: bool = False


LOOKS = {
    Landscape.MEADOW: Look(
        (116, 176, 128),
        (150, 196, 142),
        (
            *[("oak", 4.6), ("flowers", 2.4), ("tuft", 2.2)] * 4,
            *[("blossom", 4.0), ("bush", 2.2), ("sheep", 2.0)] * 2,
            *[("cottage", 4.6), ("pond", 4.6)],
        ),
    ),
    Landscape.COAST: Look(
        (234, 215, 170),
        (244, 231, 196),
        (*[("palm", 4.6), ("dune", 3.6)] * 2, ("parasol", 3.6), ("starfish", 1.6)),
        sea=True,
    ),
    Landscape.FOREST: Look(
        (70, 126, 102),
        (104, 150, 112),
        (*[("pine", 4.6)] * 5, ("pine", 3.6), ("maple", 4.4), ("birch", 4.0), ("oak", 4.6), ("rock", 1.4)),
    ),
    Landscape.DESERT: Look(
        (222, 176, 124),
        (234, 198, 150),
        (*[("dune", 4.4)] * 4, *[("cactus", 3.0), ("tuft", 2.2)] * 2, ("mesa", 4.6), ("rock", 1.4)),
    ),
}
PLAIN = Look((16, 30, 28), (16, 30, 28), ())  # for high contrast: nothing but the road


def draw_land(camera: Camera, road: Road, preferences: Preferences) -> None:
    """Everything under the obstacles. Scenery streaming past is the strongest motion, so reduced motion has none."""
    border_m = max(1, round(camera.far_m / LANDSCAPE_M)) * LANDSCAPE_M
    split_m = min(max(border_m, camera.near_m - 1), camera.far_m + 1)
    for near_m, far_m in ((camera.near_m - 1, split_m), (split_m, camera.far_m + 1)):
        look = PLAIN if preferences.high_contrast else LOOKS[road.landscape_at((near_m + far_m) / 2)]
        if near_m < far_m:
            _ground(camera, look, near_m, far_m, sea=look.sea and not preferences.reduced_motion)
    if not preferences.high_contrast:
        if camera.near_m - 2 * RIVER_M < border_m < camera.far_m + 2 * RIVER_M:
            _river(camera, border_m)
        if not preferences.reduced_motion:
            _scenery(camera, road, border_m)
    _tarmac(camera, (0, 0, 0) if preferences.high_contrast else TARMAC)


def _ground(camera: Camera, look: Look, near_m: float, far_m: float, sea: bool) -> None:
    land_m = SHORE_M - 1.5 if sea else camera.side_m + 1
    camera.fill_both(look.verge, HALF_WIDTH_M, VERGE_M, near_m, far_m)
    camera.fill_both(look.ground, VERGE_M, land_m, near_m, far_m)
    if sea:
        top, bottom = camera.point(0, far_m)[1], camera.point(0, near_m)[1]
        camera.surface.set_clip((0, top, camera.surface.width, bottom - top))
        camera.fill_both(WATER, SHORE_M + 1.5, camera.side_m + SHORE_M, near_m, far_m)
        for side in (-1, 1):
            shore = _shore(camera.pixels(4), camera.pixels(WAVE_M) + 2, look.ground, side)
            for wave in range(math.floor(near_m / WAVE_M), math.ceil(far_m / WAVE_M)):
                camera.show(shore, side * SHORE_M, (wave + 0.5) * WAVE_M)
        camera.surface.set_clip(None)


@lru_cache(maxsize=2)
def _shore(width: int, height: int, sand: Colour, side: int) -> pygame.Surface:
    """One wave of the line where sand meets sea."""
    image = pygame.Surface((2 * width, 2 * height))  # and then halved, to smooth it
    image.fill(sand)
    for colour, share in ((PAINT, 0.25), (SHALLOWS, 0.30), (WATER, 0.72)):
        edge = [(share + 0.15 * math.sin(math.tau * step / 64), step / 64) for step in range(65)]
        pygame.draw.polygon(image, colour, [(x * image.width, y * image.height) for x, y in (*edge, (1, 1), (1, 0))])
    return pygame.transform.flip(pygame.transform.smoothscale(image, (width, height)), side < 0, False)


def _river(camera: Camera, y_m: float) -> None:
    for colour, half_m in ((SHALLOWS, RIVER_M), (WATER, RIVER_M - 0.7)):
        camera.fill(colour, -camera.side_m - 1, camera.side_m + 1, y_m - half_m, y_m + half_m)
    camera.fill(PARAPET, -VERGE_M, VERGE_M, y_m - RIVER_M - 1, y_m + RIVER_M + 1)


def _scenery(camera: Camera, road: Road, river_m: float) -> None:
    columns = math.ceil((camera.side_m - HALF_WIDTH_M) / ROW_M)
    for row in range(math.ceil(camera.far_m / ROW_M) + 1, math.floor(camera.near_m / ROW_M) - 2, -1):
        if abs(row * ROW_M - river_m) > RIVER_M + 3:
            for name, width_m, x_m, y_m in _planted(road.landscape_at(row * ROW_M), row, columns):
                camera.place(name, width_m, x_m, y_m)


@lru_cache(maxsize=64)
def _planted(landscape: Landscape, row: int, columns: int) -> list[tuple[str, float, float, float]]:
    """What stands in one row. The row is the seed, so nothing need be remembered."""
    look, chance, things = LOOKS[landscape], random.Random(row), []
    for column in range(columns):
        for side in (-1, 1):
            name, width_m = chance.choice(look.scenery)
            x_m = HALF_WIDTH_M + 3.2 + column * (ROW_M + 0.6) + chance.uniform(-0.3, 0.6)
            y_m, share = row * ROW_M + chance.uniform(-0.8, 0.8), 0.7
            if look.sea and column:
                name, width_m, share = "boat", 3.6, 0.07 * (column > 1)
            if chance.random() < share:
                things.append((name, width_m, side * x_m, y_m))
    return things


def _tarmac(camera: Camera, colour: Colour) -> None:
    near_m, far_m = camera.near_m - 1, camera.far_m + 1
    camera.fill(colour, -HALF_WIDTH_M - 0.4, HALF_WIDTH_M + 0.4, near_m, far_m)
    camera.fill_both(PAINT, HALF_WIDTH_M, HALF_WIDTH_M + 0.18, near_m, far_m)
    for dash in range(math.floor(near_m / DASH_EVERY_M), math.ceil(far_m / DASH_EVERY_M)):
        x_m, y_m = HALF_WIDTH_M / 3, dash * DASH_EVERY_M
        camera.fill_both(DASH, x_m - 0.08, x_m + 0.08, y_m, y_m + 2.4)
