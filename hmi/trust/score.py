"""Sensor trust (Liu, Zhang, Sun and Huang): each channel is believed as far as its recent record deserves."""

from functools import lru_cache

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats, Ints
from hmi.decision import Fault
from hmi.profile.baseline import Baseline
from hmi.signal import Codes
from hmi.trust.faults import FLAT, NONE, NOTCHED, FaultFinder

# Both in the order of the fault finder's codes.
FAULTS = (Fault.NONE, Fault.TAP, Fault.DRIFT, Fault.NOISE, Fault.HUM, Fault.FLAT, Fault.RAILED, Fault.HUM)
SEVERITY = (0.0, 3.0, 3.0, 6.0, 3.0, 20.0, 20.0, 0.15)

MEMORY_S = 2.0  # of the counts of clean and disturbed windows
LEAVES_UNDER, RETURNS_OVER = 0.5, 0.8

_CLEAN, _SPOILED, _TRUST = range(3)


class Trust:
    """Scores each channel by its recent faults, and leaves out those that fall too low.

    After each `update`, `usable` marks the trusted channels. `ignored` marks the others, and any that is disturbed in
    this window, and `missing` counts those.
    """

    def __init__(self, baseline: Baseline, hop_s: float, envelope: bool, ring: bool) -> None:
        self.usable = baseline.live.copy()
        self.ignored = ~baseline.live
        self.missing = int(self.ignored.sum())
        self._live, self._hop_s = baseline.live, hop_s
        self._finder = FaultFinder(baseline, hop_s, envelope, ring)
        self._record = np.zeros((3, len(baseline.live)))
        self._record[_CLEAN] = MEMORY_S / hop_s
        self._record[_TRUST] = baseline.live
        self._values = self._record[_TRUST]
        self._faults = np.where(baseline.live, NONE, FLAT).astype(np.int8)

    @property
    def values(self) -> tuple[float, ...]:
        return tuple(self._values.tolist())

    @property
    def faults(self) -> tuple[Fault, ...]:
        return _named(self._faults.tobytes())

    def update(self, stats: Floats, hum: Floats) -> bool:
        """Judge one hop. Says whether a channel has left or returned."""
        found = self._finder.examine(stats, hum, self.usable)
        changed, self.missing = _believe(
            found, self._record, self._faults, self._live, self.usable, self.ignored, self._hop_s
        )
        return changed


@lru_cache(maxsize=64)
def _named(codes: bytes) -> tuple[Fault, ...]:
    return tuple(FAULTS[code] for code in codes)


@njit(cache=True)
def _believe(
    found: Ints, record: Floats, faults: Codes, live: Flags, usable: Flags, ignored: Flags, hop_s: float
) -> tuple[bool, int]:
    """Beta trust: (r + 1) / (r + s + 2), over fading counts of clean and disturbed windows."""
    fade, changed = np.exp(-hop_s / MEMORY_S), False
    for c in range(len(found)):
        if not live[c]:
            continue
        disturbed = found[c] not in (NONE, NOTCHED)
        clean = record[_CLEAN, c] = fade * record[_CLEAN, c] + (not disturbed)
        spoiled = record[_SPOILED, c] = fade * record[_SPOILED, c] + SEVERITY[found[c]]
        trust = record[_TRUST, c] = (clean + 1) / (clean + spoiled + 2)
        if trust < LEAVES_UNDER if usable[c] else trust > RETURNS_OVER:
            usable[c], changed = not usable[c], True
        ignored[c] = disturbed or not usable[c]
        if disturbed or (usable[c] and trust > RETURNS_OVER):
            faults[c] = found[c]  # otherwise the last fault stays on show, as the reason for the doubt
    return changed, ignored.sum()
