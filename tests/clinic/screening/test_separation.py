import numpy as np
import pytest

from clinic.screening import SeparationMeasure
from clinic.screening.separation import separation

P1, P0 = np.array([0.9, 0.61, 0.08]), np.array([0.11, 0.0, 0.01])


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (SeparationMeasure.TVD10, 2 / 3),
        (SeparationMeasure.TVD20, 1),
        (SeparationMeasure.TVD100, 1),
        (SeparationMeasure.DIFFERENCE, 0.61),
        (SeparationMeasure.RATIO, 0.9 / 0.11),
        (SeparationMeasure.PDSR, 0.79 / 1.01),
    ],
)
def test_each_measure_on_a_worked_example(measure, expected):
    assert separation(measure, np.stack([P1, P1]), np.stack([P0, P0])) == pytest.approx([expected, expected])


@pytest.mark.parametrize("measure", SeparationMeasure)
def test_silence_separates_nothing(measure):
    assert separation(measure, np.zeros(5), np.zeros(5)) == 0


@pytest.mark.parametrize("measure", [SeparationMeasure.DIFFERENCE, SeparationMeasure.PDSR])
def test_a_fall_is_no_separation(measure):
    assert separation(measure, P0, P1) == 0
