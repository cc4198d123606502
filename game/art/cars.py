"""The player's car, in any of its models and paints, and the rest of the traffic."""

import math
from functools import cache

from game.art.camera import Camera
from game.art.sprites import Recolouring, turned
from game.rules.car import CAR_WIDTH_M
from game.ui.theme import mix

CAR_PICTURE_M = CAR_WIDTH_M * 80 / 56  # the body is 56 of the picture's 80 units
TURN_STEP_DEG = 2  # so that each frame does not mean rasterising again
COLOURS = {
    "amber": (255, 185, 56),
    "red": (232, 76, 64),
    "blue": (72, 150, 240),
    "green": (88, 196, 112),
    "white": (238, 242, 244),
    "violet": (164, 120, 232),
    "pink": (250, 142, 184),
    "black": (74, 80, 92),
}
_BLACK, _WHITE = (0, 0, 0), (255, 255, 255)


@cache
def painted(paint: str) -> Recolouring:
    """Every car's file uses the same five colours for its body, shade, highlight, mirrors and outline."""
    body = COLOURS[paint]
    outline = mix(body, _WHITE, 0.7) if paint == "black" else mix(body, _BLACK, 0.5)  # or it would be lost on tarmac
    shades = body, mix(body, _BLACK, 0.1), mix(body, _WHITE, 0.18), mix(body, _BLACK, 0.16), outline
    return tuple(zip(("#ffb938", "#f09f1c", "#ffc95e", "#e0921a", "#8a5200"), shades, strict=True))


def heading_deg(slope: float) -> float:
    """Anticlockwise from straight up the screen, for a path that goes this far right for each metre along."""
    return -math.degrees(math.atan(slope))


def draw_vehicle(
    camera: Camera, name: str, x_m: float, y_m: float, turn_deg: float, opacity: float = 1.0, colours: Recolouring = ()
) -> None:
    degrees = TURN_STEP_DEG * round(turn_deg / TURN_STEP_DEG)
    camera.show(turned(name, camera.pixels(CAR_PICTURE_M), degrees, colours), x_m, y_m, opacity)


def draw_car(camera: Camera, livery: tuple[str, str], x_m: float, y_m: float, turn_deg: float, brakes: float) -> None:
    """`livery` is its model and its paint."""
    draw_vehicle(camera, "car-wheels", x_m, y_m, turn_deg)
    draw_vehicle(camera, f"car-{livery[0]}", x_m, y_m, turn_deg, colours=painted(livery[1]))
    draw_vehicle(camera, "car-brakes", x_m, y_m, turn_deg, round(brakes, 1))
