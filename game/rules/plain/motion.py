"""The car among the road's borders and obstacles."""

import math
from dataclasses import dataclass

from game.rules.car import CAR_WIDTH_M, FORWARD_M_S, STEP_S, Car, eased
from game.rules.plain.demands import Demands
from game.rules.plain.road import CAMBER, HALF_WIDTH_M, Obstacle
from hmi.decision import Decision
from hmi.movements import Command, Movement

EDGE_M = HALF_WIDTH_M - CAR_WIDTH_M / 2  # as far as the car's centre can go


@dataclass(frozen=True, slots=True)
class Moved:
    car: Car
    touched: list[Obstacle]


def wanted_velocity(decision: Decision | None, demands: Demands, cruising: bool) -> tuple[float, float]:
    """What a decision asks of the car. In doubt it stops, even when it would otherwise cruise."""
    if decision is None or decision.halt is not None:
        return 0.0, 0.0
    cruise_m_s = demands.cruise_m_s if cruising else 0.0
    match decision.command:
        case Command.FORWARD:
            return 0.0, FORWARD_M_S * decision.speed
        case Command.BACKWARD:
            return 0.0, -demands.backward_m_s * min(decision.speed, 1.0)
        case Command.LEFT:
            return -demands.steer_m_s, cruise_m_s
        case Command.RIGHT:
            return demands.steer_m_s, cruise_m_s
    return 0.0, cruise_m_s if decision.movement is Movement.REST else 0.0


def steered(car: Car, wanted: tuple[float, float], demands: Demands, *, on_camber: bool) -> tuple[float, float]:
    """The wanted velocity, slowed near the border, and eased toward the middle by open road."""
    across, along = wanted
    if across * car.x_m > 0 and abs(car.x_m) > HALF_WIDTH_M - demands.gap_m / 2:
        across *= demands.verge_grip
    if not across and along > 0 and on_camber:
        across = -math.copysign(min(CAMBER * along, 5 * abs(car.x_m)), car.x_m)
    return across, along


def moved(car: Car, wanted: tuple[float, float], obstacles: list[Obstacle], rearmost_m: float) -> Moved:
    """One step on. The car stops against whatever it meets."""
    across, along = wanted
    vx, vy = eased(car.vx_m_s, across), eased(car.vy_m_s, along)
    x, y = car.x_m + vx * STEP_S, car.y_m + vy * STEP_S
    if abs(x) >= EDGE_M:
        x, vx = math.copysign(EDGE_M, x), 0.0
    if vy < 0 and y < rearmost_m:
        y, vy = car.y_m, 0.0
    touched = []
    for obstacle in obstacles:
        if obstacle.solid and obstacle.touches(x, y):
            touched.append(obstacle)
            if obstacle.touches(car.x_m, y):
                y, vy = car.y_m, 0.0
            if obstacle.touches(x, y):
                x, vx = car.x_m, 0.0
    return Moved(Car(x, y, vx, vy, braking=along <= 0 and not across), touched)
