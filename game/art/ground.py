"""All that stands still, painted once onto tiles. A frame then only copies them."""

import pygame

from game.art.camera import Camera
from game.art.land import paint_land
from game.art.scenery import paint_roadside, paint_scenery
from game.art.tarmac import paint_road
from game.art.terrain import Terrain
from game.preferences import Preferences

TILE_M = 12.0
UNSETTLED_M = 16.0  # short of the end of what has been laid, where what comes next could still show


class Ground:
    def __init__(self, terrain: Terrain) -> None:
        self._terrain = terrain
        self._tiles: dict[tuple[int, int], tuple[pygame.Surface, float]] = {}  # each with how much road it knew of
        self._painted_for: object = None

    def draw(self, camera: Camera, preferences: Preferences) -> None:
        painted_for = self._terrain.start_m, camera.pixels_per_m, preferences.high_contrast, preferences.reduced_motion
        if painted_for != self._painted_for:
            self._tiles, self._painted_for = {}, painted_for
        size, (width, height) = camera.pixels(TILE_M), camera.surface.size
        columns = range(-camera.middle_px // size, (width - 1 - camera.middle_px) // size + 1)
        rows = range(-camera.start_px // size, (height - 1 - camera.start_px) // size + 1)
        camera.surface.fblits(
            (
                self._tile(camera, column, row, preferences),
                (camera.middle_px + column * size, camera.start_px + row * size),
            )
            for row in rows
            for column in columns
        )
        # The next row is painted a tile a frame before it comes into view, so that no frame has all of it to do.
        if (coming := next((each for each in columns if (each, rows[0] - 1) not in self._tiles), None)) is not None:
            self._tile(camera, coming, rows[0] - 1, preferences)
            self._tiles = {
                (column, row): tile
                for (column, row), tile in self._tiles.items()
                if row <= rows.stop and columns[0] - 1 <= column <= columns.stop
            }

    def _tile(self, camera: Camera, column: int, row: int, preferences: Preferences) -> pygame.Surface:
        size = camera.pixels(TILE_M)
        known_m = min(self._terrain.laid_m, -row * size / camera.pixels_per_m + UNSETTLED_M)
        tile, knew_m = self._tiles.get((column, row), (None, 0.0))
        if tile is None or knew_m < known_m:
            tile = pygame.Surface((size, size), 0, camera.surface)
            _paint(Camera(tile, camera.pixels_per_m, -column * size, -row * size), self._terrain, preferences)
            self._tiles[column, row] = tile, known_m
        return tile


def _paint(camera: Camera, terrain: Terrain, preferences: Preferences) -> None:
    """A tile that a border crosses is painted in two parts."""
    border_m = terrain.border_near(camera.near_m)
    for near_m, far_m in ((camera.near_m, min(border_m, camera.far_m)), (max(border_m, camera.near_m), camera.far_m)):
        if near_m < far_m:
            stage = terrain.stage_at((near_m + far_m) / 2)
            camera.surface.set_clip(camera.area(camera.left_m - 1, camera.right_m + 1, near_m, far_m))
            paint_land(camera, terrain, stage, preferences)
            paint_scenery(camera, terrain, stage, preferences)
            paint_road(camera, terrain, stage, preferences)
            paint_roadside(camera, terrain, stage, preferences)
    camera.surface.set_clip(None)
