"""The RMS detector: a moving RMS, read at intervals, that must agree with itself before the state changes."""

import numpy as np

from hmi.onset.detector import Parameters
from hmi.onset.stages import Flags, MovingMean, Since, count
from hmi.signal import Floats


class SteppedRms:
    def __init__(self, parameters: Parameters, rest: Floats, rate_hz: float) -> None:
        power = float(np.mean(rest**2))
        self._power = MovingMean(count(parameters.window_ms, rate_hz), power)
        self._step = count(parameters.step_ms, rate_hz)
        self._held, self._phase = power, 0

    def process(self, samples: Floats) -> Floats:
        power = np.concatenate([[self._held], self._power.process(samples**2)])
        now = np.arange(1, len(power))
        held = power[np.maximum(0, now - (now + self._phase) % self._step)]
        self._held, self._phase = held[-1], (self._phase + len(samples)) % self._step
        return np.sqrt(held)


class Agreed:
    """Changes state, either way, only after `hold_ms` on the other side of the threshold."""

    def __init__(self, parameters: Parameters, rate_hz: float) -> None:
        self._hold = count(parameters.hold_ms, rate_hz)
        self._since_above, self._since_below = Since(Since.LONG_AGO), Since()
        self._since_on, self._since_off = Since(Since.LONG_AGO), Since()

    def process(self, above: Flags) -> Flags:
        on = self._since_below.process(~above) >= self._hold
        off = self._since_above.process(above) >= self._hold
        return self._since_on.process(on) < self._since_off.process(off)
