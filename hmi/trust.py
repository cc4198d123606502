"""Sensor trust (Liu, Zhang, Sun and Huang): find each channel's faults, and believe it as its record deserves."""

import numpy as np
from numba import njit

from adaptation.arrays import Flags, Floats, Ints
from hmi.baseline import Baseline
from hmi.cusum import HybridCusum
from hmi.decision import Fault
from hmi.vitals import AMPLITUDE, CROSSINGS_HZ, PINNED, STILL_S, SWAY

FAULTS = (Fault.NONE, Fault.TAP, Fault.DRIFT, Fault.NOISE, Fault.HUM, Fault.FLAT, Fault.RAILED, Fault.HUM)
_NONE, _TAP, _DRIFT, _NOISE, _HUM, _FLAT, _RAILED, _NOTCHED = range(8)  # the last is hum that the notch copes with
SEVERITY = (0.0, 2.0, 2.0, 6.0, 3.0, 20.0, 20.0, 0.15)

MEMORY_S = 2.0  # of the counts of clean and disturbed windows
LEAVES_UNDER, RETURNS_OVER = 0.5, 0.8
SETTLE_S = 0.4  # the vitals mean little until they have filled
ALARM_LASTS_S = 0.1  # CUSUM restarts at each alarm; this joins the alarms of one disturbance
LONGEST_TAP_S = 0.5
DRIFT_LASTS_S = 3.0
CROSSINGS_STEP = 0.08  # the share of a usual crossing rate that counts as one standard deviation
ALONE = 2.5  # times the prominence that any muscle showed
UNMOVED_S = 6.0
NOISE_EVIDENCE_S = 0.4

# What is kept for each channel between hops.
_CLEAN, _DISTURBED, _TRUST, _ALARM_S, _ONE_SIDE_S, _DRIFTING_S = range(6)
_EVIDENCE_S, _NOISE_LEVEL, _LOUD_S, _OTHERS_PEAK, _LAST_SWAY = range(6, 11)
# The rows of the yardstick.
_REST, _WORKING, _SWAY_REST, _SWAY_GAIN, _FEWEST, _MOST, _STILL, _PROMINENCE, _ANY_PROMINENCE = range(9)


class Trust:
    """After each `update`, `disturbed` marks the channels to ignore in this window, and `usable` the trusted ones."""

    def __init__(self, baseline: Baseline, hop_s: float, envelope: bool, ring: bool) -> None:
        channels = len(baseline.live)
        self.usable = baseline.live.copy()
        self.disturbed = np.zeros(channels, np.bool_)
        self._live, self._hop_s, self._envelope = baseline.live, hop_s, envelope
        # A ring may be turned, so any of its electrodes may come to lie over any muscle.
        anywhere = (lambda values: np.full(channels, values[baseline.live].max())) if ring else (lambda values: values)
        self._yardstick = np.array(
            [
                np.maximum(baseline.rest, baseline.floor),
                baseline.working,
                baseline.sway_at_rest,
                baseline.sway_per_amplitude,
                baseline.fewest_crossings_hz,
                anywhere(baseline.most_crossings_hz),
                np.maximum(3 * baseline.longest_still_s, 2.0 if envelope else 0.15),
                baseline.prominence,
                anywhere(baseline.prominence),
            ]
        )
        self._cusum = HybridCusum(2 * channels)
        self._record = np.zeros((_LAST_SWAY + 1, channels))
        self._record[_CLEAN] = MEMORY_S / hop_s
        self._record[_TRUST] = baseline.live
        self._faults = np.where(baseline.live, _NONE, _FLAT)
        self._watched_s = 0.0

    @property
    def values(self) -> tuple[float, ...]:
        return tuple(self._record[_TRUST].tolist())

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple([FAULTS[code] for code in self._faults.tolist()])

    def restart(self) -> None:
        self._watched_s = 0.0

    def update(self, vitals: Floats, hum: Floats) -> bool:
        """Judge one hop. Says whether a channel has left or returned."""
        self._watched_s += self._hop_s
        if self._watched_s < SETTLE_S:
            return False
        alarms = self._cusum.update(_standardise(vitals, self._yardstick))
        found = _diagnose(vitals, hum, alarms, self._yardstick, self._record, self.usable, self._hop_s, self._envelope)
        return _believe(found, self._record, self._faults, self._live, self.usable, self.disturbed, self._hop_s)


@njit(cache=True, nogil=True)
def _standardise(vitals: Floats, yardstick: Floats) -> Floats:
    """Each channel's mean, then its crossing rate, as distances from what a contraction alone would explain."""
    channels = vitals.shape[1]
    values = np.zeros(2 * channels)
    for c in range(channels):
        amplitude, crossings = vitals[AMPLITUDE, c], vitals[CROSSINGS_HZ, c]
        values[c] = vitals[SWAY, c] / (yardstick[_SWAY_REST, c] + yardstick[_SWAY_GAIN, c] * amplitude)
        fewest, most = yardstick[_FEWEST, c], yardstick[_MOST, c]
        if crossings < fewest:
            values[channels + c] = (crossings - fewest) / (CROSSINGS_STEP * most)
        elif crossings > most and amplitude > max(0.3 * yardstick[_WORKING, c], 3 * yardstick[_REST, c]):
            values[channels + c] = (crossings - most) / (CROSSINGS_STEP * most)
    return values


@njit(cache=True, nogil=True)
def _noisy(
    c: int, vitals: Floats, shrill: bool, yardstick: Floats, record: Floats, usable: Flags, hop_s: float
) -> bool:
    """Noise is too shrill for muscle, or loud alone, or stays loud while the other channels come and go.

    A contraction masks it, so only going quiet clears a channel.
    """
    amplitude, mine = vitals[AMPLITUDE, c], record[:, c]
    logarithms = at_rest = count = 0.0
    for other in range(len(usable)):
        if other != c and usable[other]:
            logarithms += np.log(max(vitals[AMPLITUDE, other], yardstick[_REST, other]))
            at_rest += np.log(yardstick[_REST, other])
            count += 1
    others = np.exp(logarithms / count) if count else np.inf
    loud = amplitude > max(0.3 * yardstick[_WORKING, c], 3 * yardstick[_REST, c])
    mine[_LOUD_S] = mine[_LOUD_S] + hop_s if loud and amplitude > yardstick[_WORKING, c] / 2 else 0.0
    mine[_OTHERS_PEAK] = max(mine[_OTHERS_PEAK], others) if mine[_LOUD_S] > 1 else 0.0
    alone = loud and amplitude > ALONE * yardstick[_ANY_PROMINENCE, c] * others
    unmoved = mine[_LOUD_S] > UNMOVED_S and mine[_OTHERS_PEAK] > 2 * others
    unmoved &= amplitude > yardstick[_PROMINENCE, c] * others and logarithms < at_rest + count * np.log(2)
    evidence_s = mine[_EVIDENCE_S] + (hop_s if shrill or alone or unmoved else -hop_s / 2)
    mine[_EVIDENCE_S] = min(max(evidence_s, 0.0), NOISE_EVIDENCE_S)
    if mine[_NOISE_LEVEL] == 0 and evidence_s >= NOISE_EVIDENCE_S:
        mine[_NOISE_LEVEL] = min(amplitude, yardstick[_WORKING, c] + 3 * yardstick[_REST, c])
    elif amplitude < 0.4 * mine[_NOISE_LEVEL]:
        mine[_NOISE_LEVEL] = mine[_EVIDENCE_S] = 0.0
    return mine[_NOISE_LEVEL] > 0


@njit(cache=True, nogil=True)
def _diagnose(
    vitals: Floats,
    hum: Floats,
    alarms: Floats,
    yardstick: Floats,
    record: Floats,
    usable: Flags,
    hop_s: float,
    envelope: bool,
) -> Ints:
    channels = len(usable)
    found = np.zeros(channels, np.int64)
    humming, too_much_hum = 0, 4 * yardstick[_WORKING].max()
    for c in range(channels):
        humming += hum[c] > too_much_hum / 2
    for c in range(channels):
        working = yardstick[_WORKING, c]
        record[_ALARM_S, c] = ALARM_LASTS_S if alarms[c] or alarms[channels + c] < 0 else record[_ALARM_S, c] - hop_s
        swaying = record[_ALARM_S, c] > 0
        # A tap rings from side to side, and a drifting baseline stays on one.
        side, one_side_s = np.sign(vitals[SWAY, c]), record[_ONE_SIDE_S, c]
        one_side_s = record[_ONE_SIDE_S, c] = swaying * (one_side_s * (one_side_s * side > 0) + side * hop_s)
        record[_DRIFTING_S, c] = DRIFT_LASTS_S if abs(one_side_s) > LONGEST_TAP_S else record[_DRIFTING_S, c] - hop_s
        if vitals[STILL_S, c] > yardstick[_STILL, c]:
            if vitals[STILL_S, c] <= yardstick[_STILL, c] + hop_s:
                record[_LAST_SWAY, c] = abs(vitals[SWAY, c])  # where it stuck, before the centre creeps after it
            found[c] = _RAILED if record[_LAST_SWAY, c] > 2 * working else _FLAT
        elif envelope:
            continue  # its mean is its signal, and it has no spectrum
        elif vitals[PINNED, c] > max(0.6 * vitals[AMPLITUDE, c], working):
            found[c] = _RAILED
        elif hum[c] > too_much_hum and 2 * humming < channels:
            found[c] = _HUM  # on one electrode it means poor contact; on all, it is the room, and the notch copes
        elif _noisy(c, vitals, alarms[channels + c] > 0, yardstick, record, usable, hop_s):
            found[c] = _NOISE
        elif swaying:
            found[c] = _DRIFT if record[_DRIFTING_S, c] > 0 else _TAP
        elif hum[c] > 0.8 * working:
            found[c] = _NOTCHED
    return found


@njit(cache=True, nogil=True)
def _believe(
    found: Ints, record: Floats, faults: Ints, live: Flags, usable: Flags, disturbed: Flags, hop_s: float
) -> bool:
    """Beta trust: (r + 1) / (r + s + 2), over fading counts of clean and disturbed windows."""
    fade, changed = np.exp(-hop_s / MEMORY_S), False
    for c in range(len(found)):
        if not live[c]:
            continue
        disturbed[c] = found[c] not in (_NONE, _NOTCHED)
        clean = record[_CLEAN, c] = fade * record[_CLEAN, c] + (not disturbed[c])
        spoiled = record[_DISTURBED, c] = fade * record[_DISTURBED, c] + SEVERITY[found[c]]
        trust = record[_TRUST, c] = (clean + 1) / (clean + spoiled + 2)
        if trust < LEAVES_UNDER if usable[c] else trust > RETURNS_OVER:
            usable[c], changed = not usable[c], True
        if disturbed[c] or (usable[c] and trust > RETURNS_OVER):
            faults[c] = found[c]  # otherwise the last fault stays on show, as the reason for the doubt
    return changed
