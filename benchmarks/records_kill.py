"""Kill MyoDrive at random moments, and see what the store has kept. It needs Linux or macOS.

For driving, a simulated arm streams in real time to a pseudo-terminal, as a serial board would. The last sample in the
store is looked up among those sent, so the loss is counted from the wire. Every drive uses the same store.

A backup, a restore, an unpack and the migration from release 1 each run in a forked process, so that the kill falls
inside the work and not while Python starts. Afterwards the records must be wholly as before or wholly as after.
"""

import argparse
import multiprocessing
import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import tty
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import numpy as np
from records_damage import RELEASE_1

from clinic.backups.backing_up import back_up
from clinic.backups.restoring import Restoration
from clinic.disk.drafts import PREFIX
from clinic.packs.frames import PackFile
from clinic.packs.packing import pack
from clinic.packs.unpacking import unpack
from clinic.records.sessions import SessionState
from clinic.store import Store
from clinic.store.copies import kept_copies
from clinic.store.verify import verify
from devices.files import write_recording
from devices.simulator.forearm import Forearm, Rig
from hmi.movements import MOVEMENTS
from hmi.signal import Floats

RIG = Rig(rate_hz=500, goniometer=False)


def counts(emg_mv: Floats) -> Floats:
    return np.round(2048 + 1000 * emg_mv)


class Board(threading.Thread):
    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.wire, port = os.openpty()
        tty.setraw(port)
        os.set_blocking(self.wire, False)
        self.port = os.ttyname(port)
        self.sent: list[list[float]] = []

    def run(self) -> None:
        arm, began = Forearm(1, RIG), time.monotonic()
        while True:
            time.sleep(0.01)
            elapsed_s = time.monotonic() - began
            arm.intend(MOVEMENTS[int(elapsed_s / 2) % len(MOVEMENTS)])
            rows = counts(arm.take(int(elapsed_s * RIG.rate_hz) - len(self.sent)).emg).tolist()
            self.sent += rows
            with suppress(BlockingIOError):  # nobody is listening between games
                os.write(self.wire, "".join(",".join(f"{value:.0f}" for value in row) + "\n" for row in rows).encode())


def kill_one(board: Board, command: list[str], after_s: float) -> float:
    """Seconds of signal that were sent but not kept."""
    with Store() as onlooker, subprocess.Popen(command) as game:
        before = len(onlooker.sessions())
        while len(onlooker.sessions()) == before:
            assert game.poll() is None, "the game did not start"
            time.sleep(0.02)
        begun = len(board.sent)
        time.sleep(after_s)
        assert game.poll() is None, "the game ended by itself"
        game.kill()
        sent = board.sent[:]
    with Store() as store, closing(sqlite3.connect(store.folder / "records.sqlite")) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert {session.state for session in store.sessions()} == {SessionState.INTERRUPTED}
        log = store.log(store.sessions()[0].id)
        assert verify(log).same
        last = log.recording().samples.emg[-3:].tolist()
    ends = (end for end in range(len(sent), 0, -1) if sent[end - len(last) : end] == last)
    return (len(sent) - (next(ends) if last else begun)) / RIG.rate_hz


def kill_drives(kills: int, window: bool, moments: random.Random) -> None:
    board = Board()
    board.start()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MYODRIVE_HOME"] = folder
        calibration, path = Forearm(1, RIG).calibration(), Path(folder, "calibration.csv")
        samples = replace(calibration.samples, emg=counts(calibration.samples.emg))
        write_recording(path, replace(calibration, samples=samples))
        command = [sys.executable, "-m", "myodrive", "play", "--patient", "P1", "--calibration", str(path)]
        command += ["--source", f"serial:{board.port},rate={RIG.rate_hz}", *([] if window else ["--headless"])]
        lost_s, before = [], set()
        for _ in range(kills):
            lost_s.append(kill_one(board, command, moments.uniform(0, 4)))
            now = sessions_in(Path(folder))
            assert before < now, "an earlier session has changed"
            before = now
    print(f"Driving: {kills} kills. Lost {np.median(lost_s):.2f} s at the median, and {max(lost_s):.2f} s at most.")


def sessions_in(folder: Path) -> set[tuple[str, bytes]]:
    """Each with a digest of all its signal and decisions."""
    with Store(folder) as store:
        assert store.database.rows("PRAGMA integrity_check") == [("ok",)]
        found = {(each.id, sha256(b"".join(store.log(each.id).packed())).digest()) for each in store.sessions()}
        assert not store.warnings, store.warnings
        return found


def restored(backup: Path, folder: Path) -> set[tuple[str, bytes]]:
    with Restoration(backup, folder) as ready:
        assert not ready.audit.damaged
        ready.finish()
    return sessions_in(folder)


def make_backup(place: Path) -> None:
    with Store(place / "home") as store:
        back_up(store, place / "stick" / "nightly.sqlite")


def restore_backup(place: Path) -> None:
    with Restoration(place / "stick" / "nightly.sqlite", place / "home") as ready:
        ready.finish()


def open_pack(place: Path) -> None:
    with Store(place / "home") as store:
        unpack(store, PackFile(place / "pack"))


def migrate(place: Path) -> None:
    with Store(place / "home") as store:
        for patient in store.patients():
            store.history(patient.id)


WORKS = {"Backup": make_backup, "Restore": restore_backup, "Unpack": open_pack, "Migration": migrate}


def set_up(place: Path, work: Callable[[Path], None]) -> None:
    """Release 1's records, and a backup and a pack of them. The store then loses that patient."""
    (place / "home").mkdir(parents=True)
    shutil.copy(RELEASE_1, place / "home")
    if work is not migrate:
        with Store(place / "home") as store:
            pack(store, "P017", place / "pack")
            back_up(store, place / "stick" / "nightly.sqlite")
            store.delete_patient("P017")


def run_for(work: Callable[[Path], None], place: Path, seconds: float | None) -> bool:
    """Whether it was killed before it had finished."""
    worker = multiprocessing.get_context("fork").Process(target=work, args=(place,))
    worker.start()
    if seconds is not None:
        time.sleep(seconds)  # joining would round up to a millisecond
        worker.kill()
    worker.join()
    assert worker.exitcode in (0, -signal.SIGKILL), "it failed by itself"
    return worker.exitcode != 0


def kill_work(name: str, kills: int, moments: random.Random) -> None:
    work, killed, finished = WORKS[name], 0, 0
    with tempfile.TemporaryDirectory() as folder:
        start, place = Path(folder, "start"), Path(folder, "place")
        set_up(start, work)
        before = sessions_in(shutil.copytree(start / "home", Path(folder, "before")))
        shutil.copytree(start, place)
        began = time.monotonic()
        run_for(work, place, None)
        takes_s, after = time.monotonic() - began, sessions_in(place / "home")
        while killed < kills:
            shutil.rmtree(place)
            shutil.copytree(start, place)
            if not run_for(work, place, moments.uniform(0, takes_s)):
                continue
            killed += 1
            now = sessions_in(place / "home")
            assert now in (before, after), "the records are neither as before nor as after"
            finished += now != before
            if work is restore_backup and now == after:
                assert restored(kept_copies(place / "home")[0], place / "undone") == before
            if work is make_backup:  # the earlier backup has a patient that the new one lacks
                kept = [restored(path, place / path.stem) for path in (place / "stick").glob("*.sqlite")]
                assert any(each > before for each in kept), "the earlier backup was lost"
            work(place)
            assert sessions_in(place / "home") == after
            stale = [path for path in place.rglob(f"{PREFIX}*") if (path / "draft").exists()]
            assert not stale and not list(place.rglob(".*")), "a draft was left"
    print(f"{name}: {kills} kills within its {takes_s:.2f} s, {finished} after its change was made. None was lost.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=40, help="of each kind")
    parser.add_argument("--no-driving", action="store_true", help="leave out the slow kind")
    parser.add_argument("--window", action="store_true", help="draw the game too; it needs a display")
    flags, moments = parser.parse_args(), random.Random(0)
    for name in WORKS:
        kill_work(name, flags.kills, moments)
    if not flags.no_driving:
        kill_drives(flags.kills, flags.window, moments)


if __name__ == "__main__":
    main()
