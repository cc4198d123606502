"""What a Myo armband understands and sends, whichever radio carries it."""

from collections.abc import Iterable

import numpy as np

from hmi.signal import Chunk, SignalInfo

INFO = SignalInfo(rate_hz=200.0, channels=8, ring=True)

SEND_EMG = bytes.fromhex("01 03 02 00 00")  # signed, with the mains removed; the motion sensors and poses stay off
STAY_AWAKE = bytes.fromhex("09 01 01")
ALLOW_SLEEP = bytes.fromhex("09 01 00")
BUZZ = bytes.fromhex("03 01 01")  # tells the wearer which armband has been found

NOT_FOUND = "No Myo armband answered; charge it, move it to wake it, and close Myo Connect."


def uuid(short: int) -> str:
    return f"d506{short:04x}-a904-deb9-4748-2c7f4a124842"


CONTROL_SERVICE = uuid(0x0001)


def samples(notifications: Iterable[bytes]) -> Chunk:
    """Each notification holds two samples. One of the wrong length stands for two that were lost."""
    pairs = [
        np.frombuffer(data, np.int8).reshape(2, 8) if len(data) == 16 else np.full((2, 8), np.nan)
        for data in notifications
    ]
    return Chunk(np.concatenate([np.empty((0, 8)), *pairs]))
