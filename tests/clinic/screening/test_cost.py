import numpy as np
import pytest

from clinic.screening.cost import detection_cost, likely_activity


def active(*spans):
    flags = np.zeros(3000, bool)
    for start, stop in spans:
        flags[start:stop] = True
    return flags


@pytest.mark.parametrize(
    ("spans", "cost"),
    [
        ([(1000, 2000)], 0),
        ([(1100, 2000)], 0.4),  # onset delay
        ([(1000, 2050)], 0.2),  # offset delay
        ([(1000, 1200), (1500, 2000)], 0.3),  # false negatives
        ([(0, 500), (1000, 2000)], 0.25),  # false positives
        ([(1400, 2000)], 1),
        ([], 1),
    ],
)
def test_the_cost_is_the_worst_of_four_errors(spans, cost):
    assert detection_cost(active(*spans), active((1000, 2000)), 1000) == pytest.approx(cost)


def test_hindsight_finds_when_the_muscle_followed_the_cue():
    rest, samples = np.random.default_rng(0).normal(size=(2, 3000))
    samples[400:2300] *= 3
    assert (likely_activity(samples, rest, cued=2000) != active((400, 2300))).sum() < 20
