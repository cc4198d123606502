"""What stands on the land. Scenery streaming past is the strongest motion, so reduced motion has none."""

import math
import random
from dataclasses import dataclass
from functools import lru_cache

from game.art.camera import Camera, Metres
from game.art.land import rivers, sea_side, shore_m
from game.art.regions import LOOKS
from game.art.terrain import Terrain, reach_m
from game.preferences import Preferences
from game.rules.calls import StretchKind
from game.rules.journey.stages import JourneyStage

CELL_M = 4.6  # each holds at most one thing
PATCH_CELLS = 3
PLAY_M = 0.9  # how far a thing may stand from the middle of its cell
NUDGE_M = 2.0  # and how far it may be moved to clear the road
REACH_M = 3.0 + PLAY_M + NUDGE_M  # from a cell's middle, to the edge of the widest thing
BOATS = 0.12  # the share of cells at sea that have one
LINING_EVERY_M = 14.0
HOUSE_M = 4.8


@dataclass(frozen=True, slots=True)
class Planted:
    name: str
    width_m: float
    x_m: float
    y_m: float
    in_rows: bool
    afloat: bool  # a boat takes its place, if it is at sea


def paint_scenery(camera: Camera, terrain: Terrain, stage: JourneyStage, preferences: Preferences) -> None:
    if preferences.high_contrast or preferences.reduced_motion:
        return
    water, seaward = rivers(terrain, camera.near_m), sea_side(stage)
    buildings = [at for _, at in _buildings(terrain, camera, REACH_M + HOUSE_M)]
    for row in reversed(camera.along(CELL_M, REACH_M - NUDGE_M)):
        for thing in filter(None, (_planted(stage, column, row) for column in camera.across(CELL_M, REACH_M))):
            half_m, y_m = thing.width_m / 2, thing.y_m
            middle_m = terrain.middle_m(y_m)
            off_m = thing.x_m - middle_m
            short_m = max(0.0, reach_m(terrain, y_m) + 1.2 + half_m - abs(off_m))  # of clearing the road
            off_m += math.copysign(short_m, off_m)
            if seaward and (out_m := seaward * off_m - shore_m(terrain, y_m)) > -half_m:
                if out_m > 4 and thing.afloat:
                    camera.place("boat", 3.6, thing.x_m, y_m)
            elif (
                short_m <= (0.0 if thing.in_rows else NUDGE_M)
                and not any(near_m - half_m < y_m < far_m + half_m for near_m, far_m in water)
                and all(math.dist((middle_m + off_m, y_m), at) > half_m + HOUSE_M / 2 + 0.8 for at in buildings)
            ):
                camera.place(thing.name, thing.width_m, middle_m + off_m, y_m)


def paint_roadside(camera: Camera, terrain: Terrain, stage: JourneyStage, preferences: Preferences) -> None:
    """What goes over the verge: street lamps, and the buildings that tasks need."""
    lining = LOOKS[stage.region].lining
    if lining and not (preferences.high_contrast or preferences.reduced_motion):
        for y_m in (step * LINING_EVERY_M for step in camera.along(LINING_EVERY_M, REACH_M)):
            for side in (-1, 1):
                camera.place(*lining, terrain.middle_m(y_m) + side * (reach_m(terrain, y_m) + 0.8), y_m)
    for name, at in _buildings(terrain, camera, HOUSE_M):
        camera.place(name, HOUSE_M, *at)


@lru_cache(maxsize=1024)
def _planted(stage: JourneyStage, column: int, row: int) -> Planted | None:
    """What stands in one cell. The cell is the seed, so nothing need be remembered. Each stage favours one patch."""
    patches = LOOKS[stage.region].patches
    patches += (patches[stage.number % len(patches)],)
    patch_row = row // PATCH_CELLS
    patch = random.Random(hash((stage.number, (column + patch_row) // PATCH_CELLS, patch_row))).choice(patches)
    chance = random.Random(hash((stage.number, column, row, 1)))
    if chance.random() >= patch.density:
        return None
    name, width_m = chance.choice(patch.things)
    x_m, y_m = (cell * CELL_M + (0.0 if patch.in_rows else chance.uniform(-PLAY_M, PLAY_M)) for cell in (column, row))
    return Planted(name, width_m, x_m, y_m, patch.in_rows, chance.random() < BOATS)


def _buildings(terrain: Terrain, camera: Camera, beyond_m: float) -> list[tuple[str, Metres]]:
    found = []
    for task in terrain.tasks:
        if task.kind is StretchKind.DELIVERY:
            found.append((LOOKS[task.stage.region].house, task.side * 9.2, task.rolls_to_m))
        elif task.kind is StretchKind.DEPOT:
            found.append(("depot", task.side * 10.8, task.end_m))
    near = [each for each in found if camera.near_m - beyond_m < each[2] < camera.far_m + beyond_m]
    return [(name, (terrain.middle_m(y_m) + x_m, y_m)) for name, x_m, y_m in near]
