"""MyoDrive as the scorer runs it: through its public API, or through files and a command."""

import csv
import shlex
import subprocess
import sys
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from cases import Case
from outcome import Decisions
from takes import Signal, codes


def write_csv(path: Path, signal: Signal, labelled: bool) -> None:
    header = ["time_s", *(f"emg_{n + 1}" for n in range(signal.emg.shape[1]))]
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header + ["label"] * labelled)
        for n, (values, label) in enumerate(zip(signal.emg.astype(int).tolist(), signal.labels, strict=True)):
            writer.writerow([f"{n / signal.rate:.3f}", *values] + [label] * labelled)


def run_command(command: str, case: Case, adapt: str) -> Decisions:
    if case.warm_up is not None or len(case.days) > 1:
        sys.exit("A case with a warm-up or several days needs the API; leave out --command.")
    with tempfile.TemporaryDirectory() as folder:
        calibration, recording, out = (Path(folder, name) for name in ("cal.csv", "play.csv", "out.csv"))
        write_csv(calibration, case.calibration, labelled=True)
        write_csv(recording, case.recording, labelled=adapt == "supervised")
        arguments = [recording, "--calibration", calibration, "--adapt", adapt, "--decisions", out]
        done = subprocess.run([*shlex.split(command), *arguments], capture_output=True, text=True, timeout=300)
        if done.returncode:
            sys.exit(f"{command} failed: {done.stderr.strip()[-500:]}")
        with out.open(newline="") as file:
            rows = list(csv.DictReader(file))
    return Decisions(
        np.array([float(row["time_s"]) for row in rows]),
        np.array([row["movement"] for row in rows]),
        np.array([float(row.get("level") or 0) for row in rows]),
        [set(map(int, (row.get("excluded") or "").split())) for row in rows],
    )


def run_library(case: Case, adapt: str, preset: str = "default", **changes: object) -> Decisions:
    """The API can give hints, and carry a profile from one day to the next. `changes` are to the preset."""
    import myodrive

    played = case.recording
    profile = myodrive.calibrate(case.calibration.recording(), replace(myodrive.PRESETS[preset], **changes))
    samples = myodrive.Chunk(
        np.trunc(played.emg),
        labels=codes(played.labels) if adapt == "supervised" else None,
        hints=None if case.warm_up is None else codes(np.where(case.warm_up, played.labels, "")),
    )
    rows = []
    for start, stop in pairwise([*case.days, len(played.emg)]):
        pipeline = myodrive.Pipeline(profile, myodrive.Adapt(adapt))
        for made in pipeline.feed(samples[start:stop]).decisions:
            rows.append((start / played.rate + made.time_s, made.movement.value, made.level, made.excluded))
        profile = myodrive.Profile.from_bytes(pipeline.profile().to_bytes())
    *columns, excluded = zip(*rows, strict=True)
    return Decisions(*map(np.array, columns), [{channel + 1 for channel in each} for each in excluded])
