"""What each guard and each departure gains and costs, and whom adaptation harms, on the scorer's own cases.

The scorer drives `myodrive replay`, which has no flags for these, so this calls it in the same process instead.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from takes import DATA, people

from hmi.calibration import calibrate
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, OTHER
from hmi.settings import Settings
from hmi.signal import Chunk, Recording, SignalInfo

VARIANTS = {
    "Everything on": Settings(),
    "Trust off": Settings(trust=False),
    "Rejection off": Settings(rejection_margin=None),
    "Tracker's published constants": Settings(published_tracker=True),
    "Window fixed at 100 ms": Settings(longest_window_ms=100),
    "No weaker copies": Settings(weaker_copies=False),
}
COLUMNS = {
    "same-day": ["accuracy"],
    "stroke": ["accuracy"],
    "effort": ["accuracy", "level_order"],
    "stray": ["stray_moves"],
    "fault-detached": ["accuracy"],
    "fault-noise": ["accuracy"],
    "fault-taps": ["accuracy"],
    "fault-hum": ["accuracy"],
}


def as_recording(signal: Any) -> Recording:
    labels = np.select([signal.labels == movement.value for movement in MOVEMENTS], range(len(MOVEMENTS)), OTHER)
    emg = np.trunc(signal.emg)  # as the scorer writes it
    return Recording(SignalInfo(signal.rate, emg.shape[1]), Chunk(emg, labels=labels.astype(np.int8)))


def measure(scorer: Path, suite: str, figures: list[str], settings: Settings, adapt: Adapt, path: Path) -> list[float]:
    score = load(scorer)
    case = score.SUITES[suite].build(score.Person(path))
    decisions = replay(
        as_recording(case.recording), calibrate(as_recording(case.calibration), settings), adapt
    ).decisions
    columns = zip(*((each.time_s, each.movement.value, each.level) for each in decisions), strict=True)
    excluded = [{channel + 1 for channel in each.excluded} for each in decisions]
    outcome = score.Outcome(case, score.Decisions(*map(np.array, columns), excluded))
    return [getattr(outcome, figure)() for figure in figures]


def load(scorer: Path) -> Any:
    if str(scorer) not in sys.path:
        sys.path.append(str(scorer))
    return import_module("score")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["guards", "harm"])
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--scorer", type=Path, default=DATA.parent / "bench")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    with ProcessPoolExecutor(flags.jobs) as pool:

        def run(suite: str, figures: list[str], settings: Settings, adapt: Adapt) -> np.ndarray:
            paths = people(flags.data / load(flags.scorer).SUITES[suite].data)
            return np.array(list(pool.map(partial(measure, flags.scorer, suite, figures, settings, adapt), paths)))

        if flags.table == "guards":
            print("| |", " | ".join(f"{suite} {figure}" for suite in COLUMNS for figure in COLUMNS[suite]), "|")
            for name, settings in VARIANTS.items():
                means = [run(*column, settings, Adapt.UNSUPERVISED).mean(axis=0) for column in COLUMNS.items()]
                print(f"| {name} |", " | ".join(f"{mean:.1f}" for mean in np.concatenate(means)), "|", flush=True)
            return
        ungated = replace(Settings(), rejection_margin=None)
        for suite in ("worn-again-unsupervised", "shifted-unsupervised"):
            off, bare = (run(suite, ["accuracy"], settings, Adapt.OFF) for settings in (Settings(), ungated))
            gain = run(suite, ["accuracy"], Settings(), Adapt.UNSUPERVISED) - off
            print(
                f"{suite}: off {off.mean():.1f} ({bare.mean():.1f} with no rejection), adapting {gain.mean():+.1f}, "
                f"worst {gain.min():+.1f}; {(gain < -5).sum()} of {len(gain)} are more than 5 points under off"
            )


if __name__ == "__main__":
    main()
