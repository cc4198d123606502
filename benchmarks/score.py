"""Score a decoder on real EMG, as the mean and range over people. docs/measurements.md says what is measured.

score.py                        MyoDrive, on every suite
score.py stray shifted          the suites whose names start with these words
score.py --people 4             a quick look
score.py --peer static-svm      a decoder to compare with
"""

import argparse
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import cases
import numpy as np
from cases import Case
from outcome import Outcome, System
from peers import PEERS
from systems import run_command, run_library
from takes import DATA, HALVES, Person, people


@dataclass(frozen=True)
class Suite:
    """One kind of case, built for each person of one set."""

    data: str
    build: Callable[[Person], Case]
    adapt: str
    figures: str  # methods of `Outcome`, apart by spaces


ALONE = "unsupervised"
SUITES = {
    "same-day": Suite("armband", cases.same_day, ALONE, "accuracy wrong_way false_exclusion"),
    "four-channel": Suite("four-channel", cases.four_channel, ALONE, "accuracy false_exclusion"),
    "onsets": Suite("onsets", cases.onsets, ALONE, "accuracy wrong_way"),
    "stroke": Suite("stroke", cases.stroke, ALONE, "accuracy wrong_way false_exclusion"),
    "paretic": Suite("armband", cases.paretic, ALONE, "accuracy"),
    "effort": Suite("effort", cases.effort, ALONE, "accuracy level_order"),
    "response": Suite("four-channel", cases.abrupt, "off", "start_ms stop_ms"),
    "switch": Suite("four-channel", cases.switches, "off", "start_ms"),
    "stray": Suite("armband", cases.stray, ALONE, "accuracy stray_moves"),
    "warmed-up": Suite("armband", cases.warmed_up, "road", "accuracy wrong_way"),
    "worn-again-supervised": Suite("armband", cases.worn_again, "supervised", "accuracy"),
    "worn-again-unsupervised": Suite("armband", cases.worn_again, ALONE, "accuracy"),
    "month-warmed-up": Suite("month", partial(cases.month, cued=True), "road", "accuracy"),
    "month-unsupervised": Suite("month", partial(cases.month, cued=False), ALONE, "accuracy"),
    "shifted-supervised": Suite("shift", cases.shifted, "supervised", "accuracy"),
    "shifted-unsupervised": Suite("shift", cases.shifted, ALONE, "accuracy"),
    "fault-detached": Suite("armband", partial(cases.faulty, kind="detached"), ALONE, "accuracy excluded"),
    "fault-noise": Suite("armband", partial(cases.faulty, kind="noise"), ALONE, "accuracy excluded"),
    "fault-taps": Suite("armband", partial(cases.faulty, kind="taps"), ALONE, "accuracy"),
    "fault-hum": Suite("armband", partial(cases.faulty, kind="hum"), ALONE, "accuracy"),
}


def measure(system: System, suite: Suite, paths: Sequence[Path], pool: Executor) -> dict[str, np.ndarray]:
    """Each of the suite's figures, for each person."""
    rows = np.array(list(pool.map(partial(_measure_one, system, suite), paths)))
    return dict(zip(suite.figures.split(), rows.T, strict=True))


def _measure_one(system: System, suite: Suite, path: Path) -> list[float]:
    case = suite.build(Person(path))
    outcome = Outcome(case, system(case, suite.adapt))
    return [getattr(outcome, figure)() for figure in suite.figures.split()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suites", nargs="*")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--preset", choices=["default", "paper"], default="default")
    which.add_argument("--command", help="run this for each case, such as 'myodrive replay'")
    which.add_argument("--peer", choices=PEERS)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--half", choices=HALVES, default="even", help="of each set's people, by their numbers")
    parser.add_argument("--people", type=int, help="only the first few of them")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()
    if unknown := [word for word in flags.suites if not any(name.startswith(word) for name in SUITES)]:
        parser.error(f"no suite starts with {unknown[0]!r}; there are: {', '.join(SUITES)}")

    system: System = partial(run_library, preset=flags.preset)
    if flags.peer:
        system = PEERS[flags.peer]
    elif flags.command:
        system = partial(run_command, flags.command)
    with ProcessPoolExecutor(flags.jobs) as pool:
        for name, suite in SUITES.items():
            if name.startswith(tuple(flags.suites) or ""):
                paths = people(flags.data / suite.data, flags.people, flags.half)
                for figure, values in measure(system, suite, paths, pool).items():
                    spread = f"{values.min():.0f} to {values.max():.0f}, n={len(values)}"
                    parts = (
                        f"by turns {values[::2].mean():.1f} and {values[1::2].mean():.1f}" if len(values) > 1 else ""
                    )
                    print(f"{name:24} {figure:16} {values.mean():6.1f}  ({spread})  {parts}", flush=True)


if __name__ == "__main__":
    main()
