"""What each guard and each departure gains and costs, and whom adaptation harms, on the scorer's own cases."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from score import SUITES, measure
from systems import run_library
from takes import DATA, people

VARIANTS = {
    "Everything on": {},
    "Trust off": {"trust": False},
    "Rejection off": {"rejection_margin": None},
    "No wait for letting go": {"letting_go": False},
    "Tracker's published constants": {"published_tracker": True},
    "Window fixed at 100 ms": {"longest_window_ms": 100},
    "No weaker copies": {"weaker_copies": False},
}
COLUMNS = {
    "same-day": "accuracy wrong_way",
    "stroke": "accuracy",
    "effort": "accuracy level_order",
    "stray": "stray_moves",
    "fault-detached": "accuracy",
    "fault-noise": "accuracy",
    "fault-taps": "accuracy",
    "fault-hum": "accuracy",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["guards", "harm"])
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--people", type=int, help="the first few only")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    with ProcessPoolExecutor(flags.jobs) as pool:

        def run(name: str, figures: str = "accuracy", adapt: str = "unsupervised", **changes: object) -> np.ndarray:
            """Figures x people."""
            suite = replace(SUITES[name], figures=figures, adapt=adapt)
            paths = people(flags.data / suite.data, flags.people)
            return np.array(list(measure(partial(run_library, **changes), suite, paths, pool).values()))

        if flags.table == "guards":
            print("| |", " | ".join(f"{name} {figure}" for name in COLUMNS for figure in COLUMNS[name].split()), "|")
            for variant, changes in VARIANTS.items():
                means = [run(name, figures, **changes).mean(axis=1) for name, figures in COLUMNS.items()]
                print(f"| {variant} |", " | ".join(f"{mean:.1f}" for mean in np.concatenate(means)), "|", flush=True)
            return
        for name in ("worn-again-unsupervised", "shifted-unsupervised"):
            [off], [bare] = run(name, adapt="off"), run(name, adapt="off", rejection_margin=None)
            gain = run(name)[0] - off
            print(
                f"{name}: off {off.mean():.1f} ({bare.mean():.1f} with no rejection), adapting {gain.mean():+.1f}, "
                f"worst {gain.min():+.1f}; {(gain < -5).sum()} of {len(gain)} are more than 5 points under off"
            )


if __name__ == "__main__":
    main()
