"""The parts of a profile, each checked against the rest.

A false refusal would lock a patient out, so each range is far wider than anything that calibration or learning gives.
"""

import math
from dataclasses import fields

import numpy as np

from adaptation.arrays import Floats, Ints
from adaptation.electrodes.placement import Placement
from adaptation.samples import UNTAGGED, Samples
from adaptation.svm.tuning import Tuning
from hmi.arm.timing import Timing
from hmi.checks.settings import MOST_COST, MOST_GAMMA, MOST_SAMPLES
from hmi.checks.values import flag, floats, instance, member, number, several, whole
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, Movement
from hmi.onset import Detector, DetectorKind, Parameters
from hmi.onset.detector import SHORTEST_REST_S
from hmi.profile.baseline import Baseline

MOST_KEPT = 8_000_000  # values of raw signal: 4 minutes at 16 channels and 2 kHz
HUGE, TINY = 1e30, 1e-100  # the decoder multiplies and divides such values, and the results must stay finite
MOST_LOG_GAIN = 80.0
# The rows of a window's measures, as they are stored: MAV, WL, RMS, ZC and LINK.
LEAST_MEASURES = np.array([[0], [0], [0], [0], [-2]])
MOST_MEASURES = np.array([[HUGE], [HUGE], [HUGE], [2], [2]])

_LEAST_BASELINE = {"zero": -HUGE, "floor": TINY, "sway_at_rest": TINY, "most_crossings_hz": TINY}  # the others are 0
_BASELINE_FLAGS = ("live", "humming")


def checked_movements(movements: object) -> tuple[Movement, ...]:
    listed = several("Profile.movements", movements, 2, len(MOVEMENTS))
    taught = tuple(member("One of Profile.movements", each, Movement) for each in listed)
    if taught[0] is not Movement.REST or len(set(taught)) < len(taught):
        raise _spoiled("Profile.movements", "must begin with rest and name no movement twice")
    return taught


def checked_holds(holds: object, classes: int) -> tuple[int, ...]:
    return tuple(_whole_array("Profile.holds", holds, (classes,), 0, 1e9).tolist())


def checked_confusion(confusion: object, classes: int) -> Floats:
    return _array("Profile.confusion", confusion, (classes, classes), 0, 1.001)


def checked_baseline(baseline: Baseline, channels: int) -> Baseline:
    instance("Profile.baseline", baseline, Baseline)

    def checked(field: str) -> np.ndarray:
        name, values = f"Profile.baseline.{field}", getattr(baseline, field)
        if field in _BASELINE_FLAGS:
            return _whole_array(name, values, (channels,), 0, 1).astype(np.bool_)
        return _array(name, values, (channels,), _LEAST_BASELINE.get(field, 0), HUGE)

    baseline = Baseline(**{field.name: checked(field.name) for field in fields(Baseline)})
    if not baseline.live.any():
        raise _spoiled("Profile.baseline", "has no live channel")
    return baseline


def checked_samples(name: str, samples: Samples, classes: int, channels: int, *, of_each: bool = False) -> Samples:
    instance(name, samples, Samples)
    count = len(floats(f"{name}.labels", samples.labels))
    if count > MOST_SAMPLES:
        raise _spoiled(name, f"holds over {MOST_SAMPLES:,} samples")
    labels = _whole_array(f"{name}.labels", samples.labels, (count,), 0, classes - 1)
    if of_each and len(np.unique(labels)) < classes:
        raise _spoiled(name, "lacks one of the movements")
    shape = (count, len(LEAST_MEASURES), channels)
    values = _array(f"{name}.values", samples.values, shape, LEAST_MEASURES, MOST_MEASURES)
    return Samples(values, labels, _whole_array(f"{name}.tags", samples.tags, (count,), UNTAGGED, 1e15))


def checked_tuning(tuning: Tuning) -> Tuning:
    instance("Profile.tuning", tuning, Tuning)
    return Tuning(
        number("Tuning.cost", tuning.cost, math.ulp(0), MOST_COST),
        number("Tuning.gamma", tuning.gamma, math.ulp(0), MOST_GAMMA),
        number("Tuning.slope", tuning.slope, 1e-6, 1e6),
    )


def checked_placement(placement: Placement, channels: int) -> Placement:
    instance("Profile.placement", placement, Placement)
    name = "Profile.placement.log_gains"
    gains = floats(name, placement.log_gains)
    gains = _array(name, gains, (channels if len(gains) else 0,), -MOST_LOG_GAIN, MOST_LOG_GAIN)
    turn = number("Placement.turn", placement.turn, -1000, 1000)
    return Placement(turn, flag("Placement.mirrored", placement.mirrored), tuple(gains.tolist()))


def checked_timing(timing: Timing) -> Timing:
    instance("Profile.timing", timing, Timing)
    return Timing(number("Timing.start_s", timing.start_s, 0, 60), number("Timing.release_s", timing.release_s, 0, 60))


def checked_detector(detector: Detector, rate_hz: float) -> Detector:
    instance("The detector", detector, Detector)
    kind = member("Detector.kind", detector.kind, DetectorKind)
    given = instance("Detector.parameters", detector.parameters, Parameters)
    ranges = {
        "cutoff_hz": (0.01, 0.499 * min(rate_hz, 1000)),  # a faster signal is thinned, to 1 kHz at the least
        "window_ms": (0, 500 if kind is DetectorKind.FUZZY else 60_000),  # its work grows as the square
    }
    parameters = {
        field.name: number(f"Parameters.{field.name}", getattr(given, field.name), *ranges.get(field.name, (0, 60_000)))
        for field in fields(Parameters)
    }
    alpha = number("Detector.alpha", detector.alpha, 0, 1e6)
    return Detector(kind, Parameters(**parameters), alpha, whole("Detector.channel", detector.channel, 0, math.inf))


def checked_stretch(name: str, samples: object) -> Floats:
    """One channel's signal, from which a detector takes its threshold. It may have gaps."""
    stretch = floats(name, samples)
    if stretch.ndim != 1 or len(stretch) > MOST_KEPT or (np.abs(stretch) > HUGE).any():
        raise _spoiled(name, "is not a stretch of one channel")
    return stretch


def checked_rest(samples: object, rate_hz: float) -> Floats:
    rest = checked_stretch("Profile.detector_rest", samples)
    if np.isfinite(rest).sum() < SHORTEST_REST_S * rate_hz:
        raise _spoiled("Profile.detector_rest", "is too short")
    return rest


def check_one_muscle(detector: Detector, baseline: Baseline, classes: int) -> None:
    if classes != 2 or detector.channel not in np.flatnonzero(baseline.live).tolist():
        raise _spoiled("Profile.detector", "needs a live channel and just one movement")


def _array(name: str, values: object, shape: tuple[int, ...], least: float | Floats, most: float | Floats) -> Floats:
    array = floats(name, values)
    if array.shape != shape:
        raise _spoiled(name, f"has the shape {array.shape}, where {shape} is expected")
    if not ((least <= array) & (array <= most)).all():
        raise _spoiled(name, "holds a value that is out of range")
    return np.require(array, requirements=["C", "A", "W"])  # numba would compile afresh for any other layout


def _whole_array(name: str, values: object, shape: tuple[int, ...], least: float, most: float) -> Ints:
    array = _array(name, values, shape, least, most)
    if (array % 1).any():
        raise _spoiled(name, "holds a fraction")
    return array.astype(np.int64)


def _spoiled(name: str, fault: str) -> InputError:
    return InputError(f"{name} {fault}; use the profile as it was made, or calibrate again.")
