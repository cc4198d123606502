"""Wrist angles from a goniometer's readings, whichever way round it was strapped on.

To set one up, run a `devices.cues.Sitting` over `POSES` on a source that has no `Goniometer` yet, and `fit` it.
"""

from dataclasses import dataclass

import numpy as np

from devices.cues import schedule
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.signal import ANGLE_THRESHOLD_DEG, Floats, Recording, runs

POSES = schedule(hold_s=4.0, rest_s=3.0)  # straight, then as far as is comfortable each way
LEAST_RANGE_DEG = 4.0  # less is no more than the sensor's crosstalk
LEAST_THRESHOLD_DEG = 3.0
WIDEST_DEG = 120.0  # no wrist bends further, so the readings cannot be degrees

_AXES = ((Movement.FLEXION, Movement.EXTENSION), (Movement.ABDUCTION, Movement.ADDUCTION))


@dataclass(frozen=True)
class Axis:
    column: int  # which of the device's two readings, from 0
    zero: float  # the reading with the wrist straight
    degrees_per_unit: float  # negative when the sensor is on backwards
    positive_deg: float  # the range toward flexion or abduction
    negative_deg: float  # and toward extension or adduction, also as a positive number


@dataclass(frozen=True)
class Goniometer:
    """Turns a sensor's readings into wrist angles."""

    flexion: Axis | None = None
    abduction: Axis | None = None

    def degrees(self, readings: Floats) -> Floats:
        """Samples x (flexion, abduction), with NaN on an axis that was not set up."""
        angles_deg = np.full((len(readings), 2), np.nan)
        for index, axis in enumerate((self.flexion, self.abduction)):
            if axis:
                angles_deg[:, index] = (readings[:, axis.column] - axis.zero) * axis.degrees_per_unit
        return angles_deg

    @property
    def ranges_deg(self) -> dict[Movement, float]:
        """How far the wrist went in each direction that was measured."""
        return {
            movement: range_deg
            for axis, pair in zip((self.flexion, self.abduction), _AXES, strict=True)
            if axis
            for movement, range_deg in zip(pair, (axis.positive_deg, axis.negative_deg), strict=True)
        }

    @property
    def suggested_threshold_deg(self) -> float:
        """The usual threshold, or for a stiff wrist 60% of its smallest range, so that it can pass it every way."""
        usable = [range_deg for range_deg in self.ranges_deg.values() if range_deg >= LEAST_RANGE_DEG]
        return float(np.clip(round(0.6 * min(usable, default=WIDEST_DEG)), LEAST_THRESHOLD_DEG, ANGLE_THRESHOLD_DEG))


class ZeroBridge:
    """Some sketches print 0 when they have no new reading. A wrist cannot jump there, so the last reading stands."""

    JUMP = 5.0
    LONGEST_SAMPLES = 10  # after which the zero is believed

    def __init__(self) -> None:
        self._last = [0.0, 0.0]
        self._bridged = [0, 0]

    def over(self, readings: Floats) -> Floats:
        rows = readings.tolist()
        for row in rows:
            for axis, value in enumerate(row):
                if value == 0 and abs(self._last[axis]) >= self.JUMP and self._bridged[axis] < self.LONGEST_SAMPLES:
                    row[axis] = self._last[axis]
                    self._bridged[axis] += 1
                else:
                    self._last[axis], self._bridged[axis] = value, 0
        return np.array(rows).reshape(-1, 2)


def fit(poses: Recording, *, flexion_span_deg: float | None = None) -> Goniometer:
    """Find each axis's reading, zero, direction and range from cued poses.

    The readings are taken to be degrees. For a sensor that gives volts or counts, `flexion_span_deg` is the angle
    from full extension to full flexion, measured with a protractor; both axes then share that scale.
    """
    zero, jitter = _held(poses, Movement.REST)
    if np.isnan(zero).all():
        raise InputError("No goniometer readings arrived; check its cable, and which columns or port it uses.")
    # reach[axis, direction, column], from zero. A pose that was not asked for counts as no movement.
    reach = np.nan_to_num([[_held(poses, movement)[0] - zero for movement in pair] for pair in _AXES])
    swing = reach[:, 0] - reach[:, 1]
    swing[:, ~(np.abs(swing).max(axis=0) > 4 * jitter)] = 0
    # Each axis shows on the other's reading too, so the readings are shared out as a pair.
    columns = (0, 1) if np.abs(swing).trace() >= np.abs(swing[::-1]).trace() else (1, 0)
    scale = _scale(abs(swing[0, columns[0]]), flexion_span_deg)
    if np.abs(reach).max() * scale > WIDEST_DEG:
        raise InputError("The goniometer's readings are not degrees; give the angle from full extension to flexion.")

    def axis(index: int) -> Axis | None:
        column = columns[index]
        if abs(swing[index, column]) * scale < LEAST_RANGE_DEG:
            return None
        gain = float(np.copysign(scale, swing[index, column]))
        positive_deg, negative_deg = np.maximum(reach[index, :, column] * gain * (1, -1), 0).tolist()
        return Axis(column, float(zero[column]), gain, positive_deg, negative_deg)

    goniometer = Goniometer(axis(0), axis(1))
    if not goniometer.ranges_deg:
        raise InputError("The goniometer hardly moved; check that it spans the wrist, and help the hand each way.")
    return goniometer


def _scale(flexion_swing: float, flexion_span_deg: float | None) -> float:
    if flexion_span_deg is None:
        return 1.0
    if not LEAST_RANGE_DEG <= flexion_span_deg <= 2 * WIDEST_DEG:
        raise InputError(f"A wrist cannot span {flexion_span_deg:g} degrees; measure from full extension to flexion.")
    return flexion_span_deg / flexion_swing if flexion_swing else 0.0


def _held(poses: Recording, movement: Movement) -> tuple[Floats, Floats]:
    """Each reading's median, and its median deviation, over the second half of every hold: the wrist has arrived."""
    readings, labels = poses.samples.angles_deg, poses.samples.labels
    centre, spread = np.full(2, np.nan), np.full(2, np.nan)
    if readings is None or labels is None:
        return centre, spread
    holds = [run for run in runs(labels) if labels[run.start] == movement.code]
    settled = np.concatenate([readings[:0], *(readings[(run.start + run.stop) // 2 : run.stop] for run in holds)])
    for column, values in enumerate(settled.T):
        if len(finite := values[np.isfinite(values)]):
            centre[column] = np.median(finite)
            spread[column] = np.median(np.abs(finite - centre[column]))
    return centre, spread
