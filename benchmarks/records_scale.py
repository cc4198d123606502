"""Lists and reports in a store of 100 patients and 5,000 sessions.

One simulated drive is played. Its set-up, profile and summary are then copied to every session, without its signal,
which neither a list nor a patient's report reads. One patient has 545 sessions and the others 45 each.

A second store has one patient's six weeks, signal and all, to time carrying and keeping it.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import median

from clinic.packs.rows import BlockRow
from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.simulator.forearm import Forearm
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.calibration import calibrate
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS

SESSIONS = [545, *[45] * 99]
COPIES = (
    """INSERT INTO sessions SELECT NULL, :id, :patient, :started, 'device', source, state, seconds, score + :day % 40,
        :day % 3, :day % 10 FROM sessions WHERE key = 1""",
    "INSERT INTO setups SELECT (SELECT max(key) FROM sessions), setup, profile FROM setups WHERE session = 1",
    "INSERT INTO summaries SELECT (SELECT max(key) FROM sessions), summary FROM summaries WHERE session = 1",
)
COPY_SIGNAL = f"""INSERT INTO blocks (session, {BlockRow.columns()})
    SELECT (SELECT max(key) FROM sessions), {BlockRow.columns()} FROM blocks WHERE session = 1"""


def fill() -> None:
    arm = Forearm(1)
    with Store() as store:
        plan = Plan(calibrate(arm.calibration()), Prescription(duration_s=60), Adapt.OFF, seed=1)
        Lockstep(plan, arm, store, autopilot=Autopilot(MOVEMENTS, 1)).run()
        for number in range(len(SESSIONS)):
            store.ensure_patient(f"P{number}")
    now = datetime.now().astimezone()
    with closing(sqlite3.connect(store.folder / "records.sqlite")) as connection, connection:
        for patient, sessions in enumerate(SESSIONS, 1):
            for day in range(sessions):
                started = now - timedelta(days=2 * (sessions - day), minutes=patient)
                row = {"id": f"{started:%Y%m%d-%H%M%S}", "patient": patient, "started": started.isoformat(), "day": day}
                for statement in COPIES:
                    connection.execute(statement, row)


def fill_six_weeks() -> None:
    """A drive of 20 minutes on each of 42 days. The simulator's samples are not whole counts, and compress worst."""
    arm = Forearm(1)
    with Store() as store:
        store.ensure_patient("P0")
        plan = Plan(calibrate(arm.calibration()), Prescription(duration_s=1200), Adapt.OFF, seed=1)
        Lockstep(plan, arm, store, autopilot=Autopilot(MOVEMENTS, 1)).run()
        with store.database.transaction() as connection:
            connection.execute("UPDATE sessions SET patient = 1")
            for day in range(1, 42):
                started = datetime.now().astimezone() - timedelta(days=day)
                row = {"id": f"{started:%Y%m%d-%H%M%S}", "patient": 1, "started": started.isoformat(), "day": day}
                for statement in (*COPIES, COPY_SIGNAL):
                    connection.execute(statement, row)


def time_six_weeks(folder: Path) -> None:
    os.environ["MYODRIVE_HOME"] = str(folder / "clinic")
    fill_six_weeks()
    print(f"Six weeks, in {(folder / 'clinic' / 'records.sqlite').stat().st_size / 1e6:.0f} MB; one run")
    pack, backup = str(folder / "P0.myopack"), str(folder / "backup.sqlite")
    for computer, words in (
        ("clinic", ("backup", "--out", backup)),
        ("clinic", ("restore", backup, "--yes")),
        ("clinic", ("patients", "pack", "P0", "--out", pack)),
        ("house", ("patients", "unpack", pack)),
    ):
        os.environ["MYODRIVE_HOME"] = str(folder / computer)
        wall_s, cpu_s = measure(partial(command, *words))
        print(f"{' '.join(word for word in words if word.isalpha()):40}{wall_s:7.3f}s{cpu_s:7.3f}s")


def opening(ask: Callable[[Store], object]) -> None:
    with Store() as store:
        ask(store)


def command(*words: str) -> None:
    subprocess.run([sys.executable, "-m", "myodrive", *words], check=True, stdout=subprocess.DEVNULL)


def measure(work: Callable[[], None]) -> tuple[float, float]:
    """Seconds on the clock and of CPU."""
    wall_s, cpu_s = time.perf_counter(), time.process_time() + sum(os.times()[2:4])
    work()
    return time.perf_counter() - wall_s, time.process_time() + sum(os.times()[2:4]) - cpu_s


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MYODRIVE_HOME"] = folder
        fill()
        jobs = {
            "Open the store and list the patients": partial(opening, Store.patients),
            "Open the store and list all sessions": partial(opening, Store.sessions),
            "Open the store and read 545 summaries": partial(opening, lambda store: store.history("P0")),
            "myodrive patients": partial(command, "patients"),
            "myodrive sessions": partial(command, "sessions"),
            "myodrive report, 45 sessions": partial(command, "report", "P1", "--out", folder),
            "myodrive report, 545 sessions": partial(command, "report", "P0", "--out", folder),
        }
        print(f"{'Median of five':40}{'clock':>8}{'CPU':>8}")
        for name, work in jobs.items():
            wall_s, cpu_s = map(median, zip(*(measure(work) for _ in range(5)), strict=True))
            print(f"{name:40}{wall_s:7.3f}s{cpu_s:7.3f}s")
        time_six_weeks(Path(folder))


if __name__ == "__main__":
    main()
