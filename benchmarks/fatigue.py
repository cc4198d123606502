"""The fatigue trend on a muscle that tires, and on ordinary recordings that should raise no alarm.

python benchmarks/fatigue.py [--data DIR]
"""

import argparse
import time
from pathlib import Path

import numpy as np
from takes import DATA, RATES_HZ, people

from devices.files import read_recording
from hmi.effort.fatigue import FatigueTrend, course
from hmi.movements import MOVEMENTS
from hmi.signal import Chunk, Recording, SignalInfo

CODES = {movement.value: movement.code for movement in MOVEMENTS}


def sittings(path: Path, rate_hz: int) -> list[Recording]:
    """A person's takes in order of repetition. Only where the band came off is each wearing a sitting of its own."""
    takes = dict(np.load(path))
    keys = [key for key in takes if key.replace("-", "/").rpartition("/")[2] in CODES]  # the game's movements
    keys.sort(key=lambda key: [int(part) for part in key.split("/")[:2]])
    wearings = ("1/", "2/") if path.parent.name in ("armband", "shift") else ("",)
    recordings = []
    for wearing in wearings:
        worn = [key for key in keys if key.startswith(wearing)]
        codes = [CODES[key.split("/")[2].partition("-")[0]] for key in worn]
        labels = np.repeat(codes, [len(takes[key]) for key in worn]).astype(np.int8)
        emg = np.vstack([takes[key] for key in worn]).astype(float)
        recordings.append(Recording(SignalInfo(rate_hz, emg.shape[1]), Chunk(emg, labels=labels)))
    return recordings


def update_us() -> float:
    blocks = np.random.default_rng(0).normal(size=(20_000, 25, 4))
    trend, usable = FatigueTrend(1000, 4), np.ones(4, bool)
    start = time.process_time()
    for block in blocks:
        trend.update(block, 1, usable)
    return (time.process_time() - start) / len(blocks) * 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    data = parser.parse_args().data
    if (biceps := data / "examples" / "biceps-fatigue.csv").exists():
        print("Biceps:", course(read_recording(biceps)).sentence)
    print(f"{'Set':14}{'Sittings':>9}{'With a trend':>14}{'Tired':>7}{'Largest fall':>14}")
    for name, rate_hz in RATES_HZ.items():
        courses = [course(each) for path in people(data / name) for each in sittings(path, rate_hz)]
        falls = [max(each.falls) for each in courses if each.falls]
        tired = sum(each.tired_at_s is not None for each in courses)
        print(f"{name:14}{len(courses):9}{len(falls):14}{tired:7}{max(falls, default=np.nan):14.1%}")
    print(f"An update of 25 samples x 4 channels takes {update_us():.1f} µs of CPU on average, during a hold.")


if __name__ == "__main__":
    main()
