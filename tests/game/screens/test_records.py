import sqlite3
import webbrowser
from contextlib import closing

import pygame

from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.store import Store
from devices.simulator.forearm import Forearm
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.signal import Origin
from tests.game.driving.booth import profile


def test_a_hundred_patients_are_paged_and_found(clinic):
    for number in range(1, 101):
        clinic.app.services.store.add_patient(Patient(f"P{number:03}", notes="Tuesdays" * (number == 77)))
    clinic.press("Patients")
    assert clinic.sees("P001")
    assert not clinic.sees("P100")
    clinic.press("Previous page")
    assert clinic.sees("P100")
    clinic.press("Find")
    clinic.write("tuesday")
    clinic.user.key(pygame.K_RETURN)
    assert clinic.app.nav.screen.patient.id == "P077"
    clinic.press("Back", "New patient")
    assert clinic.sees("P101")


def test_a_taken_id_is_refused_and_the_form_is_kept(clinic):
    clinic.app.services.store.add_patient(Patient("Ann"))
    clinic.press("Patients", "New patient", "ID")
    clinic.write("ann")
    clinic.press("Add patient")
    assert clinic.sees("There is already a patient 'Ann'")
    clinic.press("OK")
    assert clinic.sees("New patient")
    assert clinic.sees("ann")


def test_deleting_needs_a_confirmation_that_enter_alone_does_not_give(clinic, home):
    store = clinic.app.services.store
    store.add_patient(Patient("P001"))
    clinic.press("Patients", "Open P001", "History", "Progress report", "OK", "Back", "Details", "Delete")
    clinic.user.key(pygame.K_RETURN)
    assert store.patients()
    clinic.press("Delete", "Delete for good")
    assert not store.patients()
    assert not list(home.rglob("*.html"))
    assert clinic.sees("Nobody yet")


def test_an_edit_is_saved_or_discarded_only_on_purpose(clinic):
    store = clinic.app.services.store
    store.add_patient(Patient("P001", Side.RIGHT))
    clinic.press("Patients", "Open P001", "Details")
    clinic.user.step("Affected side", -1)
    clinic.press("Back", "Discard")
    assert store.patient("P001").side is Side.RIGHT
    clinic.press("Details")
    clinic.user.step("Affected side", -1)
    clinic.press("Back", "Save")
    assert store.patient("P001").side is Side.LEFT
    assert clinic.sees("Left arm")


def test_any_movement_gives_any_command_and_a_useless_prescription_is_refused(clinic):
    store = clinic.app.services.store
    store.add_patient(Patient("P001"))
    clinic.press("Patients", "Open P001", "Prescription")
    for movement in ("Flexion", "Extension", "Abduction", "Adduction"):
        clinic.user.step(movement, -5)
    clinic.press("Save")
    assert clinic.sees("No movement would move the car")
    clinic.press("OK")
    clinic.user.step("Extension", 1)
    clinic.press("Time and effort")
    clinic.user.step("Driving time", -2)
    clinic.user.step("Least effort", 20)
    clinic.user.step("Hardest road", -5)
    clinic.press("Rest when tired", "Save")
    saved = store.prescription("P001")
    assert saved.commands == {Movement.EXTENSION: Command.FORWARD}
    assert (saved.duration_s, saved.effort_band, saved.difficulty_limits) == (300, (1.1, 1.2), (0, 0.5))
    assert not saved.rest_when_tired


def test_exports_backups_and_reports_reach_the_chosen_folder(clinic, tmp_path, monkeypatch):
    monkeypatch.setattr(webbrowser, "open", lambda address: False)
    (stick := tmp_path / "stick").mkdir()
    clinic.app.services.last_folder.path = tmp_path
    clinic.app.services.store.add_patient(Patient("P001"))
    clinic.press("Records", "Back up", f"Open {stick}", "Save here")
    [backup] = stick.glob("*.sqlite")
    assert clinic.sees(str(backup))
    with closing(sqlite3.connect(backup)) as copy:
        assert copy.execute("SELECT id FROM patients").fetchall() == [("P001",)]
    clinic.press("OK", "Export the table", "Save here", "OK", "Back")
    clinic.press("Patients", "Open P001", "History", "Export", "Save here", "OK", "Progress report")
    assert clinic.sees("No browser would open")
    clinic.press("Save a copy", "Save here")
    assert all((stick / name).exists() for name in ("sessions.csv", "patient-P001/patient.json", "patient-P001.html"))


def test_trends_come_only_from_whole_drives_on_a_device(clinic):
    store = clinic.app.services.store
    store.add_patient(Patient("P001"))
    for origin, seconds in ((Origin.DEVICE, 31), (Origin.SIMULATOR, 31), (Origin.DEVICE, 2)):
        arm = Forearm(1)
        arm.origin = origin
        plan = Plan(profile(4), Prescription(duration_s=seconds), Adapt.OFF, 1, patient_id="P001")
        Lockstep(plan, arm, store, autopilot=Autopilot(MOVEMENTS, 1)).run()
        store.save_reach_test("P001", origin, ReachResult(1.0, 2.0, 0.9, 1.0 if origin is Origin.DEVICE else 9.0))
    clinic.press("Patients", "Open P001", "History")
    trends = {trend.title: trend.values for trend in clinic.app.nav.screen.trends}
    assert trends["Repetitions"] == [store.summary(store.sessions()[-1].id).repetitions]
    assert trends["Reach"] == [1.0, 1.0]
    assert clinic.sees("1.00 bit/s")


def test_a_second_copy_says_so_once_and_works_when_the_first_has_gone(open_clinic):
    with Store() as first:
        first.claim()
        clinic = open_clinic()
        clinic.app.frame(0)
        assert clinic.sees("The records cannot be opened")
        clinic.press("OK")
        assert clinic.sees("Try the simulator")
        clinic.press("Patients")
        assert clinic.sees("That did not work")
    clinic.press("OK", "Patients")
    assert clinic.sees("Nobody yet")
