"""How long a user waits: for `--help`, for the home screen, and from choosing the simulator to driving it.

    python benchmarks/startup.py [--runs N] [--patients N] [--first-launch]

Each run is a new process, timed from just before it is started. The window is a dummy unless SDL_VIDEODRIVER is set.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGETS_S = {"--help": 0.3, "home screen": 1.5, "simulator chosen to driving": 10.0}

# The real command, watched frame by frame. Enter is pressed the moment that the home screen is up: the worst case.
WATCHED = """
import json, os, time
from myodrive.cli import main
from game.app import App
import pygame

frame, times = App.frame, []

def watched(app, elapsed_s):
    frame(app, elapsed_s)
    if not times:
        times.append(time.time())
        pygame.event.post(pygame.Event(pygame.KEYDOWN, key=pygame.K_RETURN))
    elif app.nav.screens and getattr(getattr(app.nav.screen, "drive", None), "decision", None):
        print(json.dumps([*times, time.time()]))
        app.nav.quit()

App.frame = watched
main()
"""


def measure(environment: dict[str, str]) -> dict[str, float]:
    def run(*arguments: str) -> str:
        words = [sys.executable, *arguments]
        return subprocess.run(words, env=environment, check=True, capture_output=True, text=True, timeout=600).stdout

    began = time.time()
    run("-m", "myodrive", "--help")
    launched = time.time()
    home, driving = json.loads(run("-c", WATCHED))
    return dict(zip(TARGETS_S, (launched - began, home - launched, driving - home), strict=True))


def add_patients(folder: Path, count: int) -> None:
    from clinic.records.patients import Patient
    from clinic.store import Store

    with Store(folder) as store:
        for number in range(count):
            store.add_patient(Patient(f"P{number:03}"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--patients", type=int, default=100)
    parser.add_argument("--first-launch", action="store_true", help="also time a launch with nothing compiled yet")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        add_patients(home := Path(scratch, "home"), options.patients)
        environment = {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy", **os.environ, "MYODRIVE_HOME": str(home)}
        if options.first_launch:
            environment["NUMBA_CACHE_DIR"] = str(Path(scratch, "numba"))
        first = measure(environment)  # fills the caches
        runs = [measure(environment) for _ in range(options.runs)]
    for name, target_s in TARGETS_S.items():
        times_s = [run[name] for run in runs]
        median_s = statistics.median(times_s)
        verdict = "met" if median_s <= target_s else "MISSED"
        cold = f"; first launch {first[name]:.2f} s" if options.first_launch else ""
        print(f"{name:28} median {median_s:.2f} s, worst {max(times_s):.2f} s (target {target_s:g} s: {verdict}){cold}")


if __name__ == "__main__":
    main()
