"""The contraction tracker against moving RMS windows, on signals whose variance is known.

python benchmarks/contraction.py
"""

import time

import numpy as np
from scipy.signal import butter, lfilter

from hmi.effort.contraction import Tracker
from hmi.signal import Floats

RATE_HZ = 1000
FLOOR = 0.25  # of the resting level, which is 1
WINDOWS = range(20, 201, 10)


def holds(random: np.random.Generator, seconds: int) -> Floats:
    """The true standard deviation: rest and holds of 3 to 50 times rest by turns, each 0.5 to 3 s."""
    levels = np.exp(random.uniform(np.log(3), np.log(50), 2 * seconds))
    levels[::2] = 1
    return np.repeat(levels, random.integers(RATE_HZ // 2, 3 * RATE_HZ, len(levels)))[: seconds * RATE_HZ]


def tracked(signal: Floats, published: bool = False) -> Floats:
    """The estimate after each sample."""
    tracker = Tracker(1, RATE_HZ, np.array([FLOOR]), published, ceiling=np.abs(signal).max(keepdims=True))
    return np.concatenate([tracker.update(sample) for sample in signal.reshape(-1, 1, 1)])


def moving_rms(signal: Floats, window: int) -> Floats:
    return np.maximum(FLOOR, np.sqrt(np.convolve(signal**2, np.ones(window) / window)[: len(signal)]))


def regret(signal: Floats, truth: Floats, estimate: Floats) -> float:
    """Nats a sample, beyond the loss of knowing the truth. Each sample is predicted from those before it."""
    signal, truth, estimate = signal[201:], truth[201:], estimate[200:-1]
    return float(np.mean(np.log(estimate / truth) + signal**2 / 2 * (estimate**-2 - truth**-2)))


def level_error(truth: Floats, estimate: Floats) -> float:
    return float(np.median(np.abs(estimate / truth - 1)))


def update_us() -> float:
    blocks = np.random.default_rng(0).normal(size=(20_000, 25, 4))
    tracker = Tracker(4, RATE_HZ, np.full(4, FLOOR))
    tracker.update(blocks[0])
    start = time.process_time()
    for block in blocks:
        tracker.update(block)
    return (time.process_time() - start) / len(blocks) * 1e6


def main() -> None:
    random = np.random.default_rng(0)
    steps = holds(random, 300)
    ramps = np.exp(np.convolve(np.log(steps), np.ones(200) / 200, "same"))
    white = random.normal(size=len(steps))
    coloured = lfilter(*butter(2, (20, 150), "bandpass", fs=RATE_HZ), white)
    print(f"{'Signal':26}{'Estimator':26}{'Regret':>10}{'Level error':>13}")
    for name, truth, noise in (
        ("Steps", steps, white),
        ("200 ms ramps", ramps, white),
        ("Steps, 20 to 150 Hz", steps, coloured / coloured.std()),
        ("Ramps, 20 to 150 Hz", ramps, coloured / coloured.std()),
    ):
        signal = truth * noise
        _, window = min((regret(signal, truth, moving_rms(signal, window)), window) for window in WINDOWS)
        for estimator, estimate in (
            ("tracker", tracked(signal)),
            (f"best moving RMS ({window})", moving_rms(signal, window)),
            ("published constants", tracked(signal, published=True)),
        ):
            print(f"{name:26}{estimator:26}{regret(signal, truth, estimate):10.3f}{level_error(truth, estimate):13.1%}")
    print(f"An update of 25 samples x 4 channels takes {update_us():.1f} µs of CPU.")


if __name__ == "__main__":
    main()
