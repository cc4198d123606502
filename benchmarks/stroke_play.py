"""Each stroke sitting plays as a virtual patient, in the mode that its calibration suggests, and gets a report.

Holds 0 and 1 calibrate, and holds 2 to 4 play. Each is prescribed both of its movements, and takes the calibration
screen's default: the set that is clear. If none is, the clearer movement is played as one muscle.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

from takes import DATA, people, recording

from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.records.purposes import Purpose
from clinic.reports import write_report
from clinic.store import Store
from devices.simulator.recorded import RecordedArm
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.planning import SignalFacts, clear_prescription, make_plan, make_profile
from hmi.movements import Command
from hmi.signal import Recording


def suited(calibration: Recording) -> Prescription:
    both = Purpose.EXTENSION.prescribe(Prescription(), Side.UNSTATED)
    profile = make_profile(calibration, both)
    clearer = max(both.commands, key=profile.separation.__getitem__)
    one_muscle = Prescription({clearer: Command.FORWARD}, one_muscle=True)
    return clear_prescription(profile, both, Side.UNSTATED) or one_muscle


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
            prescription = replace(suited(calibration), duration_s=flags.seconds)
            patient_id = store.ensure_patient(path.stem).id
            store.prescribe(patient_id, prescription)
            arm = RecordedArm(recording(path, 1, range(2, 5)), seed)
            signal = SignalFacts(path.name, arm.origin, arm.info, goniometer=False)
            profile = make_profile(calibration, prescription)
            plan = make_plan(profile, prescription, signal, seed=seed, same_wearing=True, patient_id=patient_id)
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
                f"| {result.successes} of {result.tries} | {accuracy:.0%} | {result.repetitions} of {result.calls} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
