"""Recordings from the public takes: files that map wearing/repetition/movement to samples."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from hmi.movements import MOVEMENTS
from hmi.signal import Chunk, Recording, SignalInfo, join

DATA = Path(__file__).parent.parent.parent / "shared" / "data"


def people(folder: Path, most: int | None = None) -> list[Path]:
    paths = sorted(folder.glob("*.npz"))[:most]
    if not paths:
        raise SystemExit(f"There are no takes in {folder}; name the data's folder with --data.")
    return paths


def recording(path: Path, wearing: int, repetitions: Iterable[int], rate_hz: float = 200.0) -> Recording:
    """The game's movements, each after its rest where the set has one."""
    chunks = []
    with np.load(path) as takes:
        for repetition in repetitions:
            for movement in MOVEMENTS:
                for name, code in ((f"rest-before-{movement}", 0), (movement.value, movement.code)):
                    if (key := f"{wearing}/{repetition}/{name}") in takes:
                        emg = takes[key].astype(float)
                        chunks.append(Chunk(emg, labels=np.full(len(emg), code, np.int8)))
    samples = join(chunks)
    return Recording(SignalInfo(rate_hz, samples.emg.shape[1]), samples, path.name)
