"""How true the measures of the arm are on real holds with a known impairment, and how they scatter between wearings."""

import argparse
from pathlib import Path

import numpy as np
from cases import RISE_S, Impairment, impaired
from takes import DATA, Person, people, recording

from clinic.measures.arm import MEASURES
from hmi.arm.holds import ACTIVE
from hmi.arm.measures import FoundHolds, MovementMeasures
from hmi.movements import Movement
from hmi.signal import Recording

SEVERITIES = np.array([0.1, 0.4, 0.7, 1.0])
LATE_S, RELEASE_S, FLEXORS = 2.2 * SEVERITIES, 4.5 * SEVERITIES, 0.8 * SEVERITIES
GRADES = [Impairment(*each) for each in zip(LATE_S, RELEASE_S, FLEXORS, 1 - 0.6 * SEVERITIES, strict=True)]


def measure(cued: Recording) -> dict[Movement, MovementMeasures]:
    return FoundHolds.in_recording(cued, cued.samples.labels).measures


def figures(found: list[dict[Movement, MovementMeasures]], movement: Movement) -> np.ndarray:
    """Measures x recordings."""
    return np.array([[each.of(arm[movement]) for arm in found] for each in MEASURES], float)


def truth(path: Path) -> list[float]:
    """Strength is judged on flexion, to which no other muscle's activity is added."""
    found = [measure(impaired(Person(path), range(6), grade).recording()) for grade in GRADES]
    start_s, release_s, _, coactivation = figures(found, Movement.EXTENSION)
    return [
        np.abs(start_s - LATE_S - ACTIVE * RISE_S).mean(),
        np.abs(release_s - (1 - ACTIVE) * RELEASE_S).mean(),
        np.mean(np.diff(figures(found, Movement.FLEXION)[2]) < 0),
        np.mean(np.diff(coactivation) > 0),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    paths = people(parser.parse_args().data / "armband")

    start_s, release_s, strength, coactivation = np.mean([truth(path) for path in paths], axis=0)
    first, second = (
        figures([measure(recording(path, sitting, range(6))) for path in paths], Movement.EXTENSION)
        for sitting in (1, 2)
    )
    rows = {
        "Against a known impairment": [
            *(f"{error_s:.2f} s out" for error_s in (start_s, release_s)),
            *(f"{share:.0%} in order" for share in (strength, coactivation)),
        ],
        "Healthy extension": [f"{value:.2f}" for value in np.nanmedian(np.hstack([first, second]), axis=1)],
        "1.96 SD between two sittings": [f"{value:.2f}" for value in 1.96 * np.nanstd(second - first, axis=1, ddof=1)],
    }
    print(f"| | {' | '.join(each.title for each in MEASURES)} |\n{'|---' * 5}|")
    for name, cells in rows.items():
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
