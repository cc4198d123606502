"""How much of the gap between no adaptation and true labels the road's hints close, on real forearms.

Each person calibrates on the first two holds of their first wearing, and drives on the second wearing. Accuracy is
mean recall in steady state against what the driver intended, over the whole drive with its warm-up.
"""

import argparse
from pathlib import Path

import numpy as np
from takes import DATA, people, recording

from hmi.modes import Adapt
from myodrive.study.pool import run_trials
from myodrive.study.trial import RealForearm, StudyTrial

CONDITIONS = {
    "off": (Adapt.OFF, 0.0),
    "supervised": (Adapt.SUPERVISED, 0.0),
    "road": (Adapt.ROAD, 0.0),
    "off, ignoring": (Adapt.OFF, 0.2),
    "road, ignoring": (Adapt.ROAD, 0.2),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--people", type=int, help="the first few only")
    parser.add_argument("--seconds", type=float, default=240)
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    paths = people(flags.data / "armband", flags.people)
    trials = []
    for seed, path in enumerate(paths):
        arm = RealForearm(recording(path, 2, range(6)), recording(path, 1, range(2)))
        trials += [StudyTrial(seed, arm, adapt, flags.seconds, ignoring=share) for adapt, share in CONDITIONS.values()]
    accuracy = 100 * np.array([each.accuracy for each in run_trials(trials, flags.jobs)]).reshape(len(paths), -1)

    print(f"| Person | {' | '.join(CONDITIONS)} |\n|{'---|' * (len(CONDITIONS) + 1)}")
    for name, row in [*zip((path.stem for path in paths), accuracy, strict=True), ("mean", accuracy.mean(axis=0))]:
        print(f"| {name} | {' | '.join(f'{value:.1f}' for value in row)} |")
    off, supervised, road, off_ignoring, road_ignoring = accuracy.T
    print(f"\nThe road closes {(road - off).mean() / (supervised - off).mean():.0%} of the gap.")
    print(
        f"With a driver who ignores it a fifth of the time, it is {(road_ignoring - off_ignoring).mean():+.1f} points "
        f"on off, and leaves {(road_ignoring < off_ignoring - 5).sum()} of {len(paths)} over 5 under."
    )


if __name__ == "__main__":
    main()
