"""The road as the patient sees it."""

import math

from game.art.camera import Camera
from game.art.landscape import draw_land
from game.art.obstacles import draw_obstacle
from game.art.sprites import turned
from game.rules.car import CAR_WIDTH_M, Car
from game.rules.world import World
from game.ui.box import Box
from game.ui.canvas import Canvas
from hmi.movements import Command

CAR_PICTURE_M = CAR_WIDTH_M * 80 / 56  # the body is 56 of the picture's 80 units
MOST_TURN_DEG = 16
SETTLE_S = 0.12
ARROW_FADE_S = 0.3
STAR_M = 2.4
STAR_FLIGHT_S = 0.7

_ARROWS = {Command.FORWARD: (0, 1), Command.BACKWARD: (0, -1), Command.LEFT: (-1, 0), Command.RIGHT: (1, 0)}


class Scene:
    """Draws the world. It keeps what is only for show, and lags behind the world so that nothing snaps or blinks."""

    def __init__(self, world: World) -> None:
        self.world = world
        self._turn_deg = 0.0
        self._brakes = 0.0
        self._arrows = dict.fromkeys(_ARROWS, 0.0)  # how strongly each is painted
        self._stars, self._taken_s = 0, math.inf  # and how long ago the last was earned
        self._ripeness = 0.0  # of the star that the hold under way would earn

    def update(self, elapsed_s: float) -> None:
        car, call = self.world.car, self.world.call
        share = 1 - math.exp(-elapsed_s / SETTLE_S)
        turn_deg = max(-MOST_TURN_DEG, min(MOST_TURN_DEG, -8 * car.vx_m_s))
        self._turn_deg += share * (turn_deg - self._turn_deg)
        self._brakes += share * (car.braking - self._brakes)
        exercise = self.world.exercise
        self._taken_s = 0.0 if exercise.stars > self._stars else self._taken_s + elapsed_s
        self._stars = exercise.stars
        self._ripeness += share * (self._ripening() - self._ripeness)
        for command, strength in self._arrows.items():
            change = elapsed_s / ARROW_FADE_S * (1 if call and call.command is command else -1)
            self._arrows[command] = max(0.0, min(1.0, strength + change))

    def draw(self, canvas: Canvas, stage: Box, car: Car) -> None:
        """Fill the window, with the road centred on `stage`. `car` is where it is between the world's steps."""
        world, still = self.world, canvas.preferences.reduced_motion
        camera = Camera.following(canvas, stage, car.y_m)
        draw_land(camera, world.road, canvas.preferences)
        self._draw_arrows(camera, car)
        for obstacle in world.road.obstacles:
            draw_obstacle(camera, obstacle, world.time_s, still)
        self._draw_car(camera, car, 0 if still else round(self._turn_deg))
        self._draw_star(camera, car, still)

    def _ripening(self) -> float:
        exercise, call = self.world.exercise, self.world.call
        if call is None or not exercise.holding.held_s:
            return 0.0
        return float(exercise.deserves_star) if call.letting_go else call.progress

    def _draw_star(self, camera: Camera, car: Car, still: bool) -> None:
        """It grows on the car's roof as the hold goes on, and letting go sends it up."""
        if (flown := self._taken_s / STAR_FLIGHT_S) < 1:
            camera.place("star", STAR_M, car.x_m, car.y_m + (0 if still else 7 * flown**2), 1 - flown**2)
        elif self._ripeness > 0.1:
            # Sizes go in steps, so that each frame does not mean rasterising again.
            camera.place("star", STAR_M * round(0.3 + 0.7 * self._ripeness, 1), car.x_m, car.y_m, 1.0)

    def _draw_arrows(self, camera: Camera, car: Car) -> None:
        """The call again, beside the car, so that the eyes need not leave the road."""
        for command, (across, along) in _ARROWS.items():
            if not self._arrows[command]:
                continue
            arrow = turned("chevron", camera.pixels(1.5), round(math.degrees(math.atan2(-across, along))))
            for reach_m, opacity in ((0.0, 1.0), (0.8, 0.6)):
                x_m, y_m = car.x_m + across * (2.0 + reach_m), car.y_m + along * (2.8 + reach_m)
                camera.show(arrow, x_m, y_m, opacity * self._arrows[command])

    def _draw_car(self, camera: Camera, car: Car, turn_deg: int) -> None:
        width = camera.pixels(CAR_PICTURE_M)
        camera.show(turned("car-wheels", width, turn_deg), car.x_m, car.y_m)
        leaning_m = car.x_m + 0.1 * turn_deg / MOST_TURN_DEG  # the body rolls out of the turn
        camera.show(turned("car", width, turn_deg), leaning_m, car.y_m)
        camera.show(turned("car-brakes", width, turn_deg), leaning_m, car.y_m, round(self._brakes, 2))
