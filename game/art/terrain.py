"""What the art needs to know of a road, and the plain road in those terms."""

import math
from collections.abc import Sequence
from typing import Protocol

from game.rules.journey.stages import STAGES_A_REGION, JourneyStage, stage
from game.rules.journey.tasks import Task
from game.rules.plain.road import HALF_WIDTH_M, LANDSCAPE_M, Road


class Terrain(Protocol):
    """`game.rules.journey.route.Route` explains each."""

    @property
    def tasks(self) -> Sequence[Task]: ...

    @property
    def start_m(self) -> float: ...

    @property
    def laid_m(self) -> float: ...

    def stage_at(self, y_m: float) -> JourneyStage: ...

    def border_near(self, y_m: float) -> float: ...

    def middle_m(self, y_m: float) -> float: ...

    def cross_section(self, y_m: float) -> tuple[float, float]: ...


class Straight:
    """Its landscapes are those of the journey's first regions."""

    tasks: Sequence[Task] = ()
    start_m, laid_m = 0.0, math.inf

    def __init__(self, road: Road) -> None:
        self._road = road

    def stage_at(self, y_m: float) -> JourneyStage:
        return stage(1 + STAGES_A_REGION * self._road.landscape_at(y_m))

    def border_near(self, y_m: float) -> float:
        return max(1, round(y_m / LANDSCAPE_M)) * LANDSCAPE_M

    def middle_m(self, y_m: float) -> float:
        return 0.0

    def cross_section(self, y_m: float) -> tuple[float, float]:
        return 0.0, HALF_WIDTH_M


def slope_at(terrain: Terrain, y_m: float) -> float:
    """Metres to the right for each metre along."""
    return terrain.middle_m(y_m + 0.5) - terrain.middle_m(y_m - 0.5)


def reach_m(terrain: Terrain, y_m: float) -> float:
    """From the road's middle straight across to its edge, which is further where it runs aslant."""
    spread_m, half_width_m = terrain.cross_section(y_m)
    return spread_m + half_width_m * math.hypot(1, slope_at(terrain, y_m))
