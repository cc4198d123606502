"""How soon the warm-up gets a practised patient driving, how often it asks again, and what that is worth.

Each person calibrates and drives for a minute on their first wearing. They then warm up on the second, and drive on.
Accuracy is mean recall in steady state against what the driver intended, over the first minute on the road.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
from takes import DATA, people, recording

from clinic.records.prescription import Prescription
from devices.simulator.recorded import RecordedArm
from game.rules.autopilot import Autopilot
from game.rules.world import Phase
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.calibration import calibrate
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Movement
from myodrive.study.trial import Tally

DRIVE_S = 60


class Inattentive(Autopilot):
    """Sits still through the first call for one movement."""

    def __init__(self, seed: int) -> None:
        super().__init__(MOVEMENTS, seed)
        self._missed, self._called, self._attending = MOVEMENTS[1 + seed // 2 % 4], False, False

    def intent(self, call: Movement | None, time_s: float) -> Movement:
        self._attending |= self._called and call is not self._missed
        self._called |= call is self._missed
        return super().intent(Movement.REST if call is self._missed and not self._attending else call, time_s)


def second_wearing(path: Path, warm_up: bool, attentive: bool, ask_again: bool) -> tuple[float, float]:
    """The seconds until the road, and the accuracy there."""
    seed = int(path.stem[1:])
    first = Plan(calibrate(recording(path, 1, range(2))), Prescription(duration_s=DRIVE_S), Adapt.ROAD, seed)
    arm = RecordedArm(recording(path, 1, range(2, 6)), seed)
    practised = Lockstep(first, arm, autopilot=Autopilot(MOVEMENTS, seed)).run().profile

    plan = replace(first, profile=practised, prescription=Prescription(duration_s=3 * DRIVE_S), warm_up=warm_up)
    arm, tally = RecordedArm(recording(path, 2, range(6)), seed), Tally()
    drive = Lockstep(
        plan, arm, autopilot=Autopilot(MOVEMENTS, seed) if attentive else Inattentive(seed), watch=tally.add
    )
    if not ask_again:
        drive.asked_again = ()
    while drive.world.phase is Phase.WARM_UP and not drive.over:
        drive.step()
    set_off_s = drive.world.time_s
    while drive.world.time_s < set_off_s + DRIVE_S and not drive.over:
        drive.step()
    drive.finish()
    return set_off_s, 100 * (tally.marks(plan).rates(set_off_s, set_off_s + DRIVE_S).accuracy or 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--people", type=int, help="the first few only")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    paths = people(flags.data / "armband", flags.people)
    cases = {
        "No warm-up": (False, True, True),
        "The warm-up": (True, True, True),
        "One cue missed, and not asked for again": (True, False, False),
        "One cue missed": (True, False, True),
    }
    print("| | Median s to the road | Longest | Driving within 20 s | Accuracy | Worst |\n" + "|---" * 6 + "|")
    with ProcessPoolExecutor(flags.jobs) as pool:
        for name, case in cases.items():
            futures = [pool.submit(second_wearing, path, *case) for path in paths]
            seconds, accuracy = np.transpose([future.result() for future in futures])
            print(
                f"| {name} | {np.median(seconds):.0f} | {seconds.max():.0f} | {(seconds <= 20).sum()} of {len(paths)} "
                f"| {accuracy.mean():.1f} | {accuracy.min():.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
