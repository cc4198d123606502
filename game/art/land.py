"""The land beside the road, its water, and what stands on it."""

import math
import random
from collections.abc import Iterator
from functools import lru_cache

from game.art.camera import Camera
from game.art.regions import BARE, LOOKS, PAINT, SHALLOWS, WATER, Thing
from game.art.terrain import Terrain, reach_m
from game.preferences import Preferences
from game.rules.calls import StretchKind
from game.rules.journey.stages import JourneyStage
from game.rules.journey.tasks import Task
from game.ui.theme import mix

CELL_M = 4.6  # each holds at most one thing
PATCH_CELLS = 3
WIDEST_M = 6.0  # of any thing
RIVER_M = 4.0  # from its middle to a bank
SHORE_M = 12.5  # from the road's middle
TERRACE_M = 5.0
LINING_EVERY_M = 14.0
HOUSE_M = 4.8


def paint_land(camera: Camera, terrain: Terrain, stage: JourneyStage, preferences: Preferences) -> None:
    look = BARE if preferences.high_contrast else LOOKS[stage.region]
    camera.surface.fill(look.ground)
    if preferences.high_contrast:
        return
    if not preferences.reduced_motion:
        for task in terrain.tasks:
            if task.kind is StretchKind.CLIMB:
                _paint_terraces(camera, task, look.ground)
        if look.sea:
            _paint_sea(camera, terrain, stage)
    for near_m, far_m in _rivers(terrain, camera.near_m):
        camera.fill(SHALLOWS, camera.left_m - 1, camera.right_m + 1, near_m, far_m)
        camera.fill(WATER, camera.left_m - 1, camera.right_m + 1, near_m + 0.7, far_m - 0.7)


def paint_scenery(camera: Camera, terrain: Terrain, stage: JourneyStage, preferences: Preferences) -> None:
    """Scenery streaming past is the strongest motion, so reduced motion has only the buildings that tasks need."""
    look, near_m, far_m = LOOKS[stage.region], camera.near_m - WIDEST_M / 2, camera.far_m + WIDEST_M / 2
    buildings = list(_buildings(terrain, near_m - HOUSE_M, far_m + HOUSE_M))
    if not (preferences.high_contrast or preferences.reduced_motion):
        rivers = _rivers(terrain, camera.near_m)
        columns = _steps(camera.left_m - WIDEST_M / 2 - 1, camera.right_m + WIDEST_M / 2 + 1, CELL_M)
        for row in reversed(_steps(near_m - 1, far_m + 1, CELL_M)):
            for (name, width_m), x_m, y_m in filter(None, (_planted(stage, column, row) for column in columns)):
                off_m = x_m - terrain.middle_m(y_m)
                if look.sea and (seaward_m := off_m * _sea_side(stage)) > SHORE_M - 1 - width_m / 2:
                    if seaward_m > SHORE_M + 4 and int(x_m * 97 + y_m * 31) % 7 == 0:
                        camera.place("boat", 3.6, x_m, y_m)
                elif (
                    abs(off_m) > reach_m(terrain, y_m) + 1.4 + 0.6 * width_m
                    and not any(from_m - width_m / 2 < y_m < to_m + width_m / 2 for from_m, to_m in rivers)
                    and all(math.dist((x_m, y_m), at) > (width_m + HOUSE_M) / 2 + 0.5 for _, at in buildings)
                ):
                    camera.place(name, width_m, x_m, y_m)
        for y_m in (step * LINING_EVERY_M for step in _steps(near_m, far_m, LINING_EVERY_M) if look.lining):
            for side in (-1, 1):
                camera.place(*look.lining, terrain.middle_m(y_m) + side * (reach_m(terrain, y_m) + 0.8), y_m)  # type: ignore[misc]
    for name, at in buildings:
        camera.place(name, HOUSE_M, *at)


def _steps(from_m: float, to_m: float, step_m: float) -> range:
    return range(math.ceil(from_m / step_m), math.floor(to_m / step_m) + 1)


@lru_cache(maxsize=1024)
def _planted(stage: JourneyStage, column: int, row: int) -> tuple[Thing, float, float] | None:
    """What stands in one cell. The cell is the seed, so nothing need be remembered. Each stage favours one patch."""
    patches = LOOKS[stage.region].patches
    patches += 2 * (patches[stage.number % len(patches)],)
    patch_row = row // PATCH_CELLS
    patch = random.Random(hash((stage.number, (column + patch_row) // PATCH_CELLS, patch_row))).choice(patches)
    chance = random.Random(hash((column + 7, row + 7)))
    if chance.random() >= patch.density:
        return None
    thing = chance.choice(patch.things)
    play_m = 0.0 if patch.density == 1 and thing[1] < CELL_M + 0.1 else 0.9  # fields and streets are in rows
    return thing, column * CELL_M + chance.uniform(-play_m, play_m), row * CELL_M + chance.uniform(-play_m, play_m)


def _buildings(terrain: Terrain, near_m: float, far_m: float) -> Iterator[tuple[str, tuple[float, float]]]:
    for task in terrain.tasks:
        if task.kind is StretchKind.DELIVERY and near_m < (y_m := task.rolls_to_m) < far_m:
            yield LOOKS[task.stage.region].house, (terrain.middle_m(y_m) + task.side * 9.2, y_m)
        elif task.kind is StretchKind.DEPOT and near_m < (y_m := task.end_m) < far_m:
            yield "depot", (terrain.middle_m(y_m) + task.side * 10.8, y_m)


def _rivers(terrain: Terrain, y_m: float) -> list[tuple[float, float]]:
    """One divides each stage from the next, and one runs under each narrow bridge."""
    border_m = terrain.border_near(y_m)
    bridges = [task for task in terrain.tasks if task.kind is StretchKind.BRIDGE and task.end_m > task.start_m]
    return [(border_m - RIVER_M, border_m + RIVER_M), *((task.start_m + 4, task.end_m) for task in bridges)]


def _paint_terraces(camera: Camera, climb: Task, ground: tuple[int, int, int]) -> None:
    """Contours that grow paler toward the top."""
    steps = range(int((climb.end_m - climb.start_m) / TERRACE_M))
    across = [2.0 * step for step in _steps(camera.left_m - 2, camera.right_m + 2, 2.0)]
    for step in steps:
        y_m = climb.start_m + (step + 1) * TERRACE_M
        if camera.near_m - 2 < y_m < camera.far_m + 2:
            line = [(x_m, y_m + 0.6 * math.sin(x_m / 3 + 2 * step)) for x_m in across]
            camera.shape(mix(ground, (0, 0, 0), 0.16), [*line, *((x_m, y - 0.7) for x_m, y in reversed(line))])
            camera.shape(mix(ground, PAINT, 0.3), [*line, *((x_m, y + 0.3) for x_m, y in reversed(line))])


def _sea_side(stage: JourneyStage) -> int:
    return 1 if stage.number % 2 else -1


def _paint_sea(camera: Camera, terrain: Terrain, stage: JourneyStage) -> None:
    side = _sea_side(stage)
    along = _steps(camera.near_m - 1, camera.far_m + 1, 1.0)
    shore = [(terrain.middle_m(y_m) + side * (SHORE_M + 0.7 * math.sin(y_m / 2.5)), y_m) for y_m in along]
    far_out_m = max((camera.left_m, camera.right_m, shore[0][0], shore[-1][0]), key=lambda x_m: side * x_m) + 5 * side
    for colour, out_m in ((PAINT, 0.0), (SHALLOWS, 0.25), (WATER, 2.0)):
        edge = [(x_m + side * out_m, y_m) for x_m, y_m in shore]
        camera.shape(colour, [*edge, (far_out_m, along[-1]), (far_out_m, along[0])])
