"""The signs of a channel's health. They are read before the high-pass filter, which would hide the mean."""

import numpy as np
from numba import njit

from adaptation.arrays import Floats

# The rows of an array of stats; its columns are channels.
SWAY, CROSSINGS_HZ, AMPLITUDE, ROUGHNESS, STILL_S, PINNED = range(6)
_SMOOTHED, _CENTRE, _LAST_RAW, _LAST, _LAST_BANDED, _FADING, _QUIET = range(6, 13)

SWAY_S = 0.015  # two stages of this pass a tap, and little EMG
CENTRE_S = 8.0  # an offset that stays is soon the new normal
CROSSINGS_S = 0.15
AMPLITUDE_S = 0.06
PINNED_S = 0.25
SETTLE_S = 0.4  # the statistics mean little until they have filled


class ChannelStats:
    """For each channel: its signed short-term mean, crossings of its centre, amplitude, roughness and stuck samples.

    The centre is learned while the amplitude is under `loud`. A hard contraction can shift an amplifier's mean, and a
    centre that followed it would make the next rest look like drift.
    """

    def __init__(self, rate_hz: float, loud: Floats) -> None:
        self._rate_hz, self._loud = float(rate_hz), loud
        self._state = np.zeros((_QUIET + 1, len(loud)))
        self._seen = 0

    @property
    def watched_s(self) -> float:
        return self._seen / self._rate_hz

    def restart(self) -> None:
        self._seen = 0
        self._state[_QUIET] = 0

    def update(self, raw: Floats, quiet: Floats, banded: Floats) -> Floats:
        """Take one hop as it came, without its hum, and filtered. The next call overwrites the answer."""
        _watch(raw, quiet, banded, self._state, self._loud, self._seen, self._rate_hz)
        self._seen += len(raw)
        return self._state


@njit(cache=True, error_model="numpy")
def _watch(raw: Floats, quiet: Floats, banded: Floats, state: Floats, loud: Floats, seen: int, rate_hz: float) -> None:
    samples, channels = raw.shape
    step_s = 1 / rate_hz
    sway_gain = 1 - np.exp(-step_s / SWAY_S)
    for c in range(channels):
        v = state[:, c]
        newest = 0.0
        for n in range(samples):
            plain = 1 / (seen + n + 1)  # until a fading mean has filled, it is a plain one
            if v[AMPLITUDE] < loud[c]:
                v[_QUIET] += 1
                v[_CENTRE] += max(1 / v[_QUIET], step_s / CENTRE_S) * (quiet[n, c] - v[_CENTRE])
            elif v[_QUIET] * step_s < SETTLE_S:  # it has been at work from the start
                v[_CENTRE] += max(plain, step_s / CENTRE_S) * (quiet[n, c] - v[_CENTRE])
            x = quiet[n, c] - v[_CENTRE]
            v[_SMOOTHED] += sway_gain * (x - v[_SMOOTHED])
            v[SWAY] += sway_gain * (v[_SMOOTHED] - v[SWAY])
            v[CROSSINGS_HZ] += max(plain, step_s / CROSSINGS_S) * ((x * v[_LAST] < 0) * rate_hz - v[CROSSINGS_HZ])
            v[AMPLITUDE] += max(plain, step_s / AMPLITUDE_S) * (abs(banded[n, c]) - v[AMPLITUDE])
            step = abs(banded[n, c] - v[_LAST_BANDED])  # a contraction raises this, and a tap hardly does
            v[_FADING] += max(plain, step_s / AMPLITUDE_S) * (step - v[_FADING])
            stuck = raw[n, c] == v[_LAST_RAW]
            v[STILL_S] = v[STILL_S] + step_s if stuck else 0.0
            v[PINNED] += step_s / PINNED_S * (stuck * abs(x) - v[PINNED])
            v[_LAST_RAW], v[_LAST], v[_LAST_BANDED] = raw[n, c], x, banded[n, c]
            newest += step / samples
        v[ROUGHNESS] = max(v[_FADING], newest)  # it must rise as fast as the sway that it excuses
