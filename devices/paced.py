"""Real time for a signal that has none."""

import time

from devices.source import Tape
from hmi.signal import Chunk, SignalInfo

PACKET_S = 0.005


class Paced:
    """A tape as a source like any other: samples come when a device would have sent them."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.origin = tape.origin
        self._opened_at = 0.0
        self._sent = 0

    def open(self) -> SignalInfo:
        self._opened_at, self._sent = time.monotonic(), 0
        return self.tape.info

    def read(self) -> Chunk:
        rate_hz = self.tape.info.rate_hz
        time.sleep(max(PACKET_S, 1 / rate_hz))
        due = int((time.monotonic() - self._opened_at) * rate_hz) - self._sent
        self._sent += due
        return self.tape.take(due)

    def close(self) -> None:
        """A tape holds nothing to release."""
