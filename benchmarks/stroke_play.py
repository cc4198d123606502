"""Each stroke sitting plays as a virtual patient, in the mode that its calibration suggests, and gets a report.

Holds 0 and 1 calibrate, and holds 2 to 4 play. A movement is kept when the calibration tells it apart well enough:
two are played as forward and backward, and one steers a cruising car. If even that one is not clear of rest, the onset
detector takes the classifier's place.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

from takes import DATA, people, recording

from clinic.records.prescription import Prescription
from clinic.reports import write_report
from clinic.store import Store
from devices.simulator.recorded import RecordedArm
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from game.session.teaching import teach
from hmi.calibration import calibrate
from hmi.modes import Adapt
from hmi.movements import Command
from hmi.profile import Profile
from hmi.settings import Settings

CLEAR = 0.8  # cross-validated recall


def suited(profile: Profile) -> Prescription:
    clearest, other = sorted(profile.movements[1:], key=profile.separation.__getitem__, reverse=True)
    if profile.separation[other] >= CLEAR:
        return Prescription({clearest: Command.FORWARD, other: Command.BACKWARD})
    alone = profile.only([clearest]).separation
    return Prescription({clearest: Command.LEFT}, one_muscle=min(alone.values()) < CLEAR)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--people", type=int, help="the first few only")
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--out", type=Path, help="a folder in which to keep the reports")
    flags = parser.parse_args()

    print(f"| Sitting | Mode | Score | Collisions | Tries met | Steady accuracy | Repetitions |\n|{'---|' * 7}")
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "home")) as store:
        for seed, path in enumerate(people(flags.data / "stroke", flags.people)):
            calibration = recording(path, 1, range(2))
            prescription = replace(suited(calibrate(calibration)), duration_s=flags.seconds)
            patient_id = store.ensure_patient(path.stem).id
            store.prescribe(patient_id, prescription)
            plan = Plan(
                teach(calibration, prescription, Settings()), prescription, Adapt.ROAD, seed, path.name, patient_id
            )
            arm = RecordedArm(recording(path, 1, range(2, 5)), seed)
            result = Lockstep(plan, arm, store, autopilot=Autopilot(prescription.movements, seed)).run()
            if result.session is None or result.problem:
                raise SystemExit(result.problem)
            report = write_report(store, result.session.id, (flags.out or Path(folder)) / f"{path.stem}.html")
            if patient_id not in report.read_text(encoding="utf-8"):
                raise SystemExit(f"The report does not show {patient_id}.")
            summary = store.summary(result.session.id)
            accuracy = summary.errors and summary.errors.accuracy
            print(
                f"| {path.stem} | {dict(prescription.describe())['Movements']} | {result.score} | {result.collisions} "
                f"| {result.successes} of {result.tries} | {accuracy:.0%} | {summary.repetitions} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
