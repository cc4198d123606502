"""From the store to a pack."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import get_args

import msgspec

from clinic.disk.kinds import Kind
from clinic.disk.outputs import file_stem, move_aside, written
from clinic.packs import frames, rows
from clinic.packs.frames import PackFile
from clinic.records.sessions import Session, SessionState
from clinic.store import Store, mirrors
from clinic.store.damage import DamagedItem
from clinic.store.formats import PRESCRIPTION
from clinic.store.schema import MIGRATIONS
from clinic.words import count
from hmi.errors import InputError

ROWS_AT_ONCE = 64


@dataclass(frozen=True)
class Packed:
    path: Path
    patient_id: str
    sessions: int
    running: int  # left for the next pack, since a session is merged only once
    earlier: Path | None  # where the pack that had this name has gone, if it held anything that this one lacks

    @property
    def sentences(self) -> list[str]:
        said = [f"Saved {self.path}, with {count(self.sessions, 'session')} of {self.patient_id}."]
        if self.running:
            said.append("The session that is being played is not in it.")
        if self.earlier:
            said.append(f"The pack that was there holds records that this one lacks, and is now {self.earlier}.")
        return said


def dated_name(store: Store, patient_id: str) -> str:
    sender = "from-home" if store.homes.is_away(patient_id) else "from-clinic"
    return f"{file_stem(sender, patient_id)}-{datetime.now():%Y%m%d-%H%M%S}{frames.SUFFIX}"


def pack(store: Store, patient_id: str, path: Path) -> Packed:
    """What is damaged goes as it is, or is left out if it cannot be read at all. `store.damage` names it."""
    patient_id = store.patient(patient_id).id
    with written(path, Kind.PACK) as draft:
        packed = _stamp(store, patient_id)
        with store.database.snapshot():
            sessions = store.sessions(patient_id)[::-1]
            ended = [each for each in sessions if each.state is not SessionState.RUNNING]
            frames.write(draft, _header(store, patient_id, packed), _rows(store, patient_id, ended))
        holds = _identities(draft)  # which also reads it back
        earlier = move_aside(path) if path.exists() and path.stat().st_size and _has_more(path, holds) else None
    return Packed(path, patient_id, len(ended), len(sessions) - len(ended), earlier)


def _stamp(store: Store, patient_id: str) -> float:
    """Later than the clinic's last pack, even if its clock has been put back since, or home would not take it."""
    key = store.patient_key(patient_id)
    with suppress(InputError):  # a read-only disk can still be packed from
        statement = "UPDATE identities SET clinic_packed = max(clinic_packed + 0.001, ?) WHERE patient = ? AND NOT away"
        store.database.write(statement, time.time(), key)
        return store.database.rows("SELECT total(clinic_packed) FROM identities WHERE patient = ?", key)[0][0]
    return time.time()


def _header(store: Store, patient_id: str, packed: float) -> rows.PackHeader:
    patient, away = store.patient(patient_id), store.homes.is_away(patient_id)
    found = store.database.rows("SELECT identity FROM identities WHERE patient = ?", store.patient_key(patient_id))
    if not found:
        raise DamagedItem(f"the identity of {patient_id}")
    # The clinic's wins, so no other may stand in for it.
    prescription = store.prescription_or_last(patient_id) if away else store.prescription(patient_id)
    return rows.PackHeader(
        identity=str(found[0][0]),
        id=patient.id,
        side=patient.side,
        notes=patient.notes,
        prescription=PRESCRIPTION.encode(prescription),
        from_clinic=not away,
        packed=packed,
        store_format=len(MIGRATIONS),
    )


def _rows(store: Store, patient_id: str, sessions: list[Session]) -> Iterator[rows.Row]:
    for kind in get_args(rows.OfPatient):
        with store.damage.skipping(f"the record of {patient_id}"):
            yield from _stored(store, kind, "patient", store.patient_key(patient_id), patient_id)
    for session in sessions:
        key, named = store.session_key(session.id), f"session {session.id}"
        [(identity,)] = store.database.rows("SELECT max(identity) FROM session_identities WHERE session = ?", key)
        fields = asdict(session)
        fields.update(identity=str(identity or session.id), started=session.started.isoformat())
        yield rows.SessionRow(**{name: fields[name] for name in rows.SessionRow.__struct_fields__})
        for kind in get_args(rows.OfSession):
            with store.damage.skipping(f"the record of {named}"):
                if mirrors.is_altered(store.database, kind.table(), key):  # elsewhere it would pass for sound
                    store.damage.note(DamagedItem(f"the record of {named}"))
                    if kind in (rows.SummaryRow, rows.LegRow):
                        continue
                yield from _stored(store, kind, "session", key, named)


def _stored(store: Store, kind: type[rows.Row], owner: str, key: int | None, named: str) -> Iterator[rows.Row]:
    query = f"SELECT rowid, {kind.columns()} FROM {kind.table()} WHERE {owner} = ? AND rowid > ? ORDER BY 1 LIMIT ?"
    after = 0
    while found := store.database.rows(query, key, after, ROWS_AT_ONCE):
        after = found[-1][0]
        for _, *values in found:
            try:
                yield msgspec.convert([kind.table(), *values], kind, builtin_types=(bytes,))
            except msgspec.ValidationError:
                store.damage.note(DamagedItem(f"the record of {named}"))


def _identities(path: Path) -> set[str]:
    file = PackFile(path)
    return {file.header.identity, *(row.identity for row in file.rows() if isinstance(row, rows.SessionRow))}


def _has_more(path: Path, holds: set[str]) -> bool:
    with suppress(InputError):
        return not _identities(path) <= holds
    return True
