"""A journey is kept for each patient, and for the simulator player apart."""

from dataclasses import replace
from datetime import date

import pytest

from clinic.packs.frames import PackFile
from clinic.packs.packing import pack
from clinic.packs.unpacking import unpack
from clinic.records.journey import Garage, Journey, Leg
from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.simulator.forearm import Forearm, Rig
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.logbook import GuestLogbook
from game.session.planning import SignalFacts, make_plan, make_profile
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.signal import Origin

LIFT = Prescription({Movement.EXTENSION: Command.FORWARD}, duration_s=10)
SIMULATOR = Origin.SIMULATOR


def arm():
    return Forearm(1, Rig(4, 200))


@pytest.fixture(scope="module")
def profile():
    return make_profile(arm().calibration(), LIFT)


def drive(store, profile):
    signal = SignalFacts("sim", SIMULATOR, arm().info, goniometer=False)
    plan = make_plan(
        profile, LIFT, signal, seed=1, same_wearing=True, store=store, patient_id=store.ensure_patient("P1").id
    )
    return Lockstep(plan, arm(), store, autopilot=Autopilot(MOVEMENTS, 1)).run()


def test_drives_on_two_computers_add_up_and_the_later_garage_stands(profile, tmp_path):
    with Store(tmp_path / "clinic") as clinic, Store(tmp_path / "house") as house:
        first = drive(clinic, profile)
        unpack(house, PackFile(pack(clinic, "P1", tmp_path / "out.myopack").path))
        clinic.players.keep_garage("P1", SIMULATOR, Garage(("red",), paint="red"))
        house.players.keep_garage("P1", SIMULATOR, van := Garage(("van",), "van"))
        results = [first, drive(clinic, profile), drive(house, profile)]
        for _ in range(2):
            unpack(clinic, PackFile(pack(house, "P1", tmp_path / "back.myopack").path))
        journey = clinic.players.journey("P1", SIMULATOR)
        assert journey.effort_s == pytest.approx(sum(each.leg.effort_s for each in results)) and first.leg.effort_s > 5
        assert (journey.stars, journey.garage) == (sum(each.stars for each in results), van)
        assert clinic.players.journey("P1", Origin.DEVICE) == Journey()


def test_a_voided_session_keeps_its_effort_and_a_damaged_leg_is_named(profile):
    with Store() as store:
        result = drive(store, profile)
        store.notes.set_voided(result.session.id, True)
        assert store.players.journey("P1", SIMULATOR).legs == (replace(result.leg, skills={}, runs={}, ghost=()),)
        store.database.write("""UPDATE legs SET leg = replace(leg, '"effort_s": ', '"effort_s": -')""")
        assert store.players.journey("P1", SIMULATOR) == Journey() and result.session.id in store.warnings[0]


def test_the_simulator_player_has_a_file_of_their_own_and_a_damaged_one_is_kept_aside(tmp_path):
    path, leg = tmp_path / "journey.json", Leg(date(2026, 3, 2), 3, 1, 300.0, 40, ghost=((4.0, 10),))
    for _ in range(2):
        GuestLogbook(path).add(leg)
    GuestLogbook(path).keep_garage(Garage(("red",), paint="red"))
    journey = GuestLogbook(path).journey
    assert (journey.stage, journey.stars, journey.ghost, journey.garage.paint) == (3, 80, leg.ghost, "red")
    path.write_text(path.read_text()[:-9])
    assert GuestLogbook(path).journey == Journey() and len(list(tmp_path.glob("journey-*.json"))) == 1
