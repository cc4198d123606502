import numpy as np
import pygame
import pytest

from clinic.records.journey import Journey
from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from game.art.cars import COLOURS, painted
from game.art.hands import hand, pictures_left_arm
from game.art.regions import LOOKS, TARMAC
from game.art.scene import Scene
from game.art.sprites import FOLDER, sprite
from game.preferences import Preferences
from game.rules.car import Car
from game.rules.journey.shop import CARS, PAINTS
from game.rules.journey.world import JourneyWorld
from game.rules.plain.road import LANDSCAPE_M, LANDSCAPES
from game.rules.plain.world import PlainWorld
from game.rules.world import Outset
from game.ui.canvas import Canvas
from game.ui.focus import Focus
from hmi.movements import Command, Movement
from tests.game.rules.travelling import ALL_WAYS, travel

UNPAINTED = (255, 0, 255)
LIVERY = "coupe", "amber"


def scene_at(y_m, size=(1024, 600), **preferences):
    canvas = Canvas(pygame.Surface(size), Preferences(**preferences), Focus())
    canvas.surface.fill(UNPAINTED)
    Scene(PlainWorld(Prescription(), 1, Outset()), LIVERY).draw(canvas, canvas.box, Car(y_m=y_m))
    return canvas.surface


def skin_centre(picture):
    mask = pygame.mask.from_threshold(picture, (240, 194, 158), (4, 4, 4))
    return np.array(mask.centroid()) - pygame.mask.from_threshold(picture, (42, 157, 148), (4, 4, 4)).centroid()


def test_each_picture_comes_at_the_width_asked_for_with_smooth_edges():
    for path in FOLDER.iterdir():
        picture = sprite(path.stem, 150)
        assert abs(picture.width - 150) <= 1 and len(np.unique(pygame.surfarray.array_alpha(picture))) > 8, path


@pytest.mark.parametrize(("left_arm", "thumb_side"), [(False, -1), (True, 1)])
def test_the_hand_bends_the_way_it_is_named(left_arm, thumb_side):
    """Seen from the sleeve, with the palm down."""
    flexion, extension, abduction, adduction = (skin_centre(hand(move, 240, left_arm)) for move in list(Movement)[1:])
    assert flexion[1] > 10 and extension[1] < -10
    assert abduction[0] * thumb_side > 5 and adduction[0] * thumb_side < -5


@pytest.mark.parametrize("size", [(1024, 600), (2100, 611), (1030, 1400)])
def test_every_landscape_and_river_fills_the_window(size):
    for y_m in (-12, *(LANDSCAPE_M * border + by for border in range(1, LANDSCAPES + 1) for by in (-60, -3))):
        assert pygame.mask.from_threshold(scene_at(y_m, size), UNPAINTED, (1, 1, 1)).count() == 0


def test_every_region_has_its_pictures():
    for region, look in LOOKS.items():
        names = [name for patch in look.patches for name, _ in patch.things]
        assert all(
            (FOLDER / f"{name}.svg").exists() for name in (*names, *look.traffic, look.house, f"region-{region}")
        )


def test_every_car_takes_every_paint():
    assert list(COLOURS) == list(PAINTS)
    for model in CARS:
        for paint, colour in COLOURS.items():
            body = pygame.mask.from_threshold(sprite(f"car-{model}", 80, False, painted(paint)), colour, (2, 2, 2))
            assert body.count() > 500, (model, paint)


def test_tiles_that_were_painted_ahead_show_what_fresh_ones_would():
    """Past forks, where the road beyond is laid late, and with a window tall enough to see that far."""
    world = JourneyWorld(Prescription(ALL_WAYS, duration_s=75), 3, Outset(), Journey.from_stage(14))
    canvas, kept = Canvas(pygame.Surface((512, 600)), Preferences(), Focus()), Scene(world, LIVERY)

    def drawn(scene):
        scene.draw(canvas, canvas.box, world.car)
        return pygame.image.tobytes(canvas.surface, "RGB")

    forks = 0
    for _ in travel(world):
        forks += world.fork is not None
        if world.steps % 50 == 0 and (picture := drawn(kept)) and world.steps % 750 == 0:
            assert picture == drawn(Scene(world, LIVERY)), world.time_s
    assert forks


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
