"""The real screens, walked by input events."""

import pygame
import pytest

from clinic.measures.metrics import Reference
from clinic.records.patients import Patient, Side
from clinic.records.sessions import SessionState
from devices.files import write_recording
from devices.simulator.forearm import Forearm
from game.screens.drive import DriveScreen
from hmi.movements import Command, Movement
from hmi.signal import Origin
from tests.game.user import KeyboardUser, MouseUser
from tests.hmi.arm import ROUND, arm


def calibrate(clinic):
    clinic.press("Calibration", "Start")
    clinic.wait_for("Use this calibration", step_s=0.5)
    clinic.press("Use this calibration")


def finish(clinic):
    if isinstance(clinic.user, MouseUser):
        clinic.press("Pause")
    else:
        clinic.user.key(pygame.K_ESCAPE)
    clinic.press("Finish")


def test_by_keyboard_alone_from_a_new_patient_to_the_report(open_clinic, home):
    clinic = open_clinic(KeyboardUser)
    clinic.press("Patients", "New patient", "ID")
    clinic.write("李明 <b>")
    clinic.press("Add patient", "Device", "Simulator")
    clinic.wait_for("The signal is good")
    clinic.press("Done", "Screening")
    clinic.user.step("Movements", 1)
    clinic.press("Start")
    clinic.wait_for("There is enough muscle activity", step_s=0.5)
    clinic.press("Prescribe this")
    assert clinic.app.nav.screen.focus.name == "Calibration"
    calibrate(clinic)
    clinic.press("Drive")
    clinic.user.send(pygame.KEYDOWN, key=pygame.K_UP)
    clinic.wait_for("Let go", step_s=0.1)
    clinic.user.send(pygame.KEYUP, key=pygame.K_UP)
    clinic.play(2)
    driven_s = clinic.app.nav.screen.drive.world.driven_s
    finish(clinic)
    clinic.press("4", "Done", "History", "Sessions")
    [session] = clinic.app.services.store.sessions()
    clinic.press(session.id, "Report")

    store = clinic.app.services.store
    assert set(store.prescription("李明 <b>").commands) == {Movement.FLEXION, Movement.EXTENSION}
    assert (session.patient, session.origin, session.rating) == ("李明 <b>", Origin.SIMULATOR, 4)
    assert session.state is SessionState.FINISHED
    assert session.seconds == pytest.approx(driven_s, abs=0.1)
    assert store.summary(session.id).repetitions == 1
    assert "李明 &lt;b&gt;" in clinic.pages_opened[0]
    assert list(home.rglob("*.html"))
    clinic.press("OK", "Back", "Reach test", "Start")
    assert clinic.sees("Target")
    open_clinic()
    assert not list(home.rglob("*.html"))


def test_a_therapist_goes_back_to_the_calibration_before_last(open_clinic):
    clinic = open_clinic(KeyboardUser)
    clinic.press("Patients", "New patient", "Add patient", "Device", "Simulator")
    clinic.wait_for("The signal is good")
    clinic.press("Done")
    profiles = clinic.app.services.store.profiles
    calibrate(clinic)
    first = profiles.current("P001", Origin.SIMULATOR).fingerprint
    calibrate(clinic)
    assert profiles.current("P001", Origin.SIMULATOR).fingerprint != first
    clinic.press("Calibration", "Earlier ones")
    assert clinic.sees("Before recalibrating")
    clinic.press("Calibration 1", "Use this one", "OK")
    assert profiles.current("P001", Origin.SIMULATOR).fingerprint == first and clinic.sees("Ready to drive")


def test_by_mouse_alone_with_one_muscle_and_back_the_next_day(open_clinic):
    clinic = open_clinic(MouseUser)
    clinic.plug_in()
    clinic.press("Patients", "New patient", "Notes")
    clinic.write("Weak 2")
    clinic.user.step("Affected side", -1)
    clinic.press("Add patient", "Device")
    clinic.wait_for("Arduino Uno")
    clinic.press("serial:COM7", "Done", "Screening")
    clinic.user.step("Movements", 2)
    clinic.press("Start")
    clinic.wait_for("There is enough muscle activity", step_s=0.5)
    clinic.press("Done", "Prescription", "Use the screening's suggestion", "Save")
    calibrate(clinic)
    clinic.press("Drive")
    assert not clinic.app.nav.screen.plan.warm_up
    clinic.arm = None  # from here the patient pays the cues no heed, and simply lifts the hand
    clinic.source.tape.intend(Movement.EXTENSION)
    clinic.play(3)
    finish(clinic)
    clinic.press("Done", "History", "Progress report")

    store = clinic.app.services.store
    assert store.patients() == [Patient("P001", Side.LEFT, "Weak 2")]
    assert store.prescription("P001").commands == {Movement.EXTENSION: Command.FORWARD}
    assert (
        store.profiles.current("P001", Origin.DEVICE).detector
        == store.assessments.screening("P001", Origin.DEVICE).detector
    )
    assert store.sessions()[0].real
    assert store.sessions()[0].score > 0
    assert store.summary(store.sessions()[0].id).errors.reference is not Reference.GONIOMETER  # never set up
    assert "P001" in clinic.pages_opened[0]

    clinic = open_clinic(MouseUser)
    clinic.plug_in()
    clinic.press("Drive as P001")
    plan = clinic.app.nav.screen.plan
    assert (plan.patient_id, plan.warm_up) == ("P001", True)
    assert plan.profile.detector
    finish(clinic)
    clinic.press("Done", "Reach test")
    assert clinic.app.nav.screen.plan.warm_up_only  # the drive was left before its warm-up was over
    finish(clinic)
    clinic.press("Reach test")
    clinic.wait_for("Move the dot into the ring", step_s=0.1)
    clinic.press("Back", "Reach test")
    assert clinic.sees("Move the dot into the ring") and len(clinic.app.services.store.sessions()) == 2


def test_a_newcomer_drives_the_simulator_with_no_calibration(clinic):
    clinic.user.key(pygame.K_RETURN)
    clinic.settle()
    screen = clinic.app.nav.screen
    assert isinstance(screen, DriveScreen)
    clinic.user.send(pygame.KEYDOWN, key=pygame.K_UP)
    clinic.play(2)
    assert screen.drive.world.car.y_m > 1
    finish(clinic)
    clinic.press("Done")
    clinic.app.frame(0)
    assert clinic.sees("Try the simulator")
    assert not screen.stream.running
    assert clinic.app.services.connector.connection is None
    assert not clinic.app.services.preferences.current.device


def test_a_recording_calibrates_from_its_labels_and_plays_from_its_start(clinic, tmp_path):
    write_recording(tmp_path / "arm.csv", Forearm().calibration())
    clinic.app.services.last_folder.path = tmp_path
    clinic.press("Patients", "New patient", "Add patient", "Device", "A recording", f"Open {tmp_path / 'arm.csv'}")
    clinic.wait_for("The signal is good")
    clinic.press("Done", "Calibration")
    assert clinic.sees("Ready to drive")
    clinic.press("Drive")
    clinic.play(1)
    finish(clinic)
    store = clinic.app.services.store
    [session] = store.sessions()
    assert session.origin is Origin.FILE
    assert store.log(session.id).recording().samples.emg[0] == pytest.approx(
        Forearm().calibration().samples.emg[0], abs=1e-3
    )
    assert store.profiles.current("P001", Origin.DEVICE) is None

    clinic.press("Done", "Prescription", "Wake one muscle", "Save")
    assert clinic.sees("Needs doing again")
    assert "Drive" not in [control.name for control in clinic.app.canvas.controls]


def open_recording(clinic, path, recording):
    write_recording(path, recording)
    clinic.app.services.last_folder.path = path.parent
    clinic.press("Patients", "New patient", "Add patient", "Device", "A recording", f"Open {path}")
    clinic.wait_for("The signal is good")
    clinic.press("Done", "Calibration")


def test_a_recording_that_lacks_a_prescribed_movement_says_which_and_offers_the_rest(clinic, tmp_path):
    open_recording(clinic, tmp_path / "arm.csv", arm((0, 1, 0, 1, 0)))
    assert clinic.sees("arm.csv has no extension")
    clinic.user.key(pygame.K_RETURN)
    assert clinic.sees("Ready to drive")
    assert clinic.app.services.store.prescription("P001").commands == {Movement.FLEXION: Command.FORWARD}


def test_a_recording_of_noise_is_not_kept_as_a_calibration(clinic, tmp_path):
    open_recording(clinic, tmp_path / "noise.csv", arm(ROUND * 2, effort=0))
    assert (
        clinic.sees("no better than noise") and clinic.app.services.store.profiles.current("P001", Origin.FILE) is None
    )
