"""Kill `myodrive play` at random moments, and see what the store has kept. It needs Linux or macOS.

A simulated arm streams in real time to a pseudo-terminal, as a serial board would. The last sample in the store is
looked up among those sent, so the loss is counted from the wire. Every run uses the same store.
"""

import argparse
import os
import random
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import tty
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from clinic.records.sessions import SessionState
from clinic.store import Store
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument("--window", action="store_true", help="draw the game too; it needs a display")
    flags, moments, board = parser.parse_args(), random.Random(0), Board()
    board.start()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MYODRIVE_HOME"] = folder
        calibration, path = Forearm(1, RIG).calibration(), Path(folder, "calibration.csv")
        samples = replace(calibration.samples, emg=counts(calibration.samples.emg))
        write_recording(path, replace(calibration, samples=samples))
        command = [sys.executable, "-m", "myodrive", "play", "--patient", "P1", "--calibration", str(path)]
        command += ["--source", f"serial:{board.port},rate={RIG.rate_hz}", *["--headless"] * (not flags.window)]
        lost_s = []
        for _ in range(flags.kills):
            after_s = moments.uniform(0, 8)
            lost_s.append(kill_one(board, command, after_s))
            print(f"Killed {after_s:.2f} s into the session: lost {lost_s[-1]:.2f} s", flush=True)
    print(
        f"{flags.kills} kills: the store was sound each time, marked the session interrupted and replayed it exactly."
    )
    print(f"Lost {np.median(lost_s):.2f} s at the median, and {max(lost_s):.2f} s at most.")


if __name__ == "__main__":
    main()
