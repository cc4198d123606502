"""A picture of each movement, and how to ask for it in everyday words."""

import pygame

from clinic.records.patients import Patient, Side
from game.art.sprites import sprite, stamp
from game.language import N_
from hmi.movements import Movement

ARMS = {Side.LEFT: "Left arm", Side.RIGHT: "Right arm", Side.UNSTATED: "Arm not stated"}
NAMES = {
    Movement.REST: N_("Relax"),
    Movement.FLEXION: N_("Hand down"),
    Movement.EXTENSION: N_("Hand up"),
    Movement.ABDUCTION: N_("Thumb side"),
    Movement.ADDUCTION: N_("Little finger side"),
}
INSTRUCTIONS = {
    Movement.REST: N_("Let your hand go loose"),
    Movement.FLEXION: N_("Bend your wrist down"),
    Movement.EXTENSION: N_("Lift your hand up"),
    Movement.ABDUCTION: N_("Tilt towards your thumb"),
    Movement.ADDUCTION: N_("Tilt towards your little finger"),
}


def hand(movement: Movement, size: int, left_arm: bool = False) -> pygame.Surface:
    """A square picture, on a clear background, of the arm as its owner sees it."""
    return sprite(f"hand-{movement}", size, left_arm)


def draw_hand(surface: pygame.Surface, rect: pygame.Rect, movement: Movement, left_arm: bool = False) -> None:
    """The picture, as large as fits in `rect`."""
    stamp(surface, hand(movement, min(rect.size), left_arm), rect.center)


def pictures_left_arm(patient: Patient | None) -> bool:
    """The default steering suits a left hand, so that is shown unless a right one is stated."""
    return patient is None or patient.side is not Side.RIGHT
