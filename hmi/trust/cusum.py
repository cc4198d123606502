"""The hybrid CUSUM detector of Liu, Zhang, Sun and Huang, in both directions and for many series at once."""

import numpy as np
from numba import njit

from adaptation.arrays import Floats

FIRST_ALLOWANCES = (3.0, 5.0, 9.0)  # values of k, in standard deviations
STEP = 1.5  # d
LEAST, MOST = 4.5, 6.0  # k0 stays where neither noise alarms nor a small fault goes unseen
ROUNDS = 8  # estimates of k0, at most
SETTLED = 0.1
THRESHOLD = 30.0  # on the log-likelihood ratio, so that the detector whose k fits best is the first to alarm


class HybridCusum:
    """Raises an alarm when a series leaves its usual range.

    Three values of k run side by side. Each disturbance re-estimates k0, and they become k0 - d, k0 and k0 + d.

    >>> cusum = HybridCusum(series=1)
    >>> [float(cusum.update(np.array([y]))[0]) for y in (0.5, -1.0, -12.0)]
    [0.0, 0.0, -12.0]
    """

    def __init__(self, series: int) -> None:
        self.allowances = np.tile(FIRST_ALLOWANCES, (series, 1))
        self.sums = np.zeros((series, len(FIRST_ALLOWANCES), 2))
        self.rounds = np.zeros(series)

    def update(self, values: Floats) -> Floats:
        """Take the next standardised value of each series. Gives it back where it raises an alarm, else 0."""
        return alarms_of(values, self.allowances, self.sums, self.rounds)


@njit(cache=True)
def alarms_of(values: Floats, allowances: Floats, sums: Floats, rounds: Floats) -> Floats:
    alarms = np.zeros(len(values))
    for n in range(len(values)):
        for i in range(allowances.shape[1]):
            k = allowances[n, i]
            for side in range(2):
                sums[n, i, side] = max(0.0, sums[n, i, side] + (1 - 2 * side) * values[n] - k)
                if 2 * k * sums[n, i, side] >= THRESHOLD:
                    alarms[n] = values[n]
        if alarms[n]:
            sums[n] = 0.0
            if rounds[n] < ROUNDS:
                before, k0 = allowances[n, 1], min(max(abs(values[n]) / 2, LEAST), MOST)
                k0 = (rounds[n] * before + k0) / (rounds[n] + 1)
                rounds[n] = ROUNDS if rounds[n] and abs(k0 - before) < SETTLED else rounds[n] + 1
                for i in range(3):
                    allowances[n, i] = k0 + (i - 1) * STEP
    return alarms
