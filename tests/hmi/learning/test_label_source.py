import numpy as np
import pytest

from adaptation.labelling.observation import NO_CALL
from hmi.learning.label_source import LabelSource
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, UNLABELLED, Movement
from hmi.signal import Chunk

TAUGHT = (Movement.REST, Movement.EXTENSION)


def calls(adapt, taught=TAUGHT, **columns):
    """One for each row, and rows are 0.2 s apart."""
    columns = {name: np.array(rows, float if name == "angles_deg" else np.int8) for name, rows in columns.items()}
    rows = len(next(iter(columns.values())))
    source, chunk = LabelSource(adapt, taught, 0.2, 20.0), Chunk(np.empty((rows, 0)), **columns)
    return [source.call(chunk, row) for row in range(rows)]


@pytest.mark.parametrize(("adapt", "column", "waited"), [(Adapt.ROAD, "hints", 3), (Adapt.SUPERVISED, "labels", 4)])
def test_the_arm_gets_time_to_follow_each_call(adapt, column, waited):
    assert calls(adapt, **{column: [0] * 6 + [2] * 6}) == [
        *([None] * waited + [0] * (6 - waited)),
        *([None] * waited + [1] * (6 - waited)),
    ]


def test_an_untaught_movement_is_never_learned_from():
    assert set(calls(Adapt.SUPERVISED, labels=[Movement.FLEXION.code] * 9)) == {None}


def test_with_no_call_only_supervised_learning_waits():
    assert calls(Adapt.SUPERVISED, labels=[UNLABELLED]) == calls(Adapt.SUPERVISED, hints=[2]) == [None]
    assert calls(Adapt.ROAD, hints=[UNLABELLED]) == calls(Adapt.ROAD, labels=[2]) == [NO_CALL]
    assert set(calls(Adapt.UNSUPERVISED, hints=[2] * 9, labels=[2] * 9)) == {NO_CALL}


def test_a_wrist_labels_once_it_has_been_still_for_300_ms():
    angles_deg = [[0, 0]] * 3 + [[-30, 0], [-40, 0], [-41, 0], [-42, 0]]
    assert calls(Adapt.SUPERVISED, angles_deg=angles_deg) == [None, 0, 0, None, None, None, 1]


def test_a_goniometer_with_no_reading_gives_way_to_the_cue():
    assert calls(Adapt.SUPERVISED, angles_deg=[[np.nan] * 2] * 6, labels=[2] * 6)[-1] == 1


@pytest.mark.parametrize(
    ("taught", "beside", "call"),
    [
        (TAUGHT, {}, 0),  # nothing is in play on the other axis
        (MOVEMENTS, {}, NO_CALL),
        (MOVEMENTS, {"hints": [3] * 6}, 3),
        (MOVEMENTS, {"labels": [0] * 6}, 0),
        (MOVEMENTS, {"hints": [1] * 6}, NO_CALL),  # it can see that the wrist is not flexed
    ],
)
def test_a_wrist_that_is_straight_on_its_one_axis_is_labelled_only_by_what_else_is_known(taught, beside, call):
    assert calls(Adapt.SUPERVISED, taught, angles_deg=[[0, np.nan]] * 6, **beside)[-1] == call
