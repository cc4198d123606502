"""From the clinic to home and back, and from damage to a restored backup, on the real screens."""

import pygame
import pytest

from clinic.records.patients import Patient
from clinic.store import Store
from devices.catalog import BLUETOOTH, Found
from devices.setup import DeviceSetup
from devices.simulator.forearm import Forearm
from devices.simulator.troubles import Trouble
from game import seeker
from game.rules.world import Phase
from hmi import calibration
from hmi.signal import Origin, SignalInfo
from tests.clinic.scripted import drive
from tests.clinic.store.test_database import sql
from tests.game.screens.test_walks import calibrate, finish


def controls(clinic):
    return {control.name for control in clinic.app.canvas.controls}


def choose_newest_pack(clinic, stick, sender):
    clinic.press("Memory stick", f"Open {max(stick.glob(f'from-{sender}-*'))}")


def test_a_patient_goes_home_drives_and_comes_back(open_clinic, home, tmp_path, monkeypatch):
    (stick := tmp_path / "stick").mkdir()

    def launch(folder):
        monkeypatch.setenv("MYODRIVE_HOME", str(folder))
        clinic = open_clinic()
        clinic.stick = stick
        return clinic

    clinic = launch(home)
    clinic.plug_in()
    clinic.press("Patients", "New patient", "Add patient", "Device")
    clinic.wait_for("Arduino Uno")
    clinic.press("serial:COM7", "Done")
    calibrate(clinic)
    clinic.press("Electrodes")
    clinic.user.step("From the elbow", 2)
    clinic.press("Save", "Home", "Save a pack", "Memory stick", "Save here")
    assert clinic.sees("0 sessions of P001")

    house = launch(tmp_path / "house")
    house.press("Patients", "Open a pack")
    choose_newest_pack(house, stick, "clinic")
    house.press("Their own, at home", "OK")
    assert controls(house) == {"Drive", "Map and garage", "Memory stick", "Settings", "For the therapist", "Leave"}

    house = launch(tmp_path / "house")  # the next morning
    assert house.app.nav.screen.focus.name == "Drive" and house.sees("10 cm")
    house.wait_for("Plug your device in")
    house.plug_in()
    house.plugged_in[:] = [Found("serial:COM12", "Arduino Uno", "Another port than the clinic's")]
    house.arm.active = frozenset({Trouble.DETACH})
    house.user.key(pygame.K_RETURN)
    house.wait_for("No signal from electrode")
    assert house.sees("Drive anyway")
    house.arm.active = frozenset()
    house.wait_for("Warm")
    assert house.app.nav.screen.drive.world.phase is Phase.WARM_UP and "Therapist" not in controls(house)
    house.play(2)
    finish(house)
    house.press("Pain 4", "Done", "For the therapist", "Done")
    assert house.sees("That is not the word")
    house.press("OK", "Back", "Memory stick", "Save for the clinic", "Save here")
    assert house.sees("1 session of P001")

    clinic = launch(home)
    clinic.press("Patients")
    for said in ("Added 1 session to P001", "P001 has no new sessions"):
        clinic.press("Open a pack")
        choose_newest_pack(clinic, stick, "home")
        assert clinic.sees(said)
        clinic.press("OK")
    clinic.press("Open P001", "History", "Progress report")
    [session] = clinic.app.services.store.sessions("P001")
    assert (session.source, session.at_home, session.pain) == ("serial:COM12", True, 4)
    assert f"{session.id}<small>at home</small>" in clinic.pages_opened[-1]
    assert "1 drive (1 at home)" in clinic.pages_opened[-1]


def test_the_simulator_is_never_called_their_device(open_clinic):
    with Store() as store:
        store.add_patient(Patient("P1"))
        store.profiles.save("P1", Origin.SIMULATOR, calibration.calibrate(Forearm(1).calibration()))
    house = open_clinic(home_patient="P1")
    house.user.wait_until(lambda: house.tick(0.25) or house.app.nav.screen.seeker.bad_channels is not None)
    assert house.sees("This is the simulator") and not house.sees("Your device")


BOARD, OTHER_BOARD, DONGLE = (Found(spec, "", "") for spec in ("serial:COM4", "serial:COM5", "myo:COM6"))
RADIO = Found(BLUETOOTH, "", "")


@pytest.mark.parametrize(
    ("plugged_in", "remembered", "last_source", "tried"),
    [
        ([BOARD, DONGLE, RADIO], None, "serial:COM3", ["serial:COM4"]),
        ([BOARD, DONGLE, RADIO], None, "myo:bluetooth", ["myo:COM6"]),
        ([BOARD, RADIO], None, "myo:COM9", [BLUETOOTH]),
        ([BOARD, OTHER_BOARD], None, "serial:COM3", []),
        ([BOARD], "serial:COM3", None, ["serial:COM3", "serial:COM4"]),
        ([BOARD, RADIO], None, "brainflow:cyton_wifi,address=192.0.2.1", []),
    ],
)
def test_home_tries_only_the_one_device_of_the_right_kind(monkeypatch, plugged_in, remembered, last_source, tried):
    monkeypatch.setattr(seeker, "discover", lambda: plugged_in)
    setups = seeker.likely_setups(remembered and DeviceSetup(remembered), last_source, SignalInfo(500, 3, off=(2,)))
    assert [(each.spec, each.off) for each in setups] == [(spec, (2,)) for spec in tried]


def test_an_emptied_store_is_restored_from_where_it_is_reported(open_clinic, home):
    with Store() as store:
        session = drive(store, "P1")
    open_clinic().close()  # which leaves an automatic backup
    (home / "records.sqlite").write_bytes(b"")
    clinic = open_clinic()
    clinic.wait_for("has been emptied")
    assert not clinic.sees("`")
    clinic.press("Restore a backup")
    clinic.press(clinic.app.nav.screen.copies[0][0].name)
    assert clinic.sees("1 patient and 1 session")
    clinic.press("Restore", "OK", "Records")
    assert session.id in controls(clinic)


def test_records_with_no_backup_can_be_set_aside(open_clinic, home):
    home.mkdir()
    (home / "records.sqlite").write_bytes(b"spoiled" * 999)
    clinic = open_clinic()
    clinic.wait_for("is damaged")
    clinic.press("Restore a backup", "Start with no records", "Start afresh", "OK", "Patients")
    assert clinic.sees("Nobody yet")
    assert [path.read_bytes() for path in (home / "backups").iterdir()] == [b"spoiled" * 999]


def test_a_damaged_prescription_is_named_and_can_be_saved_again(open_clinic, home):
    with Store() as store:
        store.add_patient(Patient("P1"))
    sql(home, "UPDATE patients SET prescription = replace(prescription, 'forward', 'forwerd')")
    clinic = open_clinic()
    clinic.app.services.wait_for_backup()
    clinic.wait_for("the prescription of P1")
    clinic.press("OK", "Patients", "Open P1")
    clinic.wait_for("Part of the records is damaged")
    clinic.press("OK", "Prescription", "Save")
    assert clinic.app.services.store.prescription("P1").duration_s == 600
