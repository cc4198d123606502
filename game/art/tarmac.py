"""The road itself, and what is painted on it: amber arrows where to hold, and a teal line where to let go."""

import math
from collections.abc import Iterator

import pygame

from game.art.camera import Camera
from game.art.cars import heading_deg
from game.art.regions import BARE, LOOKS, PAINT
from game.art.sprites import turned
from game.art.terrain import Terrain, reach_m
from game.preferences import Preferences
from game.rules.calls import StretchKind
from game.rules.journey.motion import lane_m
from game.rules.journey.stages import JourneyStage
from game.rules.journey.stretches import SIDES
from game.rules.journey.tasks import Task
from game.ui.theme import NORMAL, Colour, mix

STEP_M = 0.5  # between the points of a curve
VERGE_M = 1.1
DASH_EVERY_M = 6.0  # sparse and dim, so that they never flicker at speed
ARROW_EVERY_M = 3.4
SIGN_M = 2.7
PLANKS = (150, 112, 76)
PARAPET = (196, 204, 208)
_WIDEST_M = 13.0  # from the middle, of anything that is painted here


def paint_road(camera: Camera, terrain: Terrain, stage: JourneyStage, preferences: Preferences) -> None:
    middles_m = terrain.middle_m(camera.near_m), terrain.middle_m(camera.far_m)
    if min(middles_m) - _WIDEST_M > camera.right_m or max(middles_m) + _WIDEST_M < camera.left_m:
        return
    look = BARE if preferences.high_contrast else LOOKS[stage.region]
    road = RoadPainter(camera, terrain)
    tasks = [
        task
        for task in terrain.tasks
        if min(task.start_m, task.end_m) - 4 < camera.far_m and task.rolls_to_m + 6 > camera.near_m
    ]
    road.surface(look.verge, VERGE_M)
    road.surface(look.tarmac, 0.4)
    road.surface(PAINT, 0.18)
    road.surface(look.tarmac, 0.0)
    road.dashes(mix(look.tarmac, PAINT, 0.2))
    for task in tasks:
        _paint_surface(road, task, look.tarmac)
    for task in tasks:
        _paint_markings(road, task, look.tarmac)
    _paint_finish(road, terrain.border_near(camera.near_m))


class RoadPainter:
    """Paints strips that follow the road, as far as one tile shows them."""

    def __init__(self, camera: Camera, terrain: Terrain) -> None:
        self.camera, self.terrain = camera, terrain
        steps = range(math.floor(camera.near_m / STEP_M) - 1, math.ceil(camera.far_m / STEP_M) + 2)
        self._sections = [self._section(step * STEP_M) for step in steps]

    def surface(self, colour: Colour, beyond_m: float, from_m: float = -math.inf, to_m: float = math.inf) -> None:
        """Each way, from edge to edge and this far beyond."""
        sections = [each for each in self._sections if from_m <= each[0] <= to_m]
        for side in (-1, 1) if any(spread_m for _, _, spread_m, _ in sections) else (1,):
            if len(sections) > 1:
                ways = [(middle + side * spread, half + beyond_m, y_m) for y_m, middle, spread, half in sections]
                left = [(x_m - half_m, y_m) for x_m, half_m, y_m in ways]
                self.camera.shape(colour, [*left, *((x_m + half_m, y_m) for x_m, half_m, y_m in reversed(ways))])

    def dashes(self, colour: Colour) -> None:
        camera = self.camera
        for dash in range(math.floor(camera.near_m / DASH_EVERY_M), math.ceil(camera.far_m / DASH_EVERY_M)):
            ends = [self._section(dash * DASH_EVERY_M + along_m) for along_m in (0.0, 1.2, 2.4)]
            for side in (-1, 1) if min(half_m for *_, half_m in ends) > 4 else ():
                line = [(middle_m + side * half_m / 3, y_m) for y_m, middle_m, _, half_m in ends]
                camera.shape(colour, [*((x - 0.06, y) for x, y in line), *((x + 0.06, y) for x, y in reversed(line))])

    def place(self, name: str, width_m: float, x_m: float, y_m: float, opacity: float = 1.0) -> None:
        self.camera.place(name, width_m, self.terrain.middle_m(y_m) + x_m, y_m, opacity)

    def each_m(self, from_m: float, to_m: float, every_m: float) -> Iterator[float]:
        """Evenly spaced places, as far as they could show on this tile."""
        places = (from_m + step * every_m for step in range(int((to_m - from_m) / every_m) + 1))
        return (y_m for y_m in places if self.camera.near_m - 2 < y_m < self.camera.far_m + 2)

    def _section(self, y_m: float) -> tuple[float, float, float, float]:
        """Its place, its middle, how far each way is from that, and half a way's width across the screen."""
        spread_m = self.terrain.cross_section(y_m)[0]
        return y_m, self.terrain.middle_m(y_m), spread_m, reach_m(self.terrain, y_m) - spread_m


def _paint_surface(road: RoadPainter, task: Task, tarmac: Colour) -> None:
    camera, terrain = road.camera, road.terrain
    if task.kind is StretchKind.BRIDGE and task.end_m > task.start_m:
        deck = task.start_m + 3, task.end_m + 1
        road.surface(PARAPET, VERGE_M, *deck)
        road.surface(mix(PLANKS, (0, 0, 0), 0.45), 0.3, *deck)
        for y_m in road.each_m(*deck, 1.0):
            x_m, half_m = terrain.middle_m(y_m), reach_m(terrain, y_m)
            camera.fill(mix(PLANKS, tarmac, 0.35), x_m - half_m, x_m + half_m, y_m, min(y_m + 0.85, deck[1]))
    elif task.kind is StretchKind.CREST:
        road.surface(mix(tarmac, NORMAL.teal, 0.28), -0.1, max(task.end_m, task.start_m), task.rolls_to_m - 1)
        for y_m in road.each_m(max(task.end_m, task.start_m) + 4, task.rolls_to_m - 3, 5.5):
            road.place("effort-light", 2.8, 0.0, y_m, 0.75)
    elif task.kind is StretchKind.DEPOT:
        x_m, side, y_m = terrain.middle_m(task.end_m), task.side, task.end_m
        bay = [(3.0, y_m + 5.5), (8.6, y_m + 1.8), (8.6, y_m - 2.6), (3.0, y_m - 2.6)]
        camera.shape(tarmac, [(x_m + side * across_m, along_m) for across_m, along_m in bay])
        for across_m, along_m in ((6.9, -0.6), (5.0, 1.0)):
            camera.show(_arrow(camera, 180 + side * 50), x_m + side * across_m, y_m + along_m, 0.8)


def _paint_markings(road: RoadPainter, task: Task, tarmac: Colour) -> None:
    camera, terrain = road.camera, road.terrain
    if task.opens and (task.skill or task.ways):
        y_m = task.start_m + 5.2
        for side in (-1, 1):
            road.place(f"sign-{task.skill or 'fork'}", SIGN_M, side * (reach_m(terrain, y_m) + 1.5), y_m)
    if task.end_m <= task.start_m:
        return
    for side in (-1, 1) if task.ways else (task.side,):
        for y_m in road.each_m(task.start_m + 4.2, task.end_m - 1.5, ARROW_EVERY_M):
            before_m, x_m, after_m = (_line_m(terrain, task, side, y_m + by_m) for by_m in (-1, 0, 1))
            slope = (after_m - before_m) / 2
            if task.command in SIDES and not task.ways:  # it must never read as "drive on"
                slope = side * max(abs(slope), 1.0)
            camera.show(_arrow(camera, heading_deg(slope)), x_m, y_m, 0.7)
    road.surface(mix(tarmac, NORMAL.teal, 0.8), -0.1, task.end_m - 0.5, task.end_m + 0.5)


def _line_m(terrain: Terrain, task: Task, side: int, y_m: float) -> float:
    """The line that the car will take, from the start of the road."""
    if task.ways:
        return terrain.middle_m(y_m) + side * terrain.cross_section(y_m)[0]
    return terrain.middle_m(y_m) + lane_m(task, y_m) * min(1.0, (y_m - task.start_m) / 5)


def _arrow(camera: Camera, degrees: float) -> pygame.Surface:
    return turned("chevron", camera.pixels(1.7), 5 * round(degrees / 5))


def _paint_finish(road: RoadPainter, y_m: float) -> None:
    """The bridge into the next stage. On the journey it has a chequered line."""
    camera, terrain = road.camera, road.terrain
    if not (terrain.tasks and camera.near_m - 4 < y_m < camera.far_m + 4):
        return
    x_m, half_m = terrain.middle_m(y_m), reach_m(terrain, y_m)
    square_m = half_m / 5
    for row in range(-1, 2):
        for column in range(-5, 5):
            left_m, near_m = x_m + column * square_m, y_m + (row - 0.5) * square_m
            camera.fill(
                PAINT if (row + column) % 2 else (16, 22, 30), left_m, left_m + square_m, near_m, near_m + square_m
            )
    for side in (-1, 1):
        road.place("flag", 3.4, side * (half_m + 1.5) + 1.1, y_m + 1.2)
