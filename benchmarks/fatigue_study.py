"""An hour's driving on the tiring simulator, for each preset and mode, beside the game paper's figures."""

import argparse
from statistics import fmean

from devices.simulator.forearm import Rig
from hmi.modes import Adapt, Preset
from myodrive.study.findings import COLLISIONS, SCORE, STEADY, TESTED, Findings
from myodrive.study.pool import run_trials
from myodrive.study.trial import PERIODS, StudyTrial

PUBLISHED = (
    "| Oskoei and Hu | off | | | about 10% | about 40% | rises after 40 min | |",
    "| Oskoei and Hu | supervised | +10% | -40% | -60% | -20% | | |",
    "| Oskoei and Hu | unsupervised | +10% | -40% | | | | |",
)


def row(findings: Findings, preset: Preset, mode: Adapt) -> str:
    errors, third = findings.over_time("steady_error_over_time", mode), PERIODS // 3
    first, last = (fmean(each for each in part if each is not None) for part in (errors[:third], errors[-third:]))
    tests = " / ".join(findings.p_cell(measure, [Adapt.OFF, mode]) for measure in (SCORE, COLLISIONS, STEADY))
    cells = [findings.cell(measure, mode) for measure in TESTED]
    cells += [f"{first:.1%} to {last:.1%}", "" if mode is Adapt.OFF else tests]
    return f"| `{preset}` | {mode} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--patients", type=int, default=5)
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    titles = " | ".join(measure.title for measure in TESTED)
    print(f"| Preset | Mode | {titles} | Steady errors, first to last third | p: points / collisions / steady |")
    print(f"|{'---|' * 8}", *PUBLISHED, sep="\n", flush=True)
    for preset in (Preset.PAPER, Preset.DEFAULT):
        seeds = range(1, flags.patients + 1)
        trials = [StudyTrial(seed, Rig(), mode, 60 * flags.minutes, preset) for seed in seeds for mode in Adapt]
        findings = Findings("sim", trials, run_trials(trials, flags.jobs))
        print(*(row(findings, preset, mode) for mode in Adapt), sep="\n", flush=True)


if __name__ == "__main__":
    main()
