"""The sampling rate of a device that does not state one."""

import time
from collections.abc import Callable

import numpy as np

from hmi.signal import Floats

MEASURE_S = 2.0
ROUND_RATES_HZ = (100, 125, 200, 250, 500, 1000, 2000, 4000, 5000, 10_000)


def measure(read: Callable[[], Floats]) -> tuple[Floats, float]:
    """The rows that `read` gives in a short while, and their rate; 0 if there were too few to tell."""
    blocks: list[Floats] = []
    times_s: list[float] = []
    began = time.monotonic()
    while not blocks or times_s[-1] < MEASURE_S:
        blocks.append(read())
        times_s.append(time.monotonic() - began)
    sizes = np.array([len(block) for block in blocks])
    return np.concatenate(blocks), fit_rate(np.array(times_s)[sizes > 0], np.cumsum(sizes)[sizes > 0])


def fit_rate(times_s: Floats, counts: Floats) -> float:
    """Samples can arrive late but never early, so the line runs through the promptest arrival near each end."""
    if len(times_s) < 3:
        return 0.0
    rate_hz = (counts[-1] - counts[0]) / (times_s[-1] - times_s[0])
    third_s = (times_s[-1] - times_s[0]) / 3
    ends = (times_s <= times_s[0] + third_s, times_s >= times_s[-1] - third_s)
    for _ in range(3):
        first, last = (np.where(end, counts - rate_hz * times_s, -np.inf).argmax() for end in ends)
        rate_hz = (counts[last] - counts[first]) / (times_s[last] - times_s[first])
    # Within the error of so short a measurement, the round number is the better guess.
    return float(next((exact for exact in ROUND_RATES_HZ if abs(rate_hz / exact - 1) < 0.01), round(rate_hz)))
