"""Hours of stored play with every fault in turn: peak memory, and whether the cost grows.

The whole product runs: simulator, decoder, learner, world and recorder. Cost is this process's CPU time. The faults
repeat every ten minutes, so that the two periods compared hold the same ones. Peak memory needs Linux or macOS.

A shared machine's pace drifts, even in CPU time. So a fixed job, which remembers nothing, is timed every few seconds of
play, and the cost is also given against that.
"""

import argparse
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.simulator.forearm import Forearm, Rig
from devices.simulator.troubles import Spell, Trouble
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.calibration import calibrate
from hmi.modes import Adapt

PERIOD_S = 600
FAULT_S = 30
TURN_S = 5  # of play, between runs of the fixed job


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def fixed_job_s() -> float:
    """Many small array operations, as play is."""
    began_s, block = time.thread_time(), np.ones((50, 16))
    for _ in range(1000):
        np.sqrt(np.abs(block).mean(axis=0)).tolist()
    return time.thread_time() - began_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=240, help="30 or more")
    parser.add_argument("--channels", type=int, default=8)
    parser.add_argument("--rate", type=float, default=1000)
    flags = parser.parse_args()
    periods = max(3, 60 * flags.minutes // PERIOD_S)

    arm = Forearm(1, Rig(flags.channels, flags.rate, goniometer=False))
    starts_s = {trouble: 60 + 70 * turn for turn, trouble in enumerate(Trouble)}
    arm.schedule(
        [
            Spell(trouble, period * PERIOD_S + start_s, period * PERIOD_S + start_s + FAULT_S)
            for period in range(periods)
            for trouble, start_s in starts_s.items()
        ]
    )
    prescription = Prescription(duration_s=periods * PERIOD_S, rest_every_s=0, rest_when_tired=False)
    plan = Plan(calibrate(arm.calibration()), prescription, Adapt.ROAD, seed=1)
    costs_s, paces_s = [], []
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
        drive = Lockstep(plan, arm, store, autopilot=Autopilot(prescription.movements, 1))
        for period in range(1, periods + 1):
            began_s, fixed_s = time.process_time(), 0.0
            for turn_ends_s in range((period - 1) * PERIOD_S + TURN_S, period * PERIOD_S + 1, TURN_S):
                while not drive.over and drive.recent.samples < turn_ends_s * flags.rate:
                    drive.step()
                fixed_s += fixed_job_s()
            costs_s.append(time.process_time() - began_s - fixed_s)
            paces_s.append(fixed_s)
            print(
                f"{period * 10} min: {costs_s[-1]:.1f} s, fixed job {fixed_s:.2f} s, {peak_mb():.0f} MB",
                file=sys.stderr,
            )
        result = drive.finish()
        stored_mb = sum(path.stat().st_size for path in Path(folder).iterdir()) / 1e6
    if result.problem:
        raise SystemExit(result.problem)
    print(f"{flags.channels} channels at {flags.rate:g} Hz for {periods * 10} min, {stored_mb:.0f} MB stored")
    print(f"Peak memory, with the closing summary: {peak_mb():.0f} MB (target: under 400)")
    for name, costs in (("as timed", np.array(costs_s)), ("against the fixed job", np.divide(costs_s, paces_s))):
        ratios = costs[1:] / costs[1]
        print(f"Last ten minutes over the second ten, {name}: {ratios[-1]:.2f} (target: 1.2 at most)", end="; ")
        print(f"any ten, {ratios.min():.2f} to {ratios.max():.2f}")
    print(f"The cost's correlation with the fixed job's: {np.corrcoef(costs_s[1:], paces_s[1:])[0, 1]:.2f}")
    print(f"CPU: {sum(costs_s) / (periods * PERIOD_S):.1%} of real time")
    print(f"Tries met: {result.successes} of {result.tries}; samples learned: {result.samples_learned}")


if __name__ == "__main__":
    main()
