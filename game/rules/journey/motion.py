"""The car on the journey. The movement that is asked for takes it along the road, and any other only a little way."""

from game.rules.calls import StretchKind
from game.rules.car import CAR_WIDTH_M, FORWARD_M_S, STEP_S, Car, eased
from game.rules.difficulty import within
from game.rules.journey.route import Route
from game.rules.journey.stretches import SIDES
from game.rules.journey.tasks import Task
from hmi.decision import Decision
from hmi.movements import Command, Movement

LANE_M = 2.9
LAG_S = 0.45  # behind where the hold has got to, which gives the car its weight
CREEP_M_S = 0.05  # under which it stops, or it would close in for ever
STEER_M_S = 4.0
STRAY_M_S = 1.8  # across the road, under a command that was not asked for
STRAY_M = 1.5  # and along it

_LANES_M = {StretchKind.PASS: LANE_M, StretchKind.BARRIER: LANE_M, StretchKind.DELIVERY: 1.6}
_ALONG = {Command.FORWARD: 1, Command.BACKWARD: -1}
_BAY_M = 6.5


def lane_m(task: Task, y_m: float) -> float:
    """The line that the road takes past this task, from the road's middle."""
    if task.kind is StretchKind.DEPOT:
        return task.side * _BAY_M * within((y_m - task.start_m) / (task.end_m - task.start_m), (0.0, 1.0))
    return task.side * _LANES_M.get(task.kind, 0.0) if y_m < task.end_m + 3.5 else 0.0


def room_m(route: Route, y_m: float) -> float:
    """How far the car's middle can go from the road's."""
    spread_m, half_width_m = route.cross_section(y_m)
    return spread_m + half_width_m - CAR_WIDTH_M / 2


def roaming(decision: Decision, y_m: float, cruising: bool) -> tuple[tuple[float, float], Command]:
    """Where to, and which way astray, on the empty road of a warm-up. There the car simply obeys."""
    if decision.command is Command.FORWARD:
        return (0.0, y_m + LAG_S * FORWARD_M_S * decision.speed), Command.STOP
    rolling = cruising and (decision.movement is Movement.REST or decision.command in SIDES)
    return (0.0, y_m + LAG_S * FORWARD_M_S * rolling), decision.command


def driven(car: Car, to: tuple[float, float] | None, stray: Command, fastest_m_s: float, room: float) -> Car:
    """One step toward a place, or with none to a stop."""
    across = along = 0.0
    if to:
        across = within((to[0] - car.x_m) / (0.6 * LAG_S), (-STEER_M_S, STEER_M_S))
        along = within((to[1] + STRAY_M * _ALONG.get(stray, 0) - car.y_m) / LAG_S, (-fastest_m_s, fastest_m_s))
        along = along if abs(along) > CREEP_M_S else 0.0
        if stray in SIDES:
            across = SIDES[stray] * STRAY_M_S * (SIDES[stray] * car.x_m < room)
    vx, vy = eased(car.vx_m_s, across), eased(car.vy_m_s, along)
    braking = abs(vy) < 0.3 or along < car.vy_m_s - 0.3
    return Car(car.x_m + vx * STEP_S, car.y_m + vy * STEP_S, vx, vy, braking)
