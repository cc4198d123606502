import math

import pytest

from clinic.records.prescription import Prescription
from clinic.store.formats import PRESCRIPTION
from hmi.errors import InputError
from hmi.movements import Command, Movement


def test_it_survives_json():
    prescription = Prescription({Movement.EXTENSION: Command.LEFT}, one_muscle=True, effort_band=(0.3, 0.9))
    again = PRESCRIPTION.decode(PRESCRIPTION.encode(prescription))
    assert again == prescription
    assert again.movements == (Movement.REST, Movement.EXTENSION)
    assert again.commands[Movement.EXTENSION] is Command.LEFT


def test_the_car_cruises_exactly_when_nothing_means_forward():
    assert Prescription({Movement.FLEXION: Command.LEFT, Movement.EXTENSION: Command.RIGHT}).cruises
    assert not Prescription({Movement.EXTENSION: Command.FORWARD}).cruises


@pytest.mark.parametrize(
    "fields",
    [
        {"commands": {}},
        {"commands": {Movement.FLEXION: Command.STOP}},
        {"commands": {Movement.REST: Command.FORWARD}},
        {"one_muscle": True},
        {"effort_band": (1.2, 0.6)},
        {"difficulty_limits": (0.2, 1.5)},
        {"duration_s": math.nan},
        {"rest_every_s": -1},
        {"sessions_a_week": 0},
        {"angle_threshold_deg": math.inf},
    ],
)
def test_nonsense_is_refused_with_a_remedy(fields):
    with pytest.raises(InputError, match="; "):
        Prescription(**fields)
