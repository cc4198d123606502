"""What is measured of each channel, over a window that grows for as long as the signal holds steady.

A short window answers quickly and a long one is accurate. So the window starts again at its shortest
whenever the newest samples disagree with it, and lengthens with each hop that they do not.
"""

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats
from hmi.settings import Settings
from hmi.signal import SignalInfo

# The rows of an array of measures; its columns are channels.
MAV, WL, RMS, ZC, LINK = range(5)  # LINK is a channel's correlation with the next
MEASURES = 5
AMPLITUDES = slice(MAV, RMS + 1)  # the rows that scale with the signal

CHANGE = 0.3  # RMS difference in log amplitude that starts a new window
WHOLE_BAND_HZ = 1000.0  # a slower signal's amplitudes are noisier, so they must differ by more


class Window:
    """Measures each channel over the time since the signal last changed."""

    def __init__(self, settings: Settings, floor: Floats, info: SignalInfo) -> None:
        self.shortest = max(1, round(settings.window_ms / settings.hop_ms))
        self.age = 0  # hops since the window last started
        longest = max(self.shortest, round(settings.longest_window_ms / settings.hop_ms))
        self._rule = longest, CHANGE * max(1.0, WHOLE_BAND_HZ / info.rate_hz) ** 0.25, info.envelope
        self._floor = floor
        self._hops = np.zeros((self.shortest, MEASURES, len(floor)))
        self._mean = np.zeros((MEASURES, len(floor)))
        self._last = np.zeros(len(floor))
        self._seen = 0

    @property
    def full(self) -> bool:
        return self._seen >= self.shortest

    def restart(self) -> None:
        self._seen = self.age = 0

    def update(self, block: Floats, frozen: Flags) -> Floats:
        """Take one hop of filtered samples, and give the measures. A frozen channel keeps those that it had."""
        self._seen += 1
        measures = np.empty(self._mean.shape)
        self.age = _update(
            block, frozen, self._hops, self._mean, self._last, self._floor, self._seen, self.age, *self._rule, measures
        )
        return measures


@njit(cache=True)
def _summarise(block: Floats, last: Floats, envelope: bool, hop: Floats) -> None:
    """Means over one hop. RMS and LINK are left as products here, since those are what can be averaged."""
    samples, channels = block.shape
    for c in range(channels):
        size = length = square = crossings = product = 0.0
        before, following = last[c], (c + 1) % channels
        for n in range(samples):
            x = block[n, c]
            size += abs(x)
            length += abs(x - before)
            square += x * x
            crossings += x * before < 0
            product += x * block[n, following]
            before = x
        last[c] = before
        if envelope:  # it has a size, but no waveform
            length, crossings, product = size, 0.0, 0.0
        hop[MAV, c], hop[WL, c], hop[RMS, c] = size / samples, length / samples, square / samples
        hop[ZC, c], hop[LINK, c] = crossings / samples, product / samples


@njit(cache=True)
def _update(
    block: Floats,
    frozen: Flags,
    hops: Floats,
    mean: Floats,
    last: Floats,
    floor: Floats,
    seen: int,
    age: int,
    longest: int,
    change: float,
    envelope: bool,
    measures: Floats,
) -> int:
    """Fill in `measures`, and give the window's new age."""
    shortest, _, channels = hops.shape
    newest, filled = (seen - 1) % shortest, min(seen, shortest)
    _summarise(block, last, envelope, hops[newest])
    recent = np.zeros((MEASURES, channels))
    difference, watched = 0.0, 0
    for c in range(channels):
        for row in range(MEASURES):
            if frozen[c] or (row == LINK and frozen[(c + 1) % channels]):
                hops[newest, row, c] = mean[row, c]
            for hop in range(filled):
                recent[row, c] += hops[hop, row, c] / filled
        if not frozen[c]:
            difference += np.log((recent[WL, c] + floor[c]) / (mean[WL, c] + floor[c])) ** 2
            watched += 1
    changed = seen <= shortest or difference > watched * change**2
    age = filled if changed else age + 1
    for c in range(channels):
        for row in range(MEASURES):
            if changed or longest == shortest:
                mean[row, c] = recent[row, c]
            else:
                mean[row, c] += (hops[newest, row, c] - mean[row, c]) / min(age, longest)
            measures[row, c] = mean[row, c]
        measures[RMS, c] = np.sqrt(mean[RMS, c])
    for c in range(channels):
        following = (c + 1) % channels
        link = mean[LINK, c] / ((measures[RMS, c] + floor[c]) * (measures[RMS, following] + floor[following]))
        measures[LINK, c] = min(max(link, -1.0), 1.0)
    return age
