"""What the window makes of a patient's records, beside what the command line does."""

import sqlite3
from contextlib import closing

import pytest

from clinic.records.patients import Patient
from clinic.store import Store
from hmi.movements import Movement
from hmi.signal import Origin
from tests.game.screens.test_walks import calibrate
from tests.game.session.test_planning import SCREENING, one_muscle
from tests.game.user import layout_faults
from tests.myodrive.test_play import play


def test_both_choose_the_same_detector_for_the_same_patient(open_clinic):
    with Store() as store:
        for patient_id in ("typed", "pressed"):
            store.add_patient(Patient(patient_id))
            store.prescribe(patient_id, one_muscle(Movement.EXTENSION))
            store.assessments.save_screening(patient_id, Origin.SIMULATOR, SCREENING)
    play("--patient", "typed", "--seconds", 1)
    clinic = open_clinic()
    clinic.press("Patients", "Open pressed", "Device", "Simulator", "Done")
    calibrate(clinic)
    store = clinic.app.services.store
    assert SCREENING.detector.channel == 0  # the strongest of all, but over the flexors
    assert [store.profiles.current(each, Origin.SIMULATOR).detector.channel for each in ("typed", "pressed")] == [2, 2]


@pytest.mark.parametrize("large_text", [False, True])
def test_a_calibration_that_cannot_be_read_is_not_shown_as_none(open_clinic, home, large_text):
    play("--patient", "P1", "--seconds", 1)
    with closing(sqlite3.connect(home / "records.sqlite", isolation_level=None)) as connection:
        connection.execute("UPDATE profiles SET profile = substr(profile, 1, 5000)")
    clinic = open_clinic(large_text=large_text)
    clinic.press("Patients", "Open P1", "Device", "Simulator", "Done")
    assert clinic.sees("The saved calibration is damaged") and clinic.sees("Needs doing again")
    assert not layout_faults(clinic.app)
    calibrate(clinic)
    assert clinic.sees("Ready to drive")
