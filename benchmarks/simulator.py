"""How often the decoder errs on the fresh simulator, with no adaptation, and what the simulator costs to run."""

import argparse
import time
from statistics import fmean

from devices.simulator.forearm import Forearm, Rig
from devices.simulator.muscles import Body
from hmi.modes import Adapt, Preset
from myodrive.study.findings import STEADY, TRANSIENT, Findings
from myodrive.study.pool import run_trials
from myodrive.study.trial import StudyTrial


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--patients", type=int, default=12)
    parser.add_argument("--seconds", type=float, default=180)
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    fresh = Rig(body=Body(fatigability=0), drift=0)
    for preset in (Preset.PAPER, Preset.DEFAULT):
        trials = [StudyTrial(seed + 1, fresh, Adapt.OFF, flags.seconds, preset) for seed in range(flags.patients)]
        findings = Findings("sim", trials, run_trials(trials, flags.jobs))
        for measure in (STEADY, TRANSIENT):
            values = findings.values(measure, Adapt.OFF)
            print(f"{preset}: {measure.title.lower()} {fmean(values):.1%} ({min(values):.1%} to {max(values):.1%})")

    arm, began_s = Forearm(), time.process_time()
    for _ in range(12_000):
        arm.take(5)
    print(f"Read every 5 ms, it takes {(time.process_time() - began_s) / 60:.2%} of a core.")


if __name__ == "__main__":
    main()
