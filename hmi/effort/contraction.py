"""How hard a muscle is working: the signal's standard deviation, tracked by a mixture of experts.

Gokcesu, Gokcesu, Ertan and Ergeneci, "An online algorithm for detecting and tracking the muscle contraction levels
with EMG signals". Expert k forgets everything every 2^k samples, so after any change one of them has just restarted,
and during a long hold one of them has seen most of it. Each is believed as far as it has predicted the samples.

>>> noise = np.random.default_rng(0).normal(0, 3, (2000, 1))
>>> Tracker(1, 1000, floor=np.array([0.01])).update(noise).round()
array([3.])
"""

import math

import numpy as np
from numba import njit

from hmi.signal import Floats

EXPERTS = 10  # the longest memory is then 1,024 observations
OBSERVATIONS_HZ = 1000  # EMG has no news faster than this, so faster samples are pooled
SHORTEST = 3  # experts that restart more often than every 2^3 observations chase single spikes
BRIEFEST_S = 0.012  # and those that restart within this time see too little of any muscle's waveform
CHANGES_HZ = 1.0  # how often effort is expected to change
COLOUR_MEMORY = 500  # observations over which the likeness of neighbouring samples is averaged
RANGE = 1000.0  # full scale over the floor, where no ceiling is given

# The rows of a channel's state; its columns are experts. Ratios and product are the two parts of the loss saved up.
_VARIANCE, _WEIGHT, _RATIOS, _PRODUCT, _RUNNING = range(5)


class Tracker:
    """Follows each channel's standard deviation, sample by sample, in the signal's own unit.

    `floor` is the least that it will report: well under the resting level. `published` selects the paper's
    constants, which need the full scale, `ceiling`. They serve its proof, and track real EMG badly.
    """

    def __init__(
        self,
        channels: int,
        rate_hz: float,
        floor: Floats,
        published: bool = False,
        *,
        ceiling: Floats | None = None,
        experts: int = EXPERTS,
    ) -> None:
        # A dead channel's floor is zero, and the experts divide by it.
        self._floor = np.maximum(np.broadcast_to(floor, channels), 1e-30, dtype=np.float64)
        self._ceiling = np.maximum(RANGE * self._floor if ceiling is None else ceiling, self._floor)
        self._published = published
        self._pool = max(1, round(rate_hz / OBSERVATIONS_HZ))
        self._share = CHANGES_HZ * self._pool / rate_hz
        self._samples = 0
        self._shortest = max(SHORTEST, math.ceil(math.log2(BRIEFEST_S * rate_hz / self._pool)))
        if experts <= self._shortest:
            raise ValueError(f"the tracker needs more than {self._shortest} experts")
        self._state = np.ones((channels, _RUNNING + 1, experts))
        self._state[:, (_RATIOS, _RUNNING)] = 0

    def update(self, block: Floats) -> Floats:
        """Take filtered, finite samples x channels, and return each channel's standard deviation now."""
        if self._published:
            deviation = _descend(block, self._samples, self._state, self._floor, self._ceiling)
        else:
            deviation = _average(
                block, self._samples, self._state, self._floor, self._pool, self._shortest, self._share
            )
        self._samples += len(block)
        return deviation


@njit(cache=True, inline="always")
def _age(observation: int, k: int) -> int:
    """How many observations expert k has taken since it last restarted, which it does at 2^(k-1), 3 * 2^(k-1)..."""
    return (observation + (1 << (k - 1))) & ((1 << k) - 1)


@njit(cache=True, error_model="numpy", fastmath=True)
def _average(block: Floats, seen: int, state: Floats, floor: Floats, pool: int, shortest: int, share: float) -> Floats:
    """Experts that keep a running variance, in units of the floor, and are weighted by their likelihood.

    Logarithms are most of the cost, so losses are saved up until the weights are needed: at a restart, and at the end.
    """
    channels, experts = len(state), state.shape[2] - shortest + 1
    deviation, gains = np.empty(channels), np.empty((len(block) // pool + 1, experts))
    first = seen // pool + 1
    for n in range(len(gains)):
        for k in range(experts):
            gains[n, k] = 1 / (_age(first + n, k + shortest) + 2)
    for c in range(channels):
        own, scale = state[c], 1 / floor[c]
        pooled, previous, likeness = own[_RUNNING, 0], own[_RUNNING, 1], own[_RUNNING, 2]
        pending, n = seen % pool, 0
        for row in range(len(block)):
            sample = min(1e15, max(-1e15, block[row, c] * scale))  # or a product of variances could overflow
            pooled += sample**2
            pending += 1
            if pending < pool:
                continue
            square, pooled, pending = pooled / pool, 0.0, 0
            if (first + n) & ((1 << (shortest - 1)) - 1) == 0:
                mixed = _mix(own, experts, likeness, True)
                for k in range(experts):
                    if _age(first + n, k + shortest) == 0:  # it forfeits the trust it had earned, for a fresh share
                        own[_VARIANCE, k], own[_WEIGHT, k] = mixed, share / experts * min(1 << (k + shortest), 64)
            likeness += (2 * sample * previous / (sample**2 + previous**2 + 1e-9) - likeness) / COLOUR_MEMORY
            previous = sample
            for k in range(experts):
                variance = own[_VARIANCE, k]
                own[_RATIOS, k] += min(square / variance, 400.0)
                own[_PRODUCT, k] *= variance
                own[_VARIANCE, k] = max(1.0, variance + (square - variance) * gains[n, k])
            n += 1
        own[_RUNNING, 0], own[_RUNNING, 1], own[_RUNNING, 2] = pooled, previous, likeness
        deviation[c] = floor[c] * math.sqrt(_mix(own, experts, likeness, False))
    return deviation


@njit(cache=True, error_model="numpy", fastmath=True, inline="always")
def _mix(own: Floats, experts: int, likeness: float, settle: bool) -> float:
    """The mixture's variance. Only `settle` moves the losses into the weights, so a block may end anywhere."""
    rate, total, weighted = _learning_rate(likeness), 0.0, 0.0
    for k in range(experts):
        loss = 0.5 * rate * (own[_RATIOS, k] + math.log(own[_PRODUCT, k]))
        earned = own[_WEIGHT, k] * math.exp(-min(loss, 600.0))
        total, weighted = total + earned, weighted + earned * own[_VARIANCE, k]
        if settle:
            own[_WEIGHT, k], own[_RATIOS, k], own[_PRODUCT, k] = earned, 0.0, 1.0
    for k in range(experts if settle else 0):
        own[_WEIGHT, k] = own[_WEIGHT, k] / total + 1e-12  # never quite zero, so that the total never is
    return max(1.0, weighted / total)


@njit(cache=True, inline="always")
def _learning_rate(likeness: float) -> float:
    """Lambda: 1 for independent samples, and less as each repeats the last, or each spike would pass for a change.

    `likeness` is the mean of 2xy / (x^2 + y^2) over neighbours, which gives their correlation whatever their size.
    Bartlett's formula turns that into what one sample is worth to an estimate of variance.
    """
    correlation = 2 * likeness / (1 + likeness**2)
    return max(0.25, (1 - correlation**2) / (1 + correlation**2))


@njit(cache=True, error_model="numpy")
def _descend(block: Floats, seen: int, state: Floats, floor: Floats, ceiling: Floats) -> Floats:
    """As published: projected gradient descent on a precision in [1, M], with lambda = 2 / M^2."""
    deviation = np.empty(len(state))
    for channel in range(len(state)):
        precision, weight = state[channel, 0], state[channel, 1]
        most = (ceiling[channel] / floor[channel]) ** 2
        for row in range(len(block)):
            t = seen + row + 1
            square = min(1.0, (block[row, channel] / ceiling[channel]) ** 2)
            started = min(len(weight), int(math.log2(t)) + 1)
            for k in range(started):
                loss = 0.5 * (square * precision[k] - math.log(precision[k]))
                weight[k] *= math.exp(-2 / most**2 * loss)
                step = 2 * most**2 / (_age(t, k + 1) + 1)
                precision[k] = min(most, max(1.0, precision[k] - step * 0.5 * (square - 1 / precision[k])))
            weight[:started] = (t * weight[:started] / weight[:started].mean() + 1) / (t + 1)
        started = min(len(weight), int(math.log2(max(1, seen + len(block)))) + 1)
        mixed = (weight[:started] * precision[:started]).sum() / weight[:started].sum()
        deviation[channel] = ceiling[channel] / math.sqrt(mixed)
    return deviation
