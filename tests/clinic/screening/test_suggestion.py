from itertools import permutations

import pytest

from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.screening import Screening
from clinic.screening.suggestion import suggested
from hmi.movements import MOVEMENTS, Command, Movement


@pytest.mark.parametrize(("side", "count"), [(side, count) for side in Side for count in (2, 3, 4)])
def test_extension_always_drives_forward_and_a_tilt_steers_its_own_way(side, count):
    standard = Prescription.standard(side).commands
    for movements in permutations(MOVEMENTS[1:], count):
        prescription = suggested(Prescription(duration_s=120), Screening((), 20, movements=movements), side)
        commands = prescription.commands
        assert set(commands) == set(movements)
        if Movement.EXTENSION in movements:
            assert commands[Movement.EXTENSION] is Command.FORWARD
        else:
            assert {Command.LEFT, Command.RIGHT} <= set(commands.values()) and prescription.cruises == (count == 2)
        assert all(
            commands[tilt] is standard[tilt] for tilt in {Movement.ABDUCTION, Movement.ADDUCTION} & set(commands)
        )
        assert (prescription.one_muscle, prescription.duration_s) == (False, 120)
