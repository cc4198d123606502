"""The plain arm as a stroke changes it, with times that are known exactly."""

import numpy as np

from hmi.signal import Chunk, Recording, SignalInfo
from tests.hmi.arm import loudness

RATE_HZ = 200
RISE_S = 0.6


def slow_arm(codes=(1, 2) * 3, *, late_s=0.0, release_s=0.05, flexors=0.0, strength=1.0, hold_s=6, rest_s=6, seed=0):
    """It passes a quarter of its amplitude at `late_s` + 0.15, and again at three quarters of `release_s`."""
    random = np.random.default_rng(seed)
    labels = np.concatenate(
        [np.zeros(4 * RATE_HZ), *(np.repeat([code, 0], [hold_s * RATE_HZ, rest_s * RATE_HZ]) for code in codes)]
    )
    power = np.full((len(labels), 8), 1.5**2)
    for number, code in enumerate(codes):
        time_s = np.arange(len(labels)) / RATE_HZ - 4 - number * (hold_s + rest_s)
        drive = np.clip((time_s - late_s) / RISE_S, 0, 1) * np.clip(1 - (time_s - hold_s) / release_s, 0, 1)
        pattern = loudness(code, 8) ** 2 + (code != 1) * (flexors * loudness(1, 8)) ** 2
        power += np.outer((strength * drive) ** 2, pattern)
    emg = random.normal(size=power.shape) * np.sqrt(power)
    return Recording(SignalInfo(RATE_HZ, 8), Chunk(emg, labels=labels.astype(np.int8)))
