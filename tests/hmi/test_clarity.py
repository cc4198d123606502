from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from hmi.calibration import calibrate
from hmi.movements import MOVEMENTS
from hmi.profile.clarity import clear_movements, is_noise
from tests.hmi.arm import ROUND, arm

_, FLEXION, EXTENSION, ABDUCTION, ADDUCTION = MOVEMENTS


@cache
def sound():
    return calibrate(arm(ROUND * 2))


@pytest.mark.parametrize(("codes", "channels"), [(ROUND, 8), (ROUND * 2, 2), ((0, 2), 1), ((0, 2) * 2, 4)])
@pytest.mark.parametrize("seed", range(3))
def test_noise_is_known_and_the_api_only_warns(codes, channels, seed):
    with pytest.warns(UserWarning, match="no better than noise"):
        profile = calibrate(arm(codes, channels=channels, seed=seed, effort=0))
    assert is_noise(profile) and clear_movements(profile) == ()


def test_a_very_faint_arm_is_not_noise():
    assert not is_noise(calibrate(arm(ROUND * 2, effort=0.05)))


@pytest.mark.parametrize(
    ("alike", "clear"),
    [
        ((), MOVEMENTS[1:]),
        ((2, 3), (FLEXION, EXTENSION, ADDUCTION)),  # extension stays, though abduction is recognised more often
        ((0, 2), (FLEXION, ABDUCTION, ADDUCTION)),
        ((1, 2, 3, 4), (EXTENSION,)),
    ],
)
def test_the_clear_set_leaves_out_no_more_than_it_must(alike, clear):
    confusion = np.eye(5)
    for row in alike:
        confusion[row, list(alike)] = np.arange(5, 5 + len(alike)) / sum(range(5, 5 + len(alike)))
    assert clear_movements(replace(sound(), confusion=confusion)) == clear
