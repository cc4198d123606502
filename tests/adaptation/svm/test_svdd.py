import numpy as np
import pytest

from adaptation.svm.svdd import Sphere

CLOUD = np.random.default_rng(0).normal(0, 0.1, (200, 3))


def test_most_of_a_class_lies_inside_its_sphere_and_none_of_it_is_refused():
    sphere = Sphere.fit(CLOUD, margin=1)
    strangeness = np.array([sphere.strangeness(point) for point in CLOUD])
    assert np.mean(strangeness == 0) == pytest.approx(0.7, abs=0.05) and strangeness.max() < 1


@pytest.mark.parametrize("margin", [0.5, 1.0])
def test_outside_it_strangeness_is_about_the_distance_over_the_margin(margin):
    sphere = Sphere.fit(CLOUD, margin)
    for distance in (0.5, 1.0, 1.5):
        found = margin * sphere.strangeness(np.array([distance, 0, 0]))
        assert distance - 0.25 < found < max(distance, 0.86 * margin)


def test_the_margin_is_cut_short_toward_a_known_stranger_and_nowhere_else():
    sphere = Sphere.fit(CLOUD, margin=2, foil=np.array([1.0, 0, 0]))
    toward, away = (sphere.strangeness(np.array([x, 0, 0])) for x in (0.7, -0.7))
    assert toward > 1 > away


def test_but_never_so_short_that_it_refuses_the_class_itself():
    sphere = Sphere.fit(CLOUD, margin=2, foil=np.array([0.1, 0, 0]))
    assert sphere.strangeness(np.array([0.2, 0, 0])) < 1
