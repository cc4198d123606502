"""What moves on the journey's road: traffic, parcels, the trailer, gates and the signs at a fork."""

import math
from collections.abc import Iterator

import pygame

from game.art.camera import Camera
from game.art.cars import draw_vehicle, heading_deg
from game.art.obstacles import draw_obstacle
from game.art.regions import LOOKS
from game.art.terrain import reach_m, slope_at
from game.rules.calls import StretchKind
from game.rules.car import Car
from game.rules.difficulty import within
from game.rules.journey.route import HALF_WIDTH_M, SPREAD_M
from game.rules.journey.tasks import Task
from game.rules.journey.world import JourneyWorld
from game.rules.plain.road import Obstacle
from game.ui.theme import NORMAL, Colour

AHEAD_M = 7.5  # of a task's start, where its vehicle waits
FOLLOWING_M = 9.5  # between the middles of the car and the vehicle that it follows,
LEEWAY_M = 2.2  # and how much that may be out
SWING_DEG = 24  # of a trailer, at the limit of steadiness
THROW_S = 0.5
STRAIN_LAG_S = 0.2
_BLOCKED_M = 3.2  # ahead of the car's middle, where a light or a gate stops it


class Props:
    def __init__(self, world: JourneyWorld) -> None:
        self._world, self._route = world, world.route
        self._strain = 0.0

    def update(self, elapsed_s: float) -> None:
        strain = within(self._world.attempt.strain, (-1.8, 1.4))
        self._strain += (strain - self._strain) * (1 - math.exp(-elapsed_s / STRAIN_LAG_S))

    def draw(self, camera: Camera, car: Car, still: bool) -> None:
        for task in self._route.tasks:
            if task.start_m > camera.far_m or task.rolls_to_m + 30 < camera.near_m:
                continue
            match task.kind:
                case StretchKind.PASS:
                    self._draw_traffic(camera, task, self._passed_m(task, car))
                case StretchKind.FOLLOW:
                    self._draw_leader(camera, task, car)
                case StretchKind.CLIMB:
                    self._draw_trailer(camera, task, car)
                case StretchKind.DELIVERY:
                    self._draw_delivery(camera, task, car, still)
                case StretchKind.DEPOT:
                    self._draw_loading(camera, task, car, still)
                case StretchKind.FORK:
                    self._draw_ways(camera, task)
            for obstacle in _obstacles(task):
                draw_obstacle(camera.beside(self._route.middle_m(obstacle.y_m)), obstacle, self._world.time_s, still)

    def _since_s(self, time_s: float | None) -> float:
        return 0.0 if time_s is None else self._world.time_s - time_s

    def _passed_m(self, task: Task, car: Car) -> float:
        """It dawdles while there is time to pass it, and then pulls away."""
        y_m = task.start_m + AHEAD_M - 0.25 * max(0.0, task.start_m - car.y_m)
        y_m += max(0.0, task.end_m - task.start_m - 11) * (1 - math.exp(-self._since_s(task.began_s) / 3))
        return y_m + _pulled_away_m(self._since_s(task.missed_s))

    def _draw_traffic(self, camera: Camera, task: Task, y_m: float) -> None:
        if camera.near_m - 3 < y_m < camera.far_m + 3:
            traffic = LOOKS[task.stage.region].traffic
            turn_deg = heading_deg(slope_at(self._route, y_m))
            fading = 1 - max(0.0, y_m - task.rolls_to_m - 6) / 8  # before it meets whatever comes next
            draw_vehicle(camera, traffic[task.variant % len(traffic)], self._route.middle_m(y_m), y_m, turn_deg, fading)

    def _draw_leader(self, camera: Camera, task: Task, car: Car) -> None:
        """The frame behind it is where the car should be: too much effort runs out of its front."""
        if task.ended_s is not None:
            self._draw_traffic(camera, task, task.end_m + FOLLOWING_M - 3 + _pulled_away_m(self._since_s(task.ended_s)))
            return
        under_way = task.began_s is not None
        y_m = (car.y_m - LEEWAY_M * self._strain if under_way else task.start_m) + FOLLOWING_M
        if under_way:
            colour = NORMAL.teal if abs(self._strain) <= 1 else NORMAL.accent
            self._draw_frame(camera, y_m - FOLLOWING_M - LEEWAY_M - 1.9, y_m - FOLLOWING_M + LEEWAY_M + 1.9, colour)
        self._draw_traffic(camera, task, y_m)

    def _draw_frame(self, camera: Camera, near_m: float, far_m: float, colour: Colour) -> None:
        corners = []
        for side, share in ((-1, 0), (-1, 0.5), (-1, 1), (1, 1), (1, 0.5), (1, 0)):
            y_m = near_m + share * (far_m - near_m)
            slope = slope_at(self._route, y_m)
            across_m = side * 1.7 / math.hypot(1, slope)
            corners.append(camera.point(self._route.middle_m(y_m) + across_m, y_m - across_m * slope))
        for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
            pygame.draw.aaline(camera.surface, colour, start, end, max(2, camera.pixels(0.2)))

    def _draw_trailer(self, camera: Camera, task: Task, car: Car) -> None:
        opacity = min(self._since_s(task.began_s), 0.6 - self._since_s(task.settled_s)) / 0.3
        if opacity > 0:
            road_deg = heading_deg(slope_at(self._route, car.y_m))
            turn_deg = heading_deg(slope_at(self._route, car.y_m - 2.5)) + SWING_DEG * self._strain
            x_m, y_m = self._route.middle_m(car.y_m) + car.x_m, car.y_m
            for degrees in (road_deg, turn_deg):  # back to the tow bar, and along it
                x_m, y_m = x_m + 1.8 * math.sin(math.radians(degrees)), y_m - 1.8 * math.cos(math.radians(degrees))
            draw_vehicle(camera, "trailer", x_m, y_m, turn_deg, opacity)

    def _draw_delivery(self, camera: Camera, task: Task, car: Car, still: bool) -> None:
        y_m = task.rolls_to_m
        x_m = self._route.middle_m(y_m) + task.side * (reach_m(self._route, y_m) + 1.3)
        camera.place("person", 2.6, x_m, y_m + 0.6)
        if task.repeated:
            flown = 1.0 if still else min(1.0, self._since_s(task.settled_s) / THROW_S)
            self._draw_parcel(camera, (self._route.middle_m(y_m) + task.side * 1.6, y_m - 1), (x_m, y_m - 0.9), flown)

    def _draw_loading(self, camera: Camera, task: Task, car: Car, still: bool) -> None:
        flown = self._since_s(task.ended_s) / THROW_S if task.missed_s is None else 0.0
        if flown < 1:
            dock = self._route.middle_m(task.end_m) + task.side * 8.6, task.end_m - 1.4
            self._draw_parcel(camera, dock, (self._route.middle_m(car.y_m) + car.x_m, car.y_m), 0.0 if still else flown)

    def _draw_parcel(self, camera: Camera, start: tuple[float, float], end: tuple[float, float], flown: float) -> None:
        x_m, y_m = (before + flown * (after - before) for before, after in zip(start, end, strict=True))
        camera.place("parcel", round(1.4 + 0.8 * math.sin(math.pi * flown), 1), x_m, y_m)

    def _draw_ways(self, camera: Camera, task: Task) -> None:
        """Each has a sign for what it leads to. The one that is on offer, or was taken, is ringed."""
        fork = self._world.fork if task is self._world.attempt.task else None
        y_m = task.start_m + 13
        for way in task.ways:
            x_m = self._route.middle_m(y_m) + way.side * (SPREAD_M + 4.4)
            lit = (way is fork.lit or not fork.in_turn) if fork else task.began_s is not None and way.side == task.side
            if lit:
                pygame.draw.aacircle(camera.surface, NORMAL.accent, camera.point(x_m, y_m), camera.pixels(2.2))
            camera.place(f"sign-{way.skill}", 3.6, x_m, y_m, 1.0 if lit or task.began_s is None else 0.5)


def _pulled_away_m(since_s: float) -> float:
    return 5 * since_s + 4 * since_s**2


def _obstacles(task: Task) -> Iterator[Obstacle]:
    whole = -HALF_WIDTH_M, HALF_WIDTH_M
    if task.kind is StretchKind.BARRIER:
        left_m, right_m = sorted((task.side * 1.2, -task.side * HALF_WIDTH_M))
        yield Obstacle(task.kind, left_m, right_m, task.end_m - 2.5, task.variant)
    if task.kind in (StretchKind.LIGHT, StretchKind.GATE):
        yield Obstacle(task.kind, *whole, task.start_m + _BLOCKED_M, 0, opened_s=task.ended_s)
    if task.calm_s and task.kind is not StretchKind.CREST:
        yield Obstacle(StretchKind.LIGHT, *whole, task.rolls_to_m + _BLOCKED_M - 1, 0, opened_s=task.settled_s)
