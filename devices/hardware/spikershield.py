"""Backyard Brains' SpikerShield: 10-bit counts as three bits then seven, with the top bit set at a frame's start."""

import numpy as np

from devices.hardware.frames import Framer, count_channels
from hmi.signal import Floats

TOTAL_RATE_HZ = 10_000.0  # shared among the channels
MOST_LOST = 256  # junk says little about how long it lasted

_MESSAGE = rb"\xff\xff\x01\x01\x80\xff.{0,64}?\xff\xff\x01\x01\x81\xff"


def select(channels: int) -> bytes:
    return b"c:%d;\n" % channels


def channels_in(heard: bytes) -> int | None:
    return count_channels(heard, _framer, range(1, 7))


def _framer(channels: int) -> Framer:
    # Only the start of the next frame proves that this one had the right length.
    return Framer(rb"[\x80-\x87][\x00-\x7f](?:[\x00-\x07][\x00-\x7f]){%d}(?=[\x80-\x87])" % (channels - 1), _MESSAGE)


class SpikerShieldParser:
    """Turns a SpikerShield's bytes into rows of samples."""

    def __init__(self, channels: int) -> None:
        self.columns = channels
        self._framer = _framer(channels)
        self._begun = False

    def feed(self, data: bytes) -> Floats:
        """Samples x channels. There is no counter, so junk becomes as many rows of NaN as it could have held."""
        found = self._framer.feed(data)
        if not found:
            return np.empty((0, self.columns))
        lost = np.ceil(np.array([skipped for skipped, _ in found]) / (2 * self.columns)).astype(int)
        lost[0] *= self._begun  # joining in the middle of a frame loses nothing
        self._begun = True
        places = np.cumsum(np.minimum(lost, MOST_LOST) + 1) - 1
        halves = np.frombuffer(b"".join(frame for _, frame in found), np.uint8).reshape(-1, self.columns, 2)
        rows = np.full((places[-1] + 1, self.columns), np.nan)
        rows[places] = (halves[..., 0] & 0x07) * 128.0 + halves[..., 1]
        return rows
