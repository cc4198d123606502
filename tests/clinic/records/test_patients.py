import pytest

from clinic.records.patients import Patient, Side
from hmi.errors import InputError
from hmi.movements import Command, Movement
from tests.clinic.scripted import HOSTILE


@pytest.mark.parametrize("patient_id", ["", "   ", "x" * 65, "two\nlines", "\x1b[2J", "nul\0", "bad\udcff"])
def test_an_id_that_cannot_be_shown_is_refused(patient_id):
    with pytest.raises(InputError, match="ID"):
        Patient(patient_id)


@pytest.mark.parametrize("notes", ["x" * 20_001, "\x1b[2J"], ids=["long", "control"])
def test_so_are_such_notes(notes):
    with pytest.raises(InputError, match="notes"):
        Patient("P1", notes=notes)


def test_hostile_text_comes_back_as_it_went_in(store):
    patients = [store.add_patient(Patient(text, Side.LEFT, f"{text}\n\t{text}")) for text in HOSTILE]
    assert set(store.patients()) == set(patients)
    assert [store.patient(text) for text in HOSTILE] == patients
    assert store.find_patient("%") is store.find_patient("' OR '1'='1") is store.find_patient("\udcff") is None


def test_case_spaces_and_accents_do_not_make_a_second_patient(store):
    store.add_patient(Patient("Zoë 1"))
    assert store.ensure_patient(" ZOE\u0308 1 ").id == "Zoë 1"
    with pytest.raises(InputError, match="already"):
        store.add_patient(Patient("zoë 1"))


def test_steering_follows_the_arm(store):
    store.add_patient(Patient("P1", Side.RIGHT))
    assert store.prescription("P1").commands[Movement.ABDUCTION] is Command.LEFT
    for side, thumb_side in (
        (Side.RIGHT, Command.LEFT),
        (Side.LEFT, Command.RIGHT),
        (Side.UNSTATED, Command.RIGHT),
        (Side.RIGHT, Command.LEFT),
    ):
        store.update_patient(Patient("P1", side, "notes alone change nothing"))
        assert store.prescription("P1").commands[Movement.ABDUCTION] is thumb_side
