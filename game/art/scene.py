"""The road as the patient sees it."""

import math

import pygame

from game.art.camera import Camera
from game.art.cars import draw_car, draw_vehicle, heading_deg, painted
from game.art.ground import Ground
from game.art.obstacles import draw_obstacle
from game.art.props import Props
from game.art.sprites import turned
from game.art.terrain import Straight, Terrain, slope_at
from game.rules.calls import Call
from game.rules.car import Car
from game.rules.difficulty import within
from game.rules.journey.world import JourneyWorld
from game.rules.plain.world import PlainWorld
from game.rules.world import Phase, World
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import NORMAL
from hmi.movements import Command

UNITS_PER_M, PLAIN_UNITS_PER_M = 22.0, 25.0
CAR_DOWN = 0.74  # the car's place, as a share of the window's height
LOOK_AHEAD_M = 4.0  # the window is centred on the road there
MOST_STEER = 1.2  # the slope of the car's own path, for its heading
SETTLE_S = 0.12
FADE_S = 0.3
STAR_M = 2.4
STAR_FLIGHT_S = 0.7
GHOST_M, GHOST_POINTS, GHOST_LAG_S = 12.0, 50, 2.5  # it nears that far ahead as its lead passes that many points

_ARROWS = {Command.FORWARD: (0, 1), Command.BACKWARD: (0, -1), Command.LEFT: (-1, 0), Command.RIGHT: (1, 0)}


class Scene:
    """Draws the world. It keeps what is only for show, and lags behind the world so that nothing snaps or blinks."""

    def __init__(self, world: World, livery: tuple[str, str]) -> None:
        self.world, self.livery = world, livery
        self._journey = world if isinstance(world, JourneyWorld) else None
        self._terrain = _terrain_of(world)
        self._ground, self._props = Ground(self._terrain), Props(self._journey) if self._journey else None
        self._steer = self._brakes = self._feather = 0.0
        self._arrows = dict.fromkeys(_ARROWS, 0.0)  # how strongly each is painted
        self._stars, self._taken_s = 0, math.inf  # and how long ago the last was earned
        self._ripeness = 0.0  # of the star that the hold under way would earn
        self._ghost_m = self._ghost_opacity = 0.0

    def update(self, elapsed_s: float) -> None:
        world, car, call = self.world, self.world.car, self.world.call
        share, fade = 1 - math.exp(-elapsed_s / SETTLE_S), elapsed_s / FADE_S
        # Its nose follows its path, forward or back, and at a standstill it only leans into the turn.
        steer = car.vx_m_s / (min(car.vy_m_s, -2.0) if car.vy_m_s < -0.5 else max(car.vy_m_s, 5.0))
        self._steer += share * (within(steer, (-MOST_STEER, MOST_STEER)) - self._steer)
        self._brakes += share * (car.braking - self._brakes)
        self._taken_s = 0.0 if world.exercise.stars > self._stars else self._taken_s + elapsed_s
        self._stars = world.exercise.stars
        self._ripeness += share * (self._ripening(call) - self._ripeness)
        self._feather = _faded(self._feather, call is not None and call.letting_go, fade)
        asked = self._commands(call)
        for command, strength in self._arrows.items():
            self._arrows[command] = _faded(strength, command in asked, fade)
        if self._journey and self._props:
            self._props.update(elapsed_s)
            lead = self._journey.ghost_lead
            self._ghost_opacity = _faded(self._ghost_opacity, lead is not None, fade / 4)
            wanted_m = GHOST_M * math.tanh((lead or 0) / GHOST_POINTS)
            self._ghost_m += (wanted_m - self._ghost_m) * (1 - math.exp(-elapsed_s / GHOST_LAG_S))

    def draw(self, canvas: Canvas, stage: Box, car: Car) -> None:
        """Fill the window, with the road centred on `stage`. `car` is where it is between the world's steps."""
        world, terrain, preferences = self.world, self._terrain, canvas.preferences
        pixels_per_m = (UNITS_PER_M if self._journey else PLAIN_UNITS_PER_M) * canvas.scale
        at_px = canvas.pixels(stage).centerx, round(canvas.surface.height * CAR_DOWN)
        camera = Camera.showing(
            canvas.surface, pixels_per_m, (terrain.middle_m(car.y_m + LOOK_AHEAD_M), car.y_m), at_px
        )
        still = preferences.reduced_motion
        self._ground.draw(camera, preferences)
        if isinstance(world, PlainWorld):
            for obstacle in world.road.obstacles:
                draw_obstacle(camera, obstacle, world.time_s, still)
        elif self._props:
            self._props.draw(camera, car, still)
        if not (still or preferences.calm):
            self._draw_ghost(camera, car.y_m + self._ghost_m)
        x_m = terrain.middle_m(car.y_m) + car.x_m
        turn_deg = heading_deg(slope_at(terrain, car.y_m) + (0.0 if still else self._steer))
        self._draw_call(camera, x_m, car.y_m, heading_deg(slope_at(terrain, car.y_m + 2)))
        draw_car(camera, self.livery, x_m, car.y_m, turn_deg, self._brakes)
        self._draw_star(camera, x_m, car.y_m, still)

    def _commands(self, call: Call | None) -> set[Command]:
        """At a fork with one movement, the arrow to the side shows which way is on offer."""
        if call is None:
            return set()
        if self._journey and (fork := self._journey.fork) and self.world.phase is Phase.DRIVING:
            sides = {fork.lit.side} if fork.in_turn else {-1, 1}
            return {call.command} | {Command.LEFT if side < 0 else Command.RIGHT for side in sides}
        return {call.command}

    def _ripening(self, call: Call | None) -> float:
        exercise = self.world.exercise
        if call is None or not exercise.holding.held_s or (self._journey and not self._journey.star_in_reach):
            return 0.0
        return float(exercise.deserves_star) if call.letting_go else call.progress

    def _draw_ghost(self, camera: Camera, y_m: float) -> None:
        if self._ghost_opacity:
            spread_m, half_width_m = self._terrain.cross_section(y_m)
            x_m = self._terrain.middle_m(y_m) - spread_m - half_width_m + 1.2
            turn_deg, opacity = heading_deg(slope_at(self._terrain, y_m)), 0.35 * self._ghost_opacity
            draw_vehicle(camera, f"car-{self.livery[0]}", x_m, y_m, turn_deg, opacity, painted("white"))

    def _draw_star(self, camera: Camera, x_m: float, y_m: float, still: bool) -> None:
        """It grows on the car's roof as the hold goes on, and letting go sends it up."""
        if (flown := self._taken_s / STAR_FLIGHT_S) < 1:
            camera.place("star", STAR_M, x_m, y_m + (0 if still else 7 * flown**2), 1 - flown**2)
        elif self._ripeness > 0.1:
            # Sizes go in steps, so that each frame does not mean rasterising again.
            camera.place("star", STAR_M * round(0.3 + 0.7 * self._ripeness, 1), x_m, y_m)

    def _draw_call(self, camera: Camera, x_m: float, y_m: float, road_deg: float) -> None:
        """Beside the car, so that the eyes need not leave the road: arrows to move, and a feather to let go."""
        for command, (across, along) in _ARROWS.items():
            if not self._arrows[command]:
                continue
            degrees = math.degrees(math.atan2(-across, along)) + (5 * round(road_deg / 5) if along else 0)
            arrow = turned("chevron", camera.pixels(1.9), round(degrees))
            for reach_m in (3.0, 3.9) if along else (2.4, 3.3):
                to = -reach_m * math.sin(math.radians(degrees)), reach_m * math.cos(math.radians(degrees))
                camera.show(arrow, x_m + to[0], y_m + to[1], self._arrows[command])
        if self._feather:
            camera.place("let-go", 2.8, x_m - 3.8 * math.sin(math.radians(road_deg)), y_m + 3.8, self._feather)
        if self._journey and (left := self._journey.time_left) is not None:
            track = camera.area(x_m - 1.6, x_m + 1.6, y_m - 3.0, y_m - 2.6)
            pygame.draw.rect(camera.surface, NORMAL.background, track.inflate(4, 4), border_radius=track.height)
            track.width = round(track.width * left)
            pygame.draw.rect(camera.surface, NORMAL.accent, track, border_radius=track.height)


def _terrain_of(world: World) -> Terrain:
    if isinstance(world, PlainWorld):
        return Straight(world.road)
    assert isinstance(world, JourneyWorld)
    return world.route


def _faded(strength: float, wanted: bool, by: float) -> float:
    return within(strength + (by if wanted else -by), (0.0, 1.0))
