"""The takes that prepare.py cuts from the public sets: a file a person, of samples by wearing/repetition/movement.

It needs only numpy until a `Recording` is asked for, so that a peer can be scored in an environment of its own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from myodrive import Recording

DATA = Path(__file__).resolve().parents[1] / "data"
MOVES = ["flexion", "extension", "abduction", "adduction"]
RATES_HZ = {"armband": 200, "shift": 200, "stroke": 200, "four-channel": 1000, "effort": 1000}
HALVES = {"even": (0,), "odd": (1,), "all": (0, 1)}


@dataclass(frozen=True)
class Signal:
    """Takes joined end to end."""

    emg: np.ndarray  # samples x channels
    labels: np.ndarray  # the cued movement at each sample; empty where there was no cue
    rate: int

    def recording(self, name: str = "the recording") -> "Recording":
        from myodrive import Chunk, Recording, SignalInfo

        samples = Chunk(np.trunc(self.emg), labels=codes(self.labels))
        return Recording(SignalInfo(self.rate, self.emg.shape[1]), samples, name)


class Person:
    """One person's takes. Their number seeds the order of the movements, so a case is the same every time."""

    def __init__(self, path: Path, *, shuffled: bool = True) -> None:
        self.takes = dict(np.load(path))
        self.rate = RATES_HZ.get(path.parent.name, 200)
        self.random = np.random.default_rng(int(path.stem[1:]))
        self._order = self.random.permutation if shuffled else list

    def join(self, pieces: Sequence[tuple[str, np.ndarray]]) -> Signal:
        labels = np.concatenate([np.full(len(emg), name) for name, emg in pieces])
        return Signal(np.vstack([emg for _, emg in pieces]).astype(float), labels, self.rate)

    def pieces(self, wearing: int, reps: Iterable[int], moves: Sequence[str]) -> list[tuple[str, np.ndarray]]:
        """Each movement with its label, between the rest before it and its release, where the set has those."""
        pieces = []
        for rep in reps:
            for name in self._order(["rest", *moves]):
                for label, take in (("rest", f"rest-before-{name}"), (name, name), ("", f"after-{name}")):
                    if (key := f"{wearing}/{rep}/{take}") in self.takes:
                        pieces.append((label, self.takes[key]))
        return pieces

    def signal(self, wearing: int, reps: Iterable[int], moves: Sequence[str] = MOVES) -> Signal:
        return self.join(self.pieces(wearing, reps, moves))


def people(folder: Path, most: int | None = None, half: str = "even") -> list[Path]:
    """The settings were chosen on the even-numbered people. The odd-numbered ones are for judging them."""
    paths = [path for path in sorted(folder.glob("p*.npz")) if int(path.stem[1:]) % 2 in HALVES[half]][:most]
    if not paths:
        raise SystemExit(
            f"There are no takes in {folder}; make them with prepare.py, or name their folder with --data."
        )
    return paths


def recording(path: Path, wearing: int, repetitions: Iterable[int]) -> "Recording":
    """The game's movements, in the game's order."""
    return Person(path, shuffled=False).signal(wearing, repetitions).recording(path.name)


def codes(labels: np.ndarray) -> np.ndarray:
    """As a `Chunk` takes them."""
    from myodrive import Movement

    known = {"": -1} | {movement.value: movement.code for movement in Movement}
    return np.select([labels == name for name in known], list(known.values()), -2).astype(np.int8)
