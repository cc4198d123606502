"""The land beside the road, with its slopes and its water."""

import math

from game.art.camera import Camera
from game.art.regions import BARE, LOOKS, PAINT, SHALLOWS, WATER, ground_of
from game.art.terrain import Terrain
from game.preferences import Preferences
from game.rules.calls import StretchKind
from game.rules.journey.stages import JourneyStage
from game.rules.journey.tasks import Task
from game.ui.theme import Colour, mix

RIVER_M = 4.0  # from its middle to a bank
SHORE_M = 9.5  # from the road's middle
TERRACE_M = 5.0


def paint_land(camera: Camera, terrain: Terrain, stage: JourneyStage, preferences: Preferences) -> None:
    if preferences.high_contrast:
        camera.surface.fill(BARE.ground)
        return
    camera.surface.fill(ground_of(stage))
    if not preferences.reduced_motion:
        for task in terrain.tasks:
            if task.kind is StretchKind.CLIMB:
                _paint_terraces(camera, task, ground_of(stage))
        if sea_side(stage):
            _paint_sea(camera, terrain, sea_side(stage))
    for near_m, far_m in rivers(terrain, camera.near_m):
        camera.fill(SHALLOWS, camera.left_m - 1, camera.right_m + 1, near_m, far_m)
        camera.fill(WATER, camera.left_m - 1, camera.right_m + 1, near_m + 0.7, far_m - 0.7)


def rivers(terrain: Terrain, y_m: float) -> list[tuple[float, float]]:
    """Their banks. One divides each stage from the next, and one runs under each narrow bridge."""
    border_m = terrain.border_near(y_m)
    bridges = [task for task in terrain.tasks if task.kind is StretchKind.BRIDGE and task.end_m > task.start_m]
    return [(border_m - RIVER_M, border_m + RIVER_M), *((task.start_m + 5, task.end_m) for task in bridges)]


def sea_side(stage: JourneyStage) -> int:
    """0 where there is none."""
    return (1 if stage.number % 2 else -1) if LOOKS[stage.region].sea else 0


def shore_m(terrain: Terrain, y_m: float) -> float:
    """From the road's middle. It keeps clear of a wide road, and of anything built beside it."""
    built = (task for task in terrain.tasks if task.kind in (StretchKind.DELIVERY, StretchKind.DEPOT))
    near = max((1 - abs(y_m - task.end_m - 1) / 11 for task in built), default=0.0)
    spread_m, half_width_m = terrain.cross_section(y_m)
    headland_m = 5.0 * math.sin(math.pi / 2 * min(max(1.6 * near, 0.0), 1.0)) ** 2
    return SHORE_M + max(spread_m + half_width_m - 4.6, 0.0) + headland_m + 0.6 * math.sin(y_m / 2.5)


def _paint_terraces(camera: Camera, climb: Task, ground: Colour) -> None:
    """Contours, so that it looks like a hill from above."""
    across = [2.0 * step for step in camera.across(2.0, 2.0)]
    for step in camera.along(TERRACE_M, 2.0):
        if climb.start_m + 3 < step * TERRACE_M < climb.end_m:
            line = [(x_m, step * TERRACE_M + 0.6 * math.sin(x_m / 3 + 2 * step)) for x_m in across]
            camera.shape(mix(ground, (0, 0, 0), 0.16), [*line, *((x_m, y_m - 0.7) for x_m, y_m in reversed(line))])
            camera.shape(mix(ground, PAINT, 0.3), [*line, *((x_m, y_m + 0.3) for x_m, y_m in reversed(line))])


def _paint_sea(camera: Camera, terrain: Terrain, side: int) -> None:
    along = camera.along(1.0, 1.0)
    shore = [(terrain.middle_m(y_m) + side * shore_m(terrain, y_m), y_m) for y_m in along]
    out_at_sea_m = side * (5 + max(side * x_m for x_m in (camera.left_m, camera.right_m, *(x for x, _ in shore))))
    for colour, out_m in ((PAINT, 0.0), (SHALLOWS, 0.25), (WATER, 2.0)):
        edge = [(x_m + side * out_m, y_m) for x_m, y_m in shore]
        camera.shape(colour, [*edge, (out_at_sea_m, along[-1]), (out_at_sea_m, along[0])])
