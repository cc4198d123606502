"""One hop of raw samples, made into measures. Calibration and play share this, so they see alike."""

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats
from hmi.features.filters import Filters
from hmi.settings import Settings
from hmi.signal import LARGEST, SignalInfo
from hmi.trust.channel_stats import SETTLE_S, ChannelStats

BRIDGED_S = 0.2  # after a longer gap all starts afresh; a line that tears often must still be watched


class Frontend:
    """Filters each hop of raw samples, and keeps its statistics.

    After `process`, `clean` is the hop ready to be measured, and `stats` and `hum` are what trust watches.
    """

    def __init__(
        self, info: SignalInfo, settings: Settings, humming: Flags, zero: Floats, loud: Floats | None = None
    ) -> None:
        self.filters = Filters(info.rate_hz, settings.band_hz, humming)
        self._channel_stats = ChannelStats(info.rate_hz, np.full(info.channels, np.inf) if loud is None else loud)
        self._zero = zero if info.envelope else None
        self._lost, self._bridged = 0, BRIDGED_S * info.rate_hz
        self.settled = False  # the statistics have filled
        self.clean = self.stats = self.hum = np.zeros(info.channels)

    def process(self, block: Floats) -> bool:
        """False for a gap: a hop with a missing or impossible sample."""
        if _has_gap(block):
            self._lost += len(block)
            if self._lost > self._bridged:
                self.filters.restart()
                self._channel_stats.restart()
                self.settled = False
            return False
        self._lost = 0
        if self._zero is None:
            quiet, self.clean, self.hum = self.filters.process(block)
        else:
            quiet, self.clean = block, np.maximum(block - self._zero, 0)
        self.stats = self._channel_stats.update(block, quiet, self.clean)
        self.settled = self.settled or self._channel_stats.watched_s >= SETTLE_S
        return True


@njit(cache=True)
def _has_gap(block: Floats) -> bool:
    lost = False
    for sample in block.flat:
        lost |= not abs(sample) < LARGEST
    return lost
