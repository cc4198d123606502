"""Compile ahead of need, so that it never happens during a drive."""

from functools import cache

import numpy as np

from hmi.calibration import calibrate
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.signal import Chunk, Recording, SignalInfo


@cache
def precompile() -> None:
    """Run every compiled step once on a toy signal: slow on the first launch, and brief once numba has cached them."""
    labels = np.repeat(np.array([0, 1, 0, 1], np.int8), 300)
    emg = np.random.default_rng(0).normal(size=(len(labels), 2)) * (1 + 5 * labels[:, None])
    recording = Recording(SignalInfo(rate_hz=100.0, channels=2), Chunk(emg, labels=labels))
    profile = calibrate(recording)
    replay(recording, profile, Adapt.UNSUPERVISED)
