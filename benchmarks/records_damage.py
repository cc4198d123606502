"""Spoil a store and a pack at random, and see what reading them then does. It needs Linux or macOS.

The records are those that release 1 made, brought up to date. Each trial runs under a cap on memory and time. It
counts as a message, as correct if it reads exactly as the sound records do, or as changed. A program that writes a
believable value cannot be told from a therapist, so only the last two kinds should ever count as changed. Any other
exception stops the run, and names the trial.
"""

import argparse
import random
import resource
import shutil
import signal
import sqlite3
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from datetime import date
from hashlib import sha256
from pathlib import Path

from clinic.backups.backing_up import back_up
from clinic.export.folders import export
from clinic.packs.frames import PackFile
from clinic.packs.packing import pack
from clinic.packs.unpacking import unpack
from clinic.records.clinical import ClinicalScore, Scale
from clinic.records.electrodes import ElectrodeMap
from clinic.reports import write_report
from clinic.store import Store
from clinic.store.damage import reading
from devices.files import write_recording
from game.session.planning import left_off
from hmi.errors import InputError
from hmi.signal import Origin
from hmi.stored_json import to_fields

RELEASE_1 = Path(__file__).parent.parent / "tests/releases/1/home/records.sqlite"
PATIENT = "P017"
MOST_BYTES, MOST_S = 2_000_000_000, 60


def contents(store: Store) -> Iterator[object]:
    """All that is stored, as the program reads it."""
    yield store.sessions()
    for patient in store.patients():
        who = patient.id
        yield (
            patient,
            store.prescription(who),
            store.notes.goal(who),
            store.notes.scores(who),
            store.assessments.reach_tests(who),
        )
        yield store.homes.electrodes(who, None), store.homes.is_away(who), left_off(store, who, Origin.SIMULATOR)
        yield [(taken, origin, to_fields(screening)) for taken, origin, screening in store.assessments.screenings(who)]
        yield store.history(who), store.profiles.earlier(who)
        for origin in Origin:
            yield (profile := store.profiles.current(who, origin)) and profile.to_bytes()
    for session in store.sessions():
        log = store.log(session.id)
        yield log.setup, log.events, log.standings, log.answers, log.adaptations, log.samples
        with reading(f"the signal of session {session.id}"):
            yield sha256(log.recording().samples.emg.tobytes() + log.course().decisions.tobytes()).digest()


def use(folder: Path, *, thoroughly: bool) -> str | None:
    """A digest of the records, or None if reading them gave a message. Then the rest is tried, whatever that said."""
    digest, out = None, folder / "out"
    try:
        store = Store(folder)
    except InputError:
        return None
    with store:
        with suppress(InputError):
            read = repr(list(contents(store))).encode()
            digest = None if store.warnings else sha256(read).hexdigest()
        steps: list[Callable[[], object]] = [
            lambda: back_up(store, out / "backup.sqlite"),
            lambda: pack(store, PATIENT, out / "pack"),
        ]
        if thoroughly:
            steps += [
                lambda: export(store, PATIENT, out, write_recording),
                lambda: write_report(store, PATIENT, out),
                lambda: [write_report(store, each.id, out) for each in store.sessions(PATIENT)[:1]],
            ]
        for step in (*steps, lambda: store.delete_patient(PATIENT)):
            with suppress(InputError):
                step()
        return digest


def spoiled(sound: bytes, chance: random.Random) -> bytes:
    content, at = bytearray(sound), chance.randrange(len(sound))
    match chance.choice(["bit", "bit", "bytes", "bytes", "zeros", "cut"]):
        case "bit":
            content[at] ^= 1 << chance.randrange(8)
        case "bytes":
            for _ in range(chance.randrange(1, 8)):
                content[chance.randrange(len(sound))] = chance.randrange(256)
        case "zeros":
            content[at : at + 512] = bytes(len(content[at : at + 512]))
        case _:
            del content[at:]
    return bytes(content)


def spoil_value(path: Path, chance: random.Random) -> None:
    """Most of a store is signal, so this aims at the small values. SQLite writes it, so no mirror shows it."""
    with closing(sqlite3.connect(path)) as store, store, suppress(sqlite3.IntegrityError):
        query = "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type = 'table'"
        cells = [
            (table, column, row, value)
            for table, column in store.execute(query).fetchall()
            for row, value in store.execute(f"SELECT rowid, {column} FROM {table} LIMIT 3")
        ]
        table, column, row, value = chance.choice(cells + [cell for cell in cells if str(cell[3]).startswith("{")] * 5)
        if isinstance(value, str) and value and chance.random() < 0.8:
            at = chance.randrange(len(value))
            value = value[:at] + chance.choice('019e-."}xZ\0') + value[at + 1 :]
        else:
            value = chance.choice([None, -1, 2**62, 1e308, float("inf"), "x", b"\xff", ""])
        store.execute(f"UPDATE {table} SET {column} = ? WHERE rowid = ?", (value, row))


def prepare(folder: Path) -> tuple[bytes, bytes]:
    """A sound store, and a sound pack."""
    folder.mkdir()
    shutil.copy(RELEASE_1, folder)
    with Store(folder) as store:
        for patient in store.patients():
            store.history(patient.id)
        store.notes.set_goal(PATIENT, "To hold a cup")
        store.notes.add_score(PATIENT, ClinicalScore(Scale.ARAT, date(2026, 3, 2), "12"))
        store.notes.set_pain(store.sessions(PATIENT)[0].id, 3)
        store.homes.place_electrodes(PATIENT, ElectrodeMap(reminder="Logo on top"))
        pack(store, PATIENT, folder / "pack")
    return (folder / RELEASE_1.name).read_bytes(), (folder / "pack").read_bytes()


def try_store(folder: Path, content: bytes, thoroughly: bool, edit: random.Random | None = None) -> str | None:
    (folder / RELEASE_1.name).write_bytes(content)
    if edit:
        spoil_value(folder / RELEASE_1.name, edit)
    return use(folder, thoroughly=thoroughly)


def try_pack(folder: Path, content: bytes, thoroughly: bool) -> str | None:
    (folder / "pack").write_bytes(content)
    with Store(folder) as store:
        try:
            unpack(store, PackFile(folder / "pack"))
        except InputError:
            assert not store.patients(), "a refused pack left something behind"
            return None
    return use(folder, thoroughly=thoroughly)


def resealed(sound: bytes, chance: random.Random) -> bytes:
    """With a checksum that holds, as a faulty program would write it. The change aims at the text, not the signals."""
    content = bytearray(sound[:-32])
    while True:
        at = chance.randrange(len(content))
        if sum(32 <= byte < 127 for byte in content[at : at + 24]) > 20 or chance.random() < 0.002:
            content[max(0, at - chance.choice([0, 0, 0, 20]))] = chance.choice([*b"019e-x", 0, 0xC0, 0xCB, 0xDD, 0xFF])
            return bytes(content) + sha256(content).digest()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=500, help="of each kind")
    parser.add_argument("--reports", type=int, default=5, help="export and report in one trial of so many")
    parser.add_argument("--first", type=int, default=0, help="the first trial's seed")
    flags = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    with tempfile.TemporaryDirectory() as name:
        store, packed = prepare(Path(name, "sound"))
        kinds: dict[str, Callable[[Path, random.Random, bool], str | None]] = {
            "Bytes of a store": lambda at, chance, deep: try_store(at, spoiled(store, chance), deep),
            "Bytes of a pack": lambda at, chance, deep: try_pack(at, spoiled(packed, chance), deep),
            "A value, written by SQLite": lambda at, chance, deep: try_store(at, store, deep, chance),
            "A pack, sealed again": lambda at, chance, deep: try_pack(at, resealed(packed, chance), deep),
        }
        right = {
            try_store(Path(tempfile.mkdtemp(dir=name)), store, False),
            try_pack(Path(tempfile.mkdtemp(dir=name)), packed, False),
        }
        assert None not in right, "the sound records gave a message"
        for kind, trial in kinds.items():
            outcomes: Counter[str] = Counter()
            for seed in range(flags.first, flags.first + flags.trials):
                signal.alarm(MOST_S)
                with tempfile.TemporaryDirectory(dir=name) as folder:
                    try:
                        found = trial(Path(folder), random.Random(seed), seed % flags.reports == 0)
                    except Exception as failure:
                        failure.add_note(f"{kind}, seed {seed}")
                        raise
                outcomes["message" if found is None else "correct" if found in right else "changed"] += 1
            print(f"{kind}: {', '.join(f'{outcomes[each]} {each}' for each in ('message', 'correct', 'changed'))}")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")


if __name__ == "__main__":
    main()
