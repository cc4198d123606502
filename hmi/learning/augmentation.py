"""Calibration samples as they would be at another time: with the electrodes moved, the effort less, or all at once."""

from dataclasses import replace

import numpy as np

from adaptation.arrays import Flags, Floats
from adaptation.electrodes.placement import Placement
from adaptation.samples import Samples
from hmi.features.window import AMPLITUDES, LINK, RMS, ZC

WEAKEST = 0.25  # of the calibration effort
CLEAR_OF_REST = 2.0  # a weakened sample stays this many times louder than rest
HOLD_SPREAD = 0.25  # of log amplitude, between holds of one movement
CLENCH = 2.0  # times the effort of an ordinary hold
WEAKEN_EVERY = 3
GOLDEN = 0.618  # steps of this spread evenly over 0 to 1, with no need of a seed


def placed(anchors: Samples, placement: Placement) -> Samples:
    measures, channels = anchors.values, anchors.values.shape[-1]
    mixing = placement.mixing(channels).T
    moved = np.empty_like(measures)
    moved[:, AMPLITUDES] = np.exp(np.log(measures[:, AMPLITUDES] + 1e-300) @ mixing) * placement.gains(channels)
    moved[:, ZC] = measures[:, ZC] @ mixing
    moved[:, LINK] = measures[:, LINK] @ placement.mixing(channels, between=True).T
    return replace(anchors, values=moved)


def carried(recent: Samples, before: Placement, now: Placement) -> Samples:
    """Samples from play, once the band has moved. They are no longer today's.

    A band is seldom put on twice in one place, so those from within an electrode serve as they are. Others go round by
    whole electrodes, which loses nothing however often it is done.
    """
    recent = Samples.of(recent.values, recent.labels)
    if now.distance(before, recent.values.shape[-1]) <= 1:
        return recent
    sense = -1 if before.mirrored else 1
    return placed(recent, Placement(round(sense * (now.turn - before.turn)), now.mirrored != before.mirrored))


def drawn_toward(samples: Samples, label: int, target: Floats, share: float, floor: Floats) -> Samples:
    """One class moved as a whole, so that its median goes that share of the way to the target's measures."""
    values, chosen = samples.values.copy(), samples.labels == label
    median = np.median(values[chosen], axis=0)
    values[chosen, AMPLITUDES] *= ((target[AMPLITUDES] + floor) / (median[AMPLITUDES] + floor)) ** share
    values[chosen, LINK] += share * (target[LINK] - median[LINK])
    return replace(samples, values=values)


def varied(measures: Floats) -> Floats:
    """As they might be in another hold. Within one hold, even the same movement made twice can be told apart."""
    random, (count, _, channels) = np.random.default_rng(0), measures.shape
    result = measures.copy()
    result[:, AMPLITUDES] *= random.lognormal(0, HOLD_SPREAD, (count, 1, channels))
    result[:, AMPLITUDES] *= random.lognormal(0, HOLD_SPREAD, (count, 1, 1))
    return result


def clenched(movements: Floats) -> Floats:
    """What a fist or a spasm looks like: the muscles of every movement at once."""
    blend = movements.mean(axis=0)
    blend[AMPLITUDES] = CLENCH * np.sqrt((movements[:, AMPLITUDES] ** 2).mean(axis=0))
    return blend


def weakened(anchors: Samples, rest: Floats, usable: Flags) -> Samples:
    """Some of each movement's samples, turned down. Helper muscles fade faster than the one that leads."""
    values, chosen = anchors.values.copy(), np.flatnonzero(anchors.labels > 0)[::WEAKEN_EVERY]
    power = values[chosen, AMPLITUDES] ** 2
    effort = np.maximum(power - rest[AMPLITUDES] ** 2, 0)  # what the muscles add to the resting noise
    strength = np.sqrt(effort[:, RMS]) + 1e-300
    least = np.clip(
        CLEAR_OF_REST * np.linalg.norm(rest[RMS, usable]) / (np.linalg.norm(strength[:, usable], axis=1) + 1e-150),
        WEAKEST,
        1,
    )
    share = least ** (np.arange(len(chosen)) * GOLDEN % 1)
    kept = share[:, None] ** (2 - strength / strength.max(axis=1, keepdims=True))
    values[chosen, AMPLITUDES] = np.sqrt(power - effort * (1 - kept[:, None] ** 2))
    return replace(anchors, values=values)
