"""What is wrong with each channel in one window, judged against its neighbours and against calibration."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from adaptation.arrays import Flags, Floats, Ints
from hmi.profile.baseline import Baseline
from hmi.trust.channel_stats import AMPLITUDE, CROSSINGS_HZ, PINNED, ROUGHNESS, STILL_S, SWAY
from hmi.trust.cusum import HybridCusum, alarms_of

NONE, TAP, DRIFT, NOISE, HUM, FLAT, RAILED, NOTCHED = range(8)  # the last is hum that the notch copes with

ALARM_LASTS_S = 0.1  # CUSUM restarts at each alarm; this joins the alarms of one disturbance
LONGEST_TAP_S = 0.5
DRIFT_LASTS_S = 3.0
CROSSINGS_STEP = 0.08  # the share of a usual crossing rate that counts as one standard deviation
ALONE = 2.5  # times the prominence that any muscle showed
UNMOVED_S = 6.0
NOISE_EVIDENCE_S = 0.4
RESTS_STILL_S = 0.5  # a coarse converter may sit this long on one value at rest, and then stillness proves nothing

# A record for each channel, which compiled code can read by name: its limits, then what it remembers between hops.
Channels = NDArray[np.void]
_LIMITS = (
    *("rest", "working", "loud", "sway_at_rest", "sway_per_roughness", "fewest_hz", "most_hz"),
    *("flat_after_s", "railed_after_s", "prominence", "any_prominence"),
)
_MEMORY = ("alarm_s", "one_side_s", "drifting_s", "stuck_at", "loud_s", "others_peak", "evidence_s", "noise_level")
_RECORD = np.dtype([(name, np.float64) for name in _LIMITS + _MEMORY])


class FaultFinder:
    """Names what is wrong with each channel, hop by hop."""

    def __init__(self, baseline: Baseline, hop_s: float, envelope: bool, ring: bool) -> None:
        def anywhere(values: Floats) -> Floats:
            """A ring may be turned, so any of its electrodes may come to lie over any muscle."""
            return values[baseline.live].max() if ring else values

        self._hop_s, self._envelope = hop_s, envelope
        self._cusum = HybridCusum(2 * len(baseline.live))
        limits = np.zeros(len(baseline.live), _RECORD)
        self._numbers = limits.view(np.float64)  # numba takes longer to recognise records than to examine them
        limits["rest"] = np.maximum(baseline.rest, baseline.floor)
        limits["working"] = baseline.working
        limits["loud"] = baseline.loud
        limits["sway_at_rest"] = baseline.sway_at_rest
        limits["sway_per_roughness"] = baseline.sway_per_roughness
        limits["fewest_hz"] = baseline.fewest_crossings_hz
        limits["most_hz"] = anywhere(baseline.most_crossings_hz)
        limits["flat_after_s"] = np.maximum(3 * baseline.longest_still_s, 2.0 if envelope else 0.15)
        limits["flat_after_s"][baseline.longest_still_s > RESTS_STILL_S] = np.inf
        limits["railed_after_s"] = np.maximum(3 * baseline.longest_still_loud_s, 0.2)
        limits["prominence"] = baseline.prominence
        limits["any_prominence"] = anywhere(baseline.prominence)

    def examine(self, stats: Floats, hum: Floats, usable: Flags) -> Ints:
        cusum = self._cusum
        return _diagnose(
            stats, hum, usable, self._numbers, cusum.allowances, cusum.sums, cusum.rounds, self._hop_s, self._envelope
        )


@njit(cache=True, inline="always")
def _standardise(stats: Floats, channels: Channels) -> Floats:
    """Each channel's mean, then its crossing rate, as distances from what a contraction alone would explain."""
    values = np.zeros(2 * len(channels))
    for c, own in enumerate(channels):
        values[c] = stats[SWAY, c] / np.hypot(own["sway_at_rest"], own["sway_per_roughness"] * stats[ROUGHNESS, c])
        crossings_hz, step_hz = stats[CROSSINGS_HZ, c], CROSSINGS_STEP * own["most_hz"]
        if crossings_hz < own["fewest_hz"]:
            values[len(channels) + c] = (crossings_hz - own["fewest_hz"]) / step_hz
        elif crossings_hz > own["most_hz"] and stats[AMPLITUDE, c] > 3 * own["rest"]:  # rest itself is shrill
            values[len(channels) + c] = (crossings_hz - own["most_hz"]) / step_hz
    return values


@njit(cache=True)
def _diagnose(
    stats: Floats,
    hum: Floats,
    usable: Flags,
    numbers: Floats,
    allowances: Floats,
    sums: Floats,
    rounds: Floats,
    hop_s: float,
    envelope: bool,
) -> Ints:
    channels = numbers.view(_RECORD)
    alarms = alarms_of(_standardise(stats, channels), allowances, sums, rounds)
    found = np.zeros(len(channels), np.int64)
    too_much_hum, humming = 0.0, 0
    for own in channels:
        too_much_hum = max(too_much_hum, 4 * own["working"])
    for amplitude in hum:
        humming += amplitude > too_much_hum / 2
    for c, own in enumerate(channels):
        working, still_s, crossings_alarm = own["working"], stats[STILL_S, c], alarms[len(channels) + c]
        sway = _sway(own, alarms[c] != 0 or crossings_alarm < 0, np.sign(stats[SWAY, c]), hop_s)
        if envelope and stats[AMPLITUDE, c] > working / 2:
            found[c] = RAILED if still_s > own["railed_after_s"] else NONE
        elif still_s > own["flat_after_s"]:
            if still_s <= own["flat_after_s"] + hop_s:
                own["stuck_at"] = abs(stats[SWAY, c])  # noted before the centre creeps after it
            found[c] = RAILED if own["stuck_at"] > 2 * working else FLAT
        elif envelope:
            continue  # its mean is its signal, and it has no spectrum
        elif stats[PINNED, c] > max(0.6 * stats[AMPLITUDE, c], working):
            found[c] = RAILED
        elif hum[c] > too_much_hum and 2 * humming < len(channels):
            found[c] = HUM  # on one electrode it means poor contact; on all, it is the room, and the notch copes
        elif _noisy(c, stats, crossings_alarm > 0, channels, usable, hop_s):
            found[c] = NOISE
        elif sway != NONE:
            found[c] = sway
        elif hum[c] > 0.8 * working:
            found[c] = NOTCHED
    return found


@njit(cache=True, inline="always")
def _sway(own: np.void, alarm: bool, side: float, hop_s: float) -> int:
    """A tap rings from side to side, and a drifting baseline stays on one."""
    own["alarm_s"] = ALARM_LASTS_S if alarm else own["alarm_s"] - hop_s
    swaying, same_side = own["alarm_s"] > 0, own["one_side_s"] * side > 0
    own["one_side_s"] = swaying * (same_side * own["one_side_s"] + side * hop_s)
    own["drifting_s"] = DRIFT_LASTS_S if abs(own["one_side_s"]) > LONGEST_TAP_S else own["drifting_s"] - hop_s
    if not swaying:
        return NONE
    return DRIFT if own["drifting_s"] > 0 else TAP


@njit(cache=True, inline="always")
def _neighbours(c: int, stats: Floats, channels: Channels, usable: Flags) -> tuple[float, bool, bool]:
    """The other channels' geometric mean amplitude, whether that is near rest, and whether any is at work."""
    logarithms = at_rest = count = 0.0
    busy = False
    for other, theirs in enumerate(channels):
        if other != c and usable[other]:
            logarithms += np.log(max(stats[AMPLITUDE, other], theirs["rest"]))
            at_rest += np.log(2 * theirs["rest"])
            busy |= 2 * stats[AMPLITUDE, other] >= theirs["working"] + theirs["rest"]
            count += 1
    return np.exp(logarithms / count) if count else np.inf, logarithms < at_rest, busy


@njit(cache=True, inline="always")
def _noisy(c: int, stats: Floats, shrill: bool, channels: Channels, usable: Flags, hop_s: float) -> bool:
    """Noise is too shrill for muscle, or loud alone, or stays loud while the other channels come and go.

    A contraction masks it, so only going quiet clears a channel.
    """
    amplitude, own = stats[AMPLITUDE, c], channels[c]
    others, resting, busy = _neighbours(c, stats, channels, usable) if amplitude > own["loud"] else (0.0, False, False)
    own["loud_s"] = own["loud_s"] + hop_s if amplitude > max(own["loud"], own["working"] / 2) else 0.0
    own["others_peak"] = max(own["others_peak"], others) if own["loud_s"] > 1 else 0.0
    alone = not busy and amplitude > max(own["loud"], ALONE * own["any_prominence"] * others)
    outlasted = own["loud_s"] > UNMOVED_S and resting and own["others_peak"] > 2 * others
    suspect = shrill or alone or (outlasted and amplitude > own["prominence"] * others)
    own["evidence_s"] = min(max(own["evidence_s"] + (hop_s if suspect else -hop_s / 2), 0.0), NOISE_EVIDENCE_S)
    if own["noise_level"] == 0 and own["evidence_s"] == NOISE_EVIDENCE_S:
        own["noise_level"] = min(amplitude, own["working"] + 3 * own["rest"])
    elif amplitude < 0.4 * own["noise_level"]:
        own["noise_level"] = own["evidence_s"] = 0.0
    return own["noise_level"] > 0
