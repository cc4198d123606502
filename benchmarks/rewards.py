"""What each kind of driver earns on real forearms, and whether a slow, weak arm can meet the road's calls.

Each person calibrates on two holds of each movement and drives on the other four, learning from the road. A stuck arm
plays real holds of one movement whatever is asked. The paretic arm is that of the `paretic` suite.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from cases import PARETIC, impaired
from takes import DATA, Person, people, recording

from clinic.records.prescription import Prescription
from clinic.records.skills import Mix
from devices.simulator.recorded import RecordedArm
from game.rules.drivers import DRIVERS, WILLING, make_driver
from game.session.drive import Result
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from game.session.planning import make_profile
from hmi.modes import Adapt
from hmi.movements import Command, Movement

MODES = {
    "Five movements": Prescription(),
    "Cruising": Prescription({Movement.FLEXION: Command.LEFT, Movement.EXTENSION: Command.RIGHT}),
    "One muscle": Prescription({Movement.EXTENSION: Command.FORWARD}, one_muscle=True),
}


def drives(prescription: Prescription, seconds: float, path: Path) -> tuple[list[Result], Result]:
    """One for each of DRIVERS, and one by a willing paretic arm."""
    seed, prescription = int(path.stem[1:]), replace(prescription, duration_s=seconds)

    def drive(profile, played, kind: str) -> Result:
        driver = make_driver(kind, prescription.movements, seed)
        return Lockstep(
            Plan(profile, prescription, Adapt.ROAD, seed), RecordedArm(played, seed), autopilot=driver
        ).run()

    profile, played = make_profile(recording(path, 1, range(2)), prescription), recording(path, 1, range(2, 6))
    taught, slow = (impaired(Person(path), reps, PARETIC).recording() for reps in (range(2), range(2, 6)))
    return [drive(profile, played, kind) for kind in DRIVERS], drive(make_profile(taught, prescription), slow, WILLING)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--people", type=int, help="the first few only")
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--mix", type=Mix, default=Mix.PLAIN, help="another than plain drives the journey")
    flags = parser.parse_args()

    paths = people(flags.data / "armband", flags.people)
    print("Earned, as a share of the willing driver's: the mean over people, and the worst.\n")
    print(f"| Mode | Willing, in points | {' | '.join(DRIVERS[1:])} | Paretic: calls answered | and tries met |")
    print("|---" * (len(DRIVERS) + 3) + "|")
    with ProcessPoolExecutor(flags.jobs) as pool:
        for name, prescription in MODES.items():
            healthy, paretic = zip(
                *pool.map(partial(drives, replace(prescription, mix=flags.mix), flags.seconds), paths), strict=True
            )
            earned = np.array([[result.earned for result in results] for results in healthy])
            shares = earned[:, 1:] / np.maximum(earned[:, :1], 1)
            cells = [f"{earned[:, 0].mean():.0f} ({earned[:, 0].min()})"]
            cells += [f"{column.mean():.0%} ({column.max():.0%})" for column in shares.T]
            for met in (
                [result.repetitions / result.calls for result in paretic],
                [result.successes / result.tries for result in paretic],
            ):
                cells.append(f"{np.mean(met):.0%} ({min(met):.0%})")
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
