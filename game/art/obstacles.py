"""Barriers, lights and gates. Nothing breaks or burns: a knock is a wobble, and an open way fades or swings."""

import math

import pygame

from game.art.camera import Camera
from game.art.regions import PAINT
from game.art.sprites import sprite
from game.rules.calls import StretchKind
from game.rules.plain.road import Obstacle

LONGEST_M = 7.0  # an open gate
OPENING_S = 0.5
LINGER_S = 4.0
WOBBLE_S = 0.6
BOOM = (229, 72, 60)
BLOCKS = (("barrier", 2.8), ("cone", 1.5), ("bale", 1.5), ("barrier", 2.8), ("crate", 1.5))  # and widths in metres


def draw_obstacle(camera: Camera, obstacle: Obstacle, time_s: float, still: bool) -> None:
    """With `still`, things are open or shut and never on their way."""
    if not camera.near_m - LONGEST_M < obstacle.y_m < camera.far_m + 2:
        return
    # What has been open for a while goes, or it would pile up in front of a car that cannot get on.
    opacity = 1 - _eased(obstacle.opened_s, time_s - LINGER_S, OPENING_S, False)
    if opacity == 0:
        return
    opened = _eased(obstacle.opened_s, time_s, OPENING_S, still)
    knock = _eased(obstacle.hit_s, time_s, WOBBLE_S, still)
    y_m = obstacle.y_m + obstacle.depth_m / 2 + 0.3 * math.sin(math.pi * knock)
    if obstacle.kind is StretchKind.LIGHT:
        _light(camera, obstacle.right_m, y_m, opened, obstacle.solid, opacity)
    elif obstacle.kind is StretchKind.GATE:
        _gate(camera, obstacle.right_m, y_m, opened, opacity)
    else:
        name, width_m = BLOCKS[obstacle.variant % len(BLOCKS)]
        span_m = obstacle.right_m - obstacle.left_m
        count = max(1, round(span_m / width_m))
        for place in range(count):
            # Sizes go in steps, so that each new width of gap does not mean rasterising again.
            size_m = round(span_m / count * 5) / 5
            camera.place(name, size_m, obstacle.left_m + span_m * (place + 0.5) / count, y_m, 1 - opened)


def _eased(since_s: float | None, time_s: float, lasts_s: float, still: bool) -> float:
    """How far along something is that began at `since_s`, from 0 to 1."""
    if since_s is None:
        return 0.0
    return 1.0 if still else 1 - (1 - min(max((time_s - since_s) / lasts_s, 0), 1)) ** 2


def _light(camera: Camera, half_m: float, y_m: float, opened: float, red: bool, opacity: float) -> None:
    """Two booms that draw back to the verges."""
    stripe_m = half_m / 7
    for stripe in range(7):
        inner_m = opened * half_m + stripe * stripe_m
        outer_m = min(inner_m + stripe_m, half_m)
        if inner_m < outer_m:
            camera.fill_both(PAINT if stripe % 2 else BOOM, inner_m, outer_m, y_m - 0.25, y_m + 0.25)
    for side in (-1, 1):
        camera.place("light-stop" if red else "light-go", 2.2, side * (half_m + 0.9), y_m, opacity)


def _gate(camera: Camera, half_m: float, y_m: float, opened: float, opacity: float) -> None:
    """Two leaves that swing away from the car."""
    angle = opened * math.pi / 2
    for side in (-1, 1):
        leaf = sprite("gate", camera.pixels(half_m), side > 0)
        if opened == 1:
            leaf = pygame.transform.rotate(leaf, -side * 90)  # exact, and far quicker
        elif opened:
            leaf = pygame.transform.rotozoom(leaf, -side * math.degrees(angle), 1)
        x_m = side * half_m * (1 - math.cos(angle) / 2)
        camera.show(leaf, x_m, y_m + half_m / 2 * math.sin(angle), opacity)
        camera.place("crate", 1.5, side * (half_m + 0.6), y_m, opacity)
