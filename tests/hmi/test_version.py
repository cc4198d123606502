"""The decoder's version must rise whenever its decisions change, or `sessions --verify` would blame the session."""

import numpy as np
import pytest

from hmi.calibration import calibrate
from hmi.decoding.pipeline import replay
from hmi.settings import PRESETS
from hmi.version import DECODER_VERSION
from tests.hmi.arm import ROUND, arm

# For each version and preset: the decisions that moved the car, then the mean speed, level, confidence and trust.
FINGERPRINTS = {
    (1, "default"): [1335, 0.39319, 0.60151, 0.8567, 0.96381],
    (1, "paper"): [446, 1.02099, 0.62969, 0.88848, 0.93253],
    (2, "default"): [1319, 0.38879, 0.60023, 0.84344, 0.96381],
    (2, "paper"): [446, 1.02099, 0.62955, 0.88847, 0.93253],
}


def fingerprint(preset):
    played = arm((*ROUND, -2) * 3, seed=1, turn=0.5, effort=0.8)
    played.samples.emg[6000:8000, 3] = 0
    played.samples.emg[9000:9010] = np.nan
    decisions = replay(played, calibrate(arm(ROUND * 2, ring=True), PRESETS[preset])).decisions
    figures = [(each.speed, each.level, each.confidence, np.mean(each.trust)) for each in decisions]
    return [sum(each.speed > 0 for each in decisions), *np.mean(figures, axis=0).round(5).tolist()]


@pytest.mark.parametrize("preset", PRESETS)
def test_the_decoder_decides_as_its_version_did(preset):
    """If this fails, raise DECODER_VERSION and add its fingerprints. The tolerance is for other processors."""
    assert fingerprint(preset) == pytest.approx(FINGERPRINTS[DECODER_VERSION, preset], rel=1e-3)
