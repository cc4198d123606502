"""A guided sitting: what to ask for and when, and the labelled recording that comes of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from devices.quality import looks_like_envelope
from hmi.arm.watch import CueWatch
from hmi.movements import MOVEMENTS, Movement
from hmi.signal import Chunk, Recording, SignalInfo, join

HOLD_S = 5.0
REST_S = 5.0
LOST_SHARE = 0.2  # a cue that loses more of its samples than this starts again

INSTRUCTIONS = {
    Movement.REST: "Relax your hand",
    Movement.FLEXION: "Bend your wrist toward the palm",
    Movement.EXTENSION: "Bend your wrist back",
    Movement.ABDUCTION: "Tilt your hand toward the thumb",
    Movement.ADDUCTION: "Tilt your hand toward the little finger",
}


@dataclass(frozen=True)
class Cue:
    movement: Movement
    seconds: float


def schedule(
    movements: Iterable[Movement] = MOVEMENTS, *, hold_s: float = HOLD_S, rest_s: float = REST_S, repetitions: int = 1
) -> tuple[Cue, ...]:
    """Each movement in turn with a rest before it, `repetitions` times round."""
    pairs = [(Cue(Movement.REST, rest_s), Cue(each, hold_s)) for each in movements if each is not Movement.REST]
    return tuple(cue for pair in pairs for cue in pair) * repetitions


class Sitting:
    """Steps through cues as samples are fed to it. Its clock is the sample count, so it waits out a silent device.

    >>> sitting = Sitting(SignalInfo(200, 1), schedule([Movement.FLEXION]))
    >>> sitting.feed(Chunk(np.zeros((1200, 1))))
    >>> sitting.cue.movement.value, sitting.remaining_s
    ('flexion', 4.0)
    """

    def __init__(self, info: SignalInfo, cues: Sequence[Cue], *, waits: bool = False) -> None:
        """If it `waits`, each countdown stands still while the arm is late to start or slow to let go."""
        self.info = info
        self._watch = CueWatch(info) if waits else None
        self.cues = tuple(cues)
        self._takes: list[Chunk] = []  # one for each finished cue
        self._parts: list[Chunk] = []  # of the cue in hand
        self._held = self._lost = 0
        self._begin_cue()
        self._first = 0  # where this round began: after a redo, progress counts only what is redone

    @property
    def index(self) -> int:
        """The place in `cues` of the cue in hand."""
        return len(self._takes)

    @property
    def done(self) -> bool:
        return self.index == len(self.cues)

    @property
    def cue(self) -> Cue | None:
        return None if self.done else self.cues[self.index]

    @property
    def upcoming(self) -> Cue | None:
        return self.cues[self.index + 1] if self.index + 1 < len(self.cues) else None

    @property
    def remaining_s(self) -> float:
        """Of the cue in hand."""
        return 0.0 if self.cue is None else self.cue.seconds + self._waited_s - self._held / self.info.rate_hz

    @property
    def waiting(self) -> bool:
        """Whether the countdown is standing still for the arm."""
        return self._watch is not None and self._watch.waiting

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        if self.done:
            return 1.0
        left_s = self.remaining_s + sum(cue.seconds for cue in self.cues[self.index + 1 :])
        return 1 - left_s / sum(cue.seconds for cue in self.cues[self._first :])

    def feed(self, chunk: Chunk) -> None:
        """Label these samples with the cues that they fall under. Any beyond the last cue are dropped."""
        while len(chunk) and (cue := self.cue):
            room = self._wanted(cue) - self._held
            part, chunk = chunk[:room], chunk[room:]
            self._parts.append(Chunk(part.emg, part.angles_deg, np.full(len(part), cue.movement.code, np.int8)))
            self._held += len(part)
            if self._watch:
                self._watch.add(part.emg)
            wanted = self._wanted(cue)
            self._lost += int(np.isnan(part.emg).all(axis=1).sum())
            if self._lost > LOST_SHARE * wanted:
                self.restart_cue()
                chunk = chunk[int(np.isnan(chunk.emg).all(axis=1).cumprod().sum()) :]  # the rest of the same outage
            elif self._held == wanted:
                self._takes.append(join(self._parts))
                self.restart_cue()

    def restart_cue(self) -> None:
        """Begin the cue in hand again, as after a pause."""
        self._parts, self._held, self._lost = [], 0, 0
        self._begin_cue()

    def redo(self, movement: Movement) -> None:
        """Forget every hold of one movement, and ask for it again at the end, each time with its rest before it."""
        again = {index for index, cue in enumerate(self.cues) if cue.movement is movement}
        again |= {index - 1 for index in again if index and self.cues[index - 1].movement is Movement.REST}
        kept = [index for index in range(len(self.cues)) if index not in again]
        self._takes = [self._takes[index] for index in kept if index < len(self._takes)]
        self.cues = tuple(self.cues[index] for index in (*kept, *sorted(again)))
        self._first = self.index
        self.restart_cue()

    def recording(self, name: str = "the calibration") -> Recording:
        """All that has been collected so far."""
        nothing = Chunk(np.empty((0, self.info.channels)), labels=np.empty(0, np.int8))
        samples = join([nothing, *self._takes, *self._parts])
        # A resting arm can hide an envelope from the check made on connecting; a sitting with contractions cannot.
        envelope = self.info.envelope or (self.done and looks_like_envelope(samples.emg, self.info.rate_hz))
        return Recording(replace(self.info, envelope=bool(envelope)), samples, name)

    @property
    def _waited_s(self) -> float:
        return self._watch.waited_s if self._watch else 0.0

    def _wanted(self, cue: Cue) -> int:
        return max(1, round((cue.seconds + self._waited_s) * self.info.rate_hz))

    def _begin_cue(self) -> None:
        if self._watch and self.cue:
            self._watch.begin(self.cue.movement, self._takes[-1].emg if self._takes else None)
