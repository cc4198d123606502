"""The modified Lidierth detector: Hodges's envelope, with short gaps bridged and short bursts ignored."""

from hmi.onset.detector import Parameters
from hmi.onset.stages import Flags, Since, count


class Bridged:
    """Active once a burst has lasted `hold_ms`, and until a gap in it outlasts `gap_ms`."""

    def __init__(self, parameters: Parameters, rate_hz: float) -> None:
        self._gap, self._hold = count(parameters.gap_ms, rate_hz), count(parameters.hold_ms, rate_hz)
        self._since_above, self._since_quiet = Since(Since.LONG_AGO), Since()

    def process(self, above: Flags) -> Flags:
        gap = self._since_above.process(above)
        burst = self._since_quiet.process(gap > self._gap)
        return burst - gap >= self._hold  # a gap that has not closed yet is no part of the burst
