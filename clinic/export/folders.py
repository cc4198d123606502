"""Which files an export writes, and in which folders.

export(store, "P017", folder, devices.files.write_recording)    # a patient whole, or one session
"""

import json
from collections.abc import Callable, Collection
from dataclasses import asdict
from pathlib import Path

from clinic.disk.kinds import Kind
from clinic.disk.outputs import file_stem, written
from clinic.export import tables
from clinic.export.parts import Part
from clinic.records.patients import Patient
from clinic.records.sessions import Session
from clinic.store import Store
from clinic.store.damage import check_archive
from hmi.decoding.decision_csv import write_decisions
from hmi.profile import Profile
from hmi.signal import Origin, Recording
from hmi.stored_json import to_fields

RecordingWriter = Callable[[Path, Recording], None]  # the recording format belongs to `devices`


def export(
    store: Store,
    identifier: str | None,
    out: Path,
    write_recording: RecordingWriter,
    parts: Collection[Part] = tuple(Part),
) -> Path:
    """Write a patient or a session to a folder of its own inside `out`, and return that folder.

    With no identifier, write the summaries of all sessions to one table in `out`, and return that.
    Whatever is damaged is left out, and `store.damage` names it.
    """
    if identifier is None:
        return _write_summaries(store, store.sessions(), out)
    found = store.find(identifier)
    if isinstance(found, Session):
        folder, sessions = out / file_stem("session", found.id), [found]
    else:
        folder, sessions = out / file_stem("patient", found.id), store.sessions(found.id)
    if Part.SUMMARIES in parts:
        _write_summaries(store, sessions, folder)
    if isinstance(found, Patient):
        _write_patient(store, found, folder, write_recording, parts)
    for session in sessions if set(parts) - {Part.SUMMARIES} else ():
        inner = folder if isinstance(found, Session) else folder / file_stem("session", session.id)
        with store.damage.skipping(f"the signal of session {session.id}"):
            _write_session(store, session, inner, write_recording, parts)
    return folder


def _write_summaries(store: Store, sessions: list[Session], folder: Path) -> Path:
    rows = [tables.session_row(*entry) for entry in store.with_summaries(sessions[::-1])]
    tables.write(folder / "sessions.csv", Kind.SESSIONS, tables.SESSION_COLUMNS, rows)
    return folder / "sessions.csv"


def _write_patient(
    store: Store, patient: Patient, folder: Path, write_recording: RecordingWriter, parts: Collection[Part]
) -> None:
    if Part.SUMMARIES in parts:
        rows = map(tables.reach_row, store.assessments.reach_tests(patient.id))
        tables.write(folder / "reach-tests.csv", Kind.REACH_TESTS, tables.REACH_COLUMNS, rows)
    if Part.SETUP in parts:
        screenings = [
            {"taken": taken.isoformat(), "origin": origin, "screening": screening.as_data()}
            for taken, origin, screening in store.assessments.screenings(patient.id)
        ]
        record = {
            "prescription": asdict(store.prescription_or_last(patient.id)),
            "screenings": screenings,
            "aids": to_fields(store.players.aids(patient.id)),
            "goal": store.notes.goal(patient.id),
            "clinical_scores": [to_fields(score) for score in store.notes.scores(patient.id)],
        }
        for origin in Origin:
            if profile := _profile(store, patient, origin):
                _write_bytes(folder / f"{origin}.profile", Kind.PROFILE, profile.to_bytes())
                if profile.calibration:
                    with written(folder / f"{origin}-calibration.csv", Kind.RECORDING) as draft:
                        write_recording(draft, profile.calibration)
        _write_json(folder / "patient.json", asdict(patient) | record | {"damaged": store.damage.about(patient.id, ())})


def _profile(store: Store, patient: Patient, origin: Origin) -> Profile | None:
    with store.damage.skipping(f"the {origin} calibration of {patient.id}"):
        profile = store.profiles.current(patient.id, origin)
        return profile and store.profiles.whole(patient.id, profile)
    return None


def _write_session(
    store: Store, session: Session, folder: Path, write_recording: RecordingWriter, parts: Collection[Part]
) -> None:
    log = store.log(session.id)
    if Part.SETUP in parts:
        leg = store.players.leg(session.id)
        _write_json(folder / "setup.json", to_fields(log.setup) | {"leg": leg and to_fields(leg)})
        with store.damage.skipping(f"the starting calibration of session {session.id}"):
            check_archive(log.starting_profile)
            _write_bytes(folder / "starting.profile", Kind.PROFILE, log.starting_profile)
    if Part.DECISIONS in parts:
        with written(folder / "decisions.csv", Kind.DECISIONS) as draft:
            write_decisions(draft, log.decisions())
        tables.write(folder / "events.csv", Kind.EVENTS, tables.EVENT_COLUMNS, tables.event_rows(log))
        tables.write(folder / "answers.csv", Kind.ANSWERS, tables.ANSWER_COLUMNS, tables.answer_rows(log))
    if log.samples and (Part.RECORDING in parts or Part.EDF in parts):
        recording = log.recording()
        if Part.RECORDING in parts:
            with written(folder / "recording.csv", Kind.RECORDING) as draft:
                write_recording(draft, recording)
        if Part.EDF in parts:
            from clinic.export.edf import write_edf  # edfio is slow to import, and screens import this module

            with written(folder / "signals.edf", Kind.EDF) as draft:
                write_edf(draft, recording, session.started, log.events)


def _write_json(path: Path, fields: dict) -> None:
    _write_bytes(path, Kind.JSON, json.dumps({"format": 1} | fields, indent=2, ensure_ascii=False).encode())


def _write_bytes(path: Path, kind: Kind, content: bytes) -> None:
    with written(path, kind) as draft:
        draft.write_bytes(content)
