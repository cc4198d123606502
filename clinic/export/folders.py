"""Which files an export writes, and in which folders.

export(store, "P017", folder, devices.files.write_recording)    # a patient whole, or one session
"""

import json
from collections.abc import Callable, Collection
from dataclasses import asdict
from pathlib import Path

from clinic.export import tables
from clinic.export.parts import Part
from clinic.records.patients import Patient
from clinic.records.sessions import Session
from clinic.store import Store
from clinic.store.files import file_stem, written
from clinic.store.log import Log
from hmi.decoding.decision_csv import write_decisions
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
        _write_session(session, store.log(session.id), inner, write_recording, parts)
    return folder


def _write_summaries(store: Store, sessions: list[Session], folder: Path) -> Path:
    rows = (tables.session_row(session, store.summary(session.id)) for session in reversed(sessions))
    tables.write(folder / "sessions.csv", tables.SESSION_COLUMNS, rows)
    return folder / "sessions.csv"


def _write_patient(
    store: Store, patient: Patient, folder: Path, write_recording: RecordingWriter, parts: Collection[Part]
) -> None:
    if Part.SUMMARIES in parts:
        rows = map(tables.reach_row, store.reach_tests(patient.id))
        tables.write(folder / "reach-tests.csv", tables.REACH_COLUMNS, rows)
    if Part.SETUP in parts:
        screenings = [
            {"taken": taken.isoformat(), "origin": origin, "screening": screening.as_data()}
            for taken, origin, screening in store.screenings(patient.id)
        ]
        record = {
            "prescription": asdict(store.prescription(patient.id)),
            "screenings": screenings,
            "goal": store.notes.goal(patient.id),
            "clinical_scores": [to_fields(score) for score in store.notes.scores(patient.id)],
        }
        _write_json(folder / "patient.json", asdict(patient) | record)
        for origin in Origin:
            if profile := store.profiles.current(patient.id, origin):
                profile = store.profiles.whole(patient.id, profile)
                _write_bytes(folder / f"{origin}.profile", profile.to_bytes())
                if profile.calibration:
                    with written(folder / f"{origin}-calibration.csv") as draft:
                        write_recording(draft, profile.calibration)


def _write_session(
    session: Session, log: Log, folder: Path, write_recording: RecordingWriter, parts: Collection[Part]
) -> None:
    if Part.SETUP in parts:
        _write_json(folder / "setup.json", to_fields(log.setup))
        _write_bytes(folder / "starting.profile", log.starting_profile)
    if Part.DECISIONS in parts:
        with written(folder / "decisions.csv") as draft:
            write_decisions(draft, log.decisions())
        tables.write(folder / "events.csv", tables.EVENT_COLUMNS, tables.event_rows(log))
        tables.write(folder / "answers.csv", tables.ANSWER_COLUMNS, tables.answer_rows(log))
    if log.samples and (Part.RECORDING in parts or Part.EDF in parts):
        recording = log.recording()
        if Part.RECORDING in parts:
            with written(folder / "recording.csv") as draft:
                write_recording(draft, recording)
        if Part.EDF in parts:
            from clinic.export.edf import write_edf  # edfio is slow to import, and screens import this module

            with written(folder / "signals.edf") as draft:
                write_edf(draft, recording, session.started, log.events)


def _write_json(path: Path, fields: dict) -> None:
    _write_bytes(path, json.dumps({"format": 1} | fields, indent=2, ensure_ascii=False).encode())


def _write_bytes(path: Path, content: bytes) -> None:
    with written(path) as draft:
        draft.write_bytes(content)
