import numpy as np
import pytest

from devices.cues import Sitting
from devices.goniometer import POSES, ZeroBridge, fit
from hmi.errors import InputError
from hmi.movements import MOVEMENTS
from hmi.signal import Chunk, SignalInfo, labels_from_angles

AS_IS = np.eye(2)


def posed(reach_deg, wiring=AS_IS, zero=(0, 0), noise=0.2):
    """A wrist that takes a second to follow each cue, and its true angles."""
    flexion, extension, abduction, adduction = reach_deg
    targets = np.array([(0, 0), (flexion, 0), (-extension, 0), (0, abduction), (0, -adduction)], float)
    wrist_deg = np.concatenate([targets[[cue.movement.code] * int(100 * cue.seconds)] for cue in POSES])
    wrist_deg = np.concatenate([np.zeros((100, 2)), wrist_deg[:-100]])
    readings = wrist_deg @ wiring + zero + np.random.default_rng(0).normal(0, noise, wrist_deg.shape)
    sitting = Sitting(SignalInfo(100, 1), POSES)
    sitting.feed(Chunk(np.zeros((len(readings), 1)), readings))
    return sitting.recording(), wrist_deg


def test_a_sensor_in_counts_with_its_axes_swapped_and_one_backwards():
    poses, wrist_deg = posed((60, 40, 20, 30), np.array([[0.2, -3], [3, 0.2]]), zero=(500, 530))
    goniometer = fit(poses, flexion_span_deg=100)
    assert list(goniometer.ranges_deg.values()) == pytest.approx([60, 40, 20, 30], abs=0.5)
    assert goniometer.degrees(poses.samples.angles_deg) == pytest.approx(wrist_deg, abs=4.5)  # the crosstalk stays


def test_a_stiff_wrist_gets_a_threshold_that_it_can_pass_every_way():
    poses, _ = posed((18, 10, 9, 12), zero=(7, -4))
    goniometer = fit(poses)
    labels = labels_from_angles(goniometer.degrees(poses.samples.angles_deg), goniometer.suggested_threshold_deg)
    assert set(labels) == {movement.code for movement in MOVEMENTS}
    assert fit(posed((70, 60, 40, 40))[0]).suggested_threshold_deg == 20


def test_a_single_axis_sensor():
    poses, _ = posed((50, 40, 20, 20), zero=(0, np.nan))
    goniometer = fit(poses)
    assert goniometer.abduction is None and goniometer.flexion.positive_deg == pytest.approx(50, abs=0.5)


@pytest.mark.parametrize(
    ("poses", "span_deg", "advice"),
    [
        (posed((0, 0, 0, 0)), None, "hardly moved"),
        (posed((0, 0, 0, 0)), 90, "hardly moved"),
        (posed((50, 40, 20, 20), 5 * AS_IS), None, "not degrees"),
        (posed((50, 40, 20, 20), zero=(np.nan, np.nan)), None, "No goniometer readings"),
        (posed((50, 40, 20, 20)), 900, "cannot span"),
    ],
)
def test_advice(poses, span_deg, advice):
    with pytest.raises(InputError, match=advice):
        fit(poses[0], flexion_span_deg=span_deg)


def test_a_zero_in_place_of_a_reading_is_bridged_but_a_real_zero_is_kept():
    def bridged(values):
        return ZeroBridge().over(np.column_stack([values, values]).astype(float))[:, 0].tolist()

    assert bridged([-30, 0, 0, -31]) == [-30, -30, -30, -31]
    assert bridged([2, 1, 0, 0, -1]) == [2, 1, 0, 0, -1]
    assert bridged([30] + [0] * 20)[-1] == 0
