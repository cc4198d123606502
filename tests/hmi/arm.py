"""A plain synthetic arm, so that the decoder's tests do not lean on the simulator."""

from dataclasses import replace

import numpy as np

from hmi.movements import MOVEMENTS, OTHER
from hmi.signal import Chunk, Recording, SignalInfo

ROUND = (0, 1, 0, 2, 0, 3, 0, 4)
# Where round the arm each movement is loudest, as a share of the way; how far it spreads; and how loud it is.
BUMPS = {1: (0.0, 0.10, 30), 2: (0.45, 0.16, 40), 3: (0.27, 0.07, 22), 4: (0.72, 0.09, 30)}


def loudness(code, channels, turn=0.0):
    if code == 0:
        return np.zeros(channels)
    if code == OTHER:
        return np.full(channels, 45.0)
    centre, width, size = BUMPS[code]
    apart = ((np.arange(channels) + turn) / channels - centre + 0.5) % 1 - 0.5
    return size * (0.1 + np.exp(-0.5 * (apart / width) ** 2))


def arm(codes=ROUND, *, channels=8, rate_hz=200.0, hold_s=3.0, seed=0, turn=0.0, effort=1.0, ring=None):
    random, samples = np.random.default_rng(seed), round(hold_s * rate_hz)
    holds = []
    for code in codes:
        size = np.hypot(1.5, effort * loudness(code, channels, turn) * random.lognormal(0, 0.08, channels))
        holds.append(random.normal(size=(samples, channels)) * size)
    labels = np.repeat(np.array(codes, np.int8), samples)
    return Recording(SignalInfo(rate_hz, channels, ring=ring), Chunk(np.vstack(holds), labels=labels))


def with_samples(recording, **columns):
    return replace(recording, samples=replace(recording.samples, **columns))


def envelope(recording, gate=0.0):
    """As a cheap board gives it, in counts. Under the gate it sits on one value."""
    smooth = np.column_stack([np.convolve(np.abs(each), np.ones(10) / 10, "same") for each in recording.samples.emg.T])
    recording = with_samples(recording, emg=np.round(300 + 4 * np.maximum(smooth - gate, 0)))
    return replace(recording, info=replace(recording.info, envelope=True))


def steady(output, recording, from_s=0.0):
    """The decisions from half a second into each hold, each with the code of what was being held."""
    labels, settle = recording.samples.labels, round(0.5 * recording.info.rate_hz)
    return [
        (decision, labels[decision.sample - 1])
        for decision in output.decisions
        if decision.time_s >= max(from_s, 0.5) and labels[decision.sample - 1] == labels[decision.sample - settle]
    ]


def accuracy(output, recording, from_s=0.0):
    pairs = steady(output, recording, from_s)
    codes = {code for _, code in pairs if code >= 0}
    return np.mean([np.mean([d.movement is MOVEMENTS[k] for d, code in pairs if code == k]) for k in codes])


def between(output, start_s, stop_s):
    return [decision for decision in output.decisions if start_s <= decision.time_s < stop_s]
