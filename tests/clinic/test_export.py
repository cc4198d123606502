import csv
import json

import edfio
import numpy as np
import pytest

from clinic.disk.outputs import file_stem
from clinic.export.edf import write_edf
from clinic.export.folders import export
from clinic.export.parts import Part
from clinic.records.patients import Patient, Side
from clinic.records.reach import ReachResult
from clinic.records.sessions import SessionEvent
from devices.files import read_recording, write_recording
from hmi.signal import Chunk, Origin, Recording, SignalInfo
from tests.clinic.scripted import FIRST_DAY, HOSTILE, Sealed, drive


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_patient_is_exported_whole(store, tmp_path):
    store.add_patient(Patient("P1", Side.LEFT, "заметки"))
    session, _ = drive(store, "P1", holds=3, score=77), drive(store, "P2", day=1)
    store.assessments.save_reach_test("P1", Origin.DEVICE, ReachResult(0, None, None, None))
    folder = export(store, "p1", tmp_path, write_recording)

    [row] = table(folder / "sessions.csv")
    assert (row["score"], row["flexion_repetitions"], row["reference"], row["steady_error"]) == (
        "77",
        "3",
        "cue",
        "0.0",
    )
    assert table(folder / "reach-tests.csv")[0]["throughput_bps"] == ""
    assert json.loads((folder / "patient.json").read_bytes())["notes"] == "заметки"
    [inner] = folder.glob("session-*")
    assert len(table(inner / "decisions.csv")) == 800
    assert (inner / "starting.profile").read_bytes() == Sealed().to_bytes()
    stored = store.log(session.id).recording().samples
    for name in ("recording.csv", "signals.edf"):
        read = read_recording(inner / name)
        assert read.info.rate_hz == 200
        np.testing.assert_array_equal(read.samples.emg, stored.emg)
        np.testing.assert_array_equal(read.samples.labels, stored.labels)
    assert b"P1" not in (inner / "signals.edf").read_bytes()[:256]


def test_one_part_can_be_asked_for(store, tmp_path):
    folder = export(store, drive(store).id, tmp_path, write_recording, [Part.EDF])
    assert [path.name for path in folder.iterdir()] == ["signals.edf"]


def test_hostile_ids_stay_text_in_cells_and_file_names(store, tmp_path):
    out, ids = tmp_path / "deep" / "out", [*HOSTILE, "+1", "-1", "@SUM(A1)", "..", "a/b", "a\\b", "a:b"]
    for patient_id in ids:
        drive(store, patient_id, holds=0, score=-10)
    folders = {export(store, patient_id, out, write_recording, [Part.SUMMARIES]) for patient_id in ids}
    assert folders == set(out.iterdir())
    assert len(folders) == len(ids)
    rows = table(export(store, None, out, write_recording))
    assert [row["patient"] for row in rows] == [f"'{text}" if text[0] in "=+-@" else text for text in ids]
    assert {row["score"] for row in rows} == {"-10"}


def test_a_plain_id_keeps_its_name_and_a_long_one_fits():
    assert file_stem("patient", "P-017") == "patient-P-017"
    assert len(file_stem("patient", "𠀀" * 64).encode()) < 200


@pytest.mark.parametrize(("rate_hz", "scale"), [(1000, 1e-4), (199.37, 1), (1925.926, 1e5), (10_000, 1e-6)])
def test_edf_holds_any_rate_and_unit_to_16_bits(tmp_path, rate_hz, scale):
    emg = np.random.default_rng(0).normal(size=(2345, 3)) * scale
    emg[:, 2], emg[100:150] = 0, np.nan
    angles = np.column_stack([np.linspace(-40, 40, len(emg)), np.full(len(emg), np.nan)])
    recording = Recording(SignalInfo(rate_hz, 3), Chunk(emg, angles))
    write_edf(tmp_path / "out.edf", recording, FIRST_DAY, [(200, SessionEvent.COLLISION)])

    edf = edfio.read_edf(tmp_path / "out.edf", lazy_load_data=False)
    assert edf.reserved == "EDF+C"
    assert edf.labels == ("EMG 1", "EMG 2", "EMG 3", "flexion_deg")
    assert edf.signals[0].sampling_frequency == pytest.approx(rate_hz, rel=1e-5)
    assert np.nanmax(np.abs(edf.signals[0].data[: len(emg)] - emg[:, 0])) < scale * 2e-4
    notes = {note.text: round(note.onset * rate_hz) for note in edf.annotations}
    assert notes == {"gap": 100, "collision": 200, "padding": 2345}
