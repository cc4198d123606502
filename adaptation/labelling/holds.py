"""Observations gathered into holds. Windows of one hold are near copies, so a hold is the unit of evidence."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from adaptation.arrays import Floats
from adaptation.labelling.observation import NO_CALL, Observation
from adaptation.samples import Samples

STEADY_S = 0.3
DRIFT = 0.35  # RMS change in log amplitude that ends a hold
LONGEST_PAUSE_S = 1.0
FEWEST, MOST = 3, 25  # observations in a hold
FULL_WEIGHT = 10
LEARNED = 8  # of them; they are near copies, and memory is better spent on more holds


@dataclass(frozen=True, eq=False)
class Hold:
    """A stretch of play over which the signal and the call stayed the same."""

    number: int
    time_s: float
    values: Floats  # of each observation
    typical: Floats  # their median
    call: int
    output: int  # what the classifier mostly made of it
    rejected: bool
    certain: bool = False  # the call is a true label

    @property
    def weight(self) -> float:
        return min(1.0, len(self.values) / FULL_WEIGHT)

    def samples(self, label: int) -> Samples:
        count = len(self.values)
        return Samples(self.values, np.full(count, label), np.full(count, self.number)).thinned(LEARNED)


class HoldGatherer:
    """Gathers observations into holds.

    A hold is handed over only when it has ended, so that a call cannot act on the movement that answers it.
    """

    def __init__(self, log_amplitudes: Callable[[Floats], Floats]) -> None:
        self._log_amplitudes = log_amplitudes
        self._open: list[Observation] = []
        self._sum = np.zeros(1)
        self._count = 0

    def gather(self, observation: Observation) -> list[Hold]:
        if observation.steady_s < STEADY_S:
            return []
        amplitudes = self._log_amplitudes(observation.values)
        ended = self.close() if self._open and self._ends(observation, amplitudes) else []
        self._sum = self._sum + amplitudes if self._open else amplitudes
        self._open.append(observation)
        return ended

    def close(self) -> list[Hold]:
        observations, self._open = self._open[-MOST:], []
        if len(observations) < FEWEST:
            return []
        values = np.array([observation.values for observation in observations])
        output = int(np.bincount([observation.output for observation in observations]).argmax())
        rejected = 2 * sum(observation.rejected for observation in observations) > len(observations)
        last = observations[-1]
        self._count += 1
        typical = np.median(values, axis=0)
        return [Hold(self._count, last.time_s, values, typical, last.call, output, rejected, last.certain)]

    def _ends(self, observation: Observation, amplitudes: Floats) -> bool:
        last = self._open[-1]
        change = amplitudes - self._sum / len(self._open)
        return (
            (observation.call, observation.certain) != (last.call, last.certain)
            or observation.time_s - last.time_s > LONGEST_PAUSE_S
            or change.dot(change) > len(change) * DRIFT**2
            or len(self._open) >= MOST * (1 if last.call == NO_CALL else 10)
        )
