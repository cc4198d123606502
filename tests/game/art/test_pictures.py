import numpy as np
import pygame
import pytest

from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from game.art.hands import hand, pictures_left_arm
from game.art.landscape import LOOKS, TARMAC
from game.art.scene import Scene
from game.art.sprites import FOLDER, sprite
from game.preferences import Preferences
from game.rules.car import Car
from game.rules.road import LANDSCAPE_M, Landscape
from game.rules.world import World
from game.ui.canvas import Canvas
from game.ui.focus import Focus
from hmi.movements import Command, Movement

UNPAINTED = (255, 0, 255)


def scene_at(y_m, size=(1024, 600), **preferences):
    canvas = Canvas(pygame.Surface(size), Preferences(**preferences), Focus())
    canvas.surface.fill(UNPAINTED)
    Scene(World(Prescription(), seed=1)).draw(canvas, canvas.box, Car(y_m=y_m))
    return canvas.surface


def skin_centre(picture):
    mask = pygame.mask.from_threshold(picture, (240, 194, 158), (4, 4, 4))
    return np.array(mask.centroid()) - pygame.mask.from_threshold(picture, (42, 157, 148), (4, 4, 4)).centroid()


@pytest.mark.parametrize("path", sorted(FOLDER.iterdir()), ids=lambda path: path.stem)
def test_each_picture_comes_at_the_width_asked_for_with_smooth_edges(path):
    picture = sprite(path.stem, 150)
    assert abs(picture.width - 150) <= 1 and len(np.unique(pygame.surfarray.array_alpha(picture))) > 8


@pytest.mark.parametrize(("left_arm", "thumb_side"), [(False, -1), (True, 1)])
def test_the_hand_bends_the_way_it_is_named(left_arm, thumb_side):
    """Seen from the sleeve, with the palm down."""
    flexion, extension, abduction, adduction = (skin_centre(hand(move, 240, left_arm)) for move in list(Movement)[1:])
    assert flexion[1] > 10 and extension[1] < -10
    assert abduction[0] * thumb_side > 5 and adduction[0] * thumb_side < -5


@pytest.mark.parametrize("size", [(1024, 600), (2100, 611), (1030, 1400)])
def test_every_landscape_and_river_fills_the_window(size):
    for y_m in (-12, *(LANDSCAPE_M * border + by for border in range(1, len(Landscape) + 1) for by in (-60, -3))):
        assert pygame.mask.from_threshold(scene_at(y_m, size), UNPAINTED, (1, 1, 1)).count() == 0


def test_every_landscape_has_its_pictures():
    assert all((FOLDER / f"{name}.svg").exists() for each in Landscape for name, _ in LOOKS[each].scenery)


@pytest.mark.parametrize("reduced_motion", [False, True])
def test_with_reduced_motion_nothing_streams_past_beside_the_road(reduced_motion):
    before, after = (scene_at(y_m, reduced_motion=reduced_motion).subsurface(0, 0, 300, 600) for y_m in (100, 101))
    assert (pygame.image.tobytes(before, "RGB") == pygame.image.tobytes(after, "RGB")) == reduced_motion


def test_high_contrast_has_a_black_road():
    assert scene_at(200).get_at((512, 50))[:3] == TARMAC
    assert scene_at(200, high_contrast=True).get_at((512, 50))[:3] == (0, 0, 0)


@pytest.mark.parametrize("side", Side)
def test_the_car_steers_the_way_that_the_pictured_hand_tilts(side):
    left_arm = pictures_left_arm(Patient("P1", side))
    for tilt in (Movement.ABDUCTION, Movement.ADDUCTION):
        goes_right = skin_centre(hand(tilt, 240, left_arm))[0] > 0
        assert Prescription.standard(side).commands[tilt] is (Command.RIGHT if goes_right else Command.LEFT)
