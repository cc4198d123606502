"""How often screening passes noise, resting arms, faint signals and real attempts, and how long it takes.

python benchmarks/screening.py [--data DIR]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, product
from pathlib import Path

import numpy as np
from scipy.signal import butter, lfilter
from takes import DATA, people

from clinic.screening import GUIDED, screen
from clinic.screening.result import SUFFICIENT_PDSR
from devices.files import write_recording
from hmi.movements import Movement
from hmi.onset import DetectorKind
from hmi.onset.stream import OnsetStream
from hmi.signal import Chunk, Floats, Recording, SignalInfo

RATES_HZ = {"four-channel": 1000, "armband": 200, "stroke": 200}
RANDOM = np.random.default_rng(7)


def cued(pieces: Sequence[Floats], rate_hz: int, movements: Sequence[Movement] = (Movement.EXTENSION,)) -> Recording:
    """Pieces labelled rest and attempt by turns."""
    codes = cycle([code for movement in movements for code in (Movement.REST.code, movement.code)])
    labels = np.concatenate([np.full(len(piece), next(codes), np.int8) for piece in pieces])
    emg = np.vstack(pieces).astype(float)
    return Recording(SignalInfo(rate_hz, emg.shape[1]), Chunk(emg, labels=labels))


def emg_like(shape: tuple[int, ...], rate_hz: int) -> Floats:
    band = butter(2, (20, min(150, 0.45 * rate_hz)), "bandpass", fs=rate_hz)
    signal = lfilter(*band, RANDOM.normal(size=shape), axis=0)
    return signal / signal.std()


def simulated(trials: int, channels: int, rate_hz: int, snr_db: float = -np.inf) -> list[Floats]:
    """White noise. The first channel's attempts gain EMG, 0.3 s after the cue."""
    pieces = list(RANDOM.normal(size=(2 * trials, 4 * rate_hz, channels)))
    for attempt in pieces[1::2]:
        late = attempt[round(0.3 * rate_hz) :, 0]
        late += 10 ** (snr_db / 20) * emg_like(late.shape, rate_hz)
    return pieces


def hundred(snr_db: float) -> Iterator[Recording]:
    shapes = cycle(product((4, 5, 10, 20), (1, 4, 8), (200, 500, 1000)))
    for _ in range(100):
        trials, channels, rate_hz = next(shapes)
        yield cued(simulated(trials, channels, rate_hz, snr_db), rate_hz)


def takes_of(data: Path, name: str) -> Iterator[dict[str, Floats]]:
    return (dict(np.load(path)) for path in people(data / name))


def rests(takes: dict[str, Floats]) -> list[Floats]:
    return [emg for key, emg in takes.items() if "/rest" in key]


def pairs(takes: dict[str, Floats], movement: str, wearing: str = "") -> list[Floats]:
    """Each take of a movement, after the rest that belongs to it."""
    keys = [key.removesuffix(movement) for key in takes if key.startswith(wearing) and key.endswith(f"/{movement}")]
    return [
        piece
        for key in keys
        for piece in (takes.get(f"{key}rest-before-{movement}", takes.get(f"{key}rest", [])), takes[key + movement])
    ]


def row(name: str, recordings: Iterable[Recording]) -> None:
    results = [screen(recording) for recording in recordings]
    verdicts = [result.sufficient for result in results]
    unguarded = sum(
        any((each.unguarded_pdsr or 0) >= SUFFICIENT_PDSR for each in result.channels) for result in results
    )
    print(f"{name:58}{len(results):6}{verdicts.count(True):8}{verdicts.count(None):13}{unguarded:11}", flush=True)


def verdicts(data: Path) -> None:
    print(f"{'':58}{'Files':>6}{'Passed':>8}{'Cannot tell':>13}{'Unguarded':>11}")
    row("Pure noise", hundred(-np.inf))
    row("Pure noise, guided protocol", (cued(simulated(20, 8, 200), 200, GUIDED.movements) for _ in range(20)))
    row("EMG at -3 dB on one channel", hundred(-3))
    four = list(takes_of(data, "four-channel"))
    row("Resting arms, four-channel: take after take", (cued(rests(takes), 1000) for takes in four))
    halves = ([half for take in rests(takes) for half in np.array_split(take, 2)] for takes in four)
    row("Resting arms, four-channel: halves of each take", (cued(pieces, 1000) for pieces in halves))
    # These rests follow a hold, whose tail is real activity, so only their last three seconds are a resting arm.
    settled = ([take[-600:] for take in rests(takes)[:20]] for takes in takes_of(data, "armband"))
    row("Resting arms, armband: take after take", (cued(pieces, 200) for pieces in settled))
    row("Extension, four-channel", (cued(pairs(takes, "extension"), 1000) for takes in four))
    row("Extension, four-channel, first four trials", (cued(pairs(takes, "extension", "1"), 1000) for takes in four))
    row("Extension, armband", (cued(pairs(takes, "extension", "1"), 200) for takes in takes_of(data, "armband")))
    stroke = product(takes_of(data, "stroke"), ("flexion", "extension"))
    row("Each movement of each stroke sitting", (cued(pairs(takes, movement), 200) for takes, movement in stroke))


def one_muscle(data: Path) -> None:
    """Screen on four trials, set the threshold on the fourth, and play the later ones, less their first seconds."""
    print(f"\n{'One-muscle play':16}{'Threshold from':18}{'Active at rest':>15}{'in attempts':>13}")
    for (name, rate_hz), with_effort in product(RATES_HZ.items(), (False, True)):
        shares = []
        for takes in takes_of(data, name):
            pieces = pairs(takes, "extension", "1" if name == "armband" else "")
            if detector := screen(cued(pieces[:8], rate_hz)).detector:
                rest, effort, *later = (piece[:, detector.channel].astype(float) for piece in pieces[6:])
                effort_given = effort[rate_hz:] if with_effort else None
                stream = OnsetStream(detector, rest[rate_hz:], rate_hz, effort=effort_given)
                active = [stream.process(piece)[rate_hz:].mean() for piece in later]
                shares.append((np.mean(active[::2]), np.mean(active[1::2])))
        resting, trying = np.mean(shares, axis=0)
        source = "rest and effort" if with_effort else "rest"
        print(f"{name:16}{source:18}{resting:15.1%}{trying:13.1%}  ({len(shares)} arms)")


def timings() -> None:
    print("\nThe whole command, on twenty trials of four channels at 1 kHz:")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trials.csv")
        write_recording(path, cued(simulated(20, 4, 1000, snr_db=0), 1000))
        for kind in DetectorKind:
            start, before = time.perf_counter(), os.times()
            command = [sys.executable, "-m", "myodrive", "screen", str(path), "--detector", kind]
            subprocess.run(command, check=True, capture_output=True)
            cpu_s = sum(os.times()[2:4]) - sum(before[2:4])  # of child processes, which Windows does not count
            print(f"{kind:10}{time.perf_counter() - start:6.1f} s, {cpu_s:.1f} s of CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    data = parser.parse_args().data
    if data.is_dir():
        verdicts(data)
        one_muscle(data)
    else:
        print(f"The public EMG sets are not in {data}; name their folder with --data. Only the timings follow.")
    timings()


if __name__ == "__main__":
    main()
