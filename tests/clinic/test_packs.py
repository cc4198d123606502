import shutil
from dataclasses import replace
from datetime import date
from hashlib import sha256

import pytest

from clinic.packs import frames, rows, unpacking
from clinic.packs.frames import PackFile
from clinic.packs.packing import pack
from clinic.packs.unpacking import unpack
from clinic.records.clinical import ClinicalScore, Scale
from clinic.records.patients import Patient, Side
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.store import Store, schema
from hmi.arm.timing import Timing
from hmi.calibration import calibrate
from hmi.errors import InputError
from hmi.signal import Origin
from tests.clinic.scripted import FIRST_DAY, HOSTILE, Script, drive
from tests.hmi.arm import arm
from tests.releases.promises import HERE

TABLES = "SELECT name FROM sqlite_master WHERE type = 'table'"


@pytest.fixture(scope="module")
def calibrations():
    return [replace(calibrate(arm((0, 1, 0, 1), channels=2, seed=seed)), signal=None) for seed in range(2)]


@pytest.fixture
def house(tmp_path):
    with Store(tmp_path / "house") as opened:
        yield opened


@pytest.fixture
def carry(tmp_path):
    def from_to(sender, receiver, patient="P1", **options):
        return unpack(receiver, PackFile(pack(sender, patient, tmp_path / "stick").path), **options)

    return from_to


def sizes(store):
    return {table: store.database.rows(f"SELECT count(*) FROM {table}") for (table,) in store.database.rows(TABLES)}


def after_a_drive(profile, start_s):
    return replace(profile, timing=Timing(start_s, 1.0))


def test_every_table_travels_and_twice_adds_nothing(store, house, carry, calibrations):
    shutil.copy(HERE / "home" / "records.sqlite", (old := store.folder.with_name("old")).mkdir() or old)
    with Store(old) as clinic:
        for other in {patient.id for patient in clinic.patients()} - {"P017"}:
            clinic.delete_patient(other)
        session = drive(clinic, "P017")
        clinic.notes.set_goal("P017", HOSTILE[0])
        clinic.notes.add_score("P017", ClinicalScore(Scale.ARAT, date(2026, 3, 2), "12"))
        clinic.homes.place_electrodes("P017", clinic.homes.electrodes("P017", None))
        clinic.assessments.save_reach_test("P017", Origin.DEVICE, ReachResult(0.5, 2, 0.7, 0.4), FIRST_DAY)
        for profile in (calibrate(arm((0, 1, 0, 1), channels=2)), calibrations[1]):
            clinic.profiles.save("P017", Origin.DEVICE, profile)
        for each in clinic.sessions():
            clinic.notes.set_note(each.id, HOSTILE[2])
        before = sizes(clinic)
        for sender, receiver in ((clinic, house), (clinic, house), (house, clinic)):
            carry(sender, receiver, "P017")
            assert sizes(house) == sizes(clinic) == before
        assert house.history("P017") == clinic.history("P017")
        assert list(house.log(session.id).packed()) == list(clinic.log(session.id).packed())


def test_the_clinics_prescription_wins_both_ways_and_an_old_pack_undoes_nothing(store, house, carry, tmp_path):
    store.add_patient(Patient("P1", Side.LEFT), Prescription(duration_s=100))
    unpack(house, first := PackFile(pack(store, "P1", tmp_path / "first").path))
    store.prescribe("P1", Prescription(duration_s=200))
    house.prescribe("P1", Prescription(duration_s=5))
    assert carry(house, store).prescription_refused and store.prescription("P1").duration_s == 200
    assert carry(store, house).prescription_taken
    unpack(house, first)
    assert house.prescription("P1").duration_s == 200


def test_a_clinic_whose_clock_was_put_back_can_still_prescribe(store, house, carry, monkeypatch):
    store.ensure_patient("P1")
    with monkeypatch.context() as patch:
        patch.setattr("time.time", lambda: 4e9)
        carry(store, house)
    store.prescribe("P1", Prescription(duration_s=200))
    assert carry(store, house).prescription_taken


def test_no_session_is_dropped_even_from_the_same_second(store, house, carry):
    drive(store, "P1", score=1)
    carry(store, house)
    drive(store, "P1", day=2, score=2), drive(store, "Another", day=1), drive(store, "P1", day=3, score=3)
    drive(house, "P1", day=1, score=4), drive(house, "P1", day=2, score=5)
    assert len(carry(house, store).added) == 2 and not carry(house, store).added
    assert [(each.score, each.at_home) for each in store.sessions("P1")] == [(3, 0), (5, 1), (2, 0), (4, 1), (1, 0)]
    assert len(carry(store, house).added) == 2 and len(house.sessions()) == 5


def test_a_session_in_play_waits_for_the_next_pack(store, house, carry, tmp_path):
    script = Script(store, "P1")
    assert pack(store, "P1", tmp_path / "early").running == 1
    script.finish()
    assert not unpack(house, PackFile(tmp_path / "early")).added and carry(store, house).added == [script.id]


def test_the_patients_answers_come_back_and_the_clinics_voiding_stays(store, house, carry):
    session = drive(store, "P1")
    carry(store, house)
    store.notes.set_voided(session.id, True)
    house.notes.set_pain(session.id, 6)
    carry(house, store), carry(store, house)
    assert [(each.session(session.id).voided, each.session(session.id).pain) for each in (store, house)] == [(1, 6)] * 2


def test_two_people_with_one_id_are_never_merged(store, house, carry):
    drive(store, "P1"), drive(house, "p1")
    before = sizes(house)
    with pytest.raises(InputError, match="is not the person who is p1"):
        carry(store, house)
    assert sizes(house) == before
    carry(store, house, as_id="P1b")
    drive(house, "P1b", day=1)
    assert carry(house, store, "P1b").patient_id == "P1" and len(store.sessions("P1")) == 2


def test_two_copies_of_a_release_1_store_agree_on_who_is_who(tmp_path, carry):
    with (
        Store(shutil.copytree(HERE / "home", tmp_path / "a")) as a,
        Store(shutil.copytree(HERE / "home", tmp_path / "b")) as b,
    ):
        merged = carry(a, b, "P017")
    assert (merged.is_new, merged.added, merged.already_here) == (False, [], 2)


def test_learning_at_home_comes_back_unless_the_clinic_has_recalibrated(store, house, carry, calibrations):
    def in_use():
        found = [each.profiles.current("P1", Origin.DEVICE) for each in (store, house)]
        return [(each.fingerprint, each.timing.start_s) for each in found]

    first, second = calibrations
    store.profiles.save(store.ensure_patient("P1").id, Origin.DEVICE, first)
    carry(store, house)
    house.profiles.save("P1", Origin.DEVICE, after_a_drive(first, 2.0))
    assert not carry(store, house).calibration_taken and carry(house, store).calibration_taken
    assert in_use() == [(first.fingerprint, 2.0)] * 2

    store.profiles.save("P1", Origin.DEVICE, after_a_drive(second, 1.5))
    house.profiles.save("P1", Origin.DEVICE, after_a_drive(first, 2.5))
    carry(house, store), carry(store, house)
    assert in_use() == [(second.fingerprint, 1.5)] * 2
    assert 2.5 in [store.profiles.open("P1", each.number).timing.start_s for each in store.profiles.earlier("P1")]


def test_packing_over_sessions_that_have_not_been_merged_keeps_them(store, house, carry, tmp_path):
    drive(store, "P1")
    carry(store, house)
    drive(house, "P1", day=1)
    assert pack(house, "P1", tmp_path / "stick").earlier is None
    assert len(unpack(store, PackFile(pack(store, "P1", tmp_path / "stick").earlier)).added) == 1


def test_a_pack_past_its_limits_or_from_the_future_changes_nothing(store, house, tmp_path, monkeypatch):
    drive(store, "P1"), drive(store, "P1", day=1)
    path = pack(store, "P1", tmp_path / "stick").path
    limits = (frames, "MOST_BYTES"), (frames, "MOST_FRAME_BYTES"), (frames, "MOST_ROWS"), (unpacking, "MOST_SESSIONS")
    for module, name in limits:
        with monkeypatch.context() as patch, pytest.raises(InputError, match="which is the limit"):
            patch.setattr(module, name, 1)
            unpack(house, PackFile(path))
    frames.write(path, rows.PackHeader("x", "P1", "left", "", "{}", True, 0, len(schema.MIGRATIONS) + 1), [])
    with pytest.raises(InputError, match="newer MyoDrive"):
        PackFile(path)
    assert not house.patients()


def test_a_frame_that_claims_more_than_the_file_holds_is_refused_unread(tmp_path):
    content = frames.MAGIC + (1).to_bytes(4) + b"\xff\xff\xff\xff"
    (tmp_path / "stick").write_bytes(content + sha256(content).digest())
    with pytest.raises(InputError, match="damaged"):
        PackFile(tmp_path / "stick")
