"""Streaming filters: the offset, mains hum where there is any, and the band of EMG."""

import numpy as np
from numba import njit
from scipy.signal import butter, iirnotch

from adaptation.arrays import Flags, Floats

MAINS_HZ = (50.0, 60.0)
HARMONICS = 3
NOTCH_WIDTH_HZ = 4.0  # wide enough for a board whose clock is 2% off
HUM_MEMORY_S = 0.5
HUM_SHARE = 0.5  # of a channel's power, for its notch to come on
HUM_LINGERS_S = 30.0  # a contraction hides hum, so the notch stays on for longer than one lasts

_POWER, _HUM_50, _HUM_60, _LINGER, _REMOVED = range(5)


class Filters:
    """Takes out the offset, mains hum, and all that lies outside the band.

    A notch rings after every contraction and delays the stop, so each channel's is on only while it hums.
    """

    def __init__(self, rate_hz: float, band_hz: tuple[float, float], humming: Flags) -> None:
        channels = len(humming)
        low_hz, high_hz = band_hz
        band = [butter(2, min(low_hz, rate_hz / 10), "highpass", fs=rate_hz, output="sos")]
        if high_hz < 0.4 * rate_hz:
            band.append(butter(2, high_hz, fs=rate_hz, output="sos"))
        tones_hz = [n * hz for n in range(1, HARMONICS + 1) for hz in MAINS_HZ if n * hz < 0.48 * rate_hz]
        notches = [np.concatenate(iirnotch(hz, hz / NOTCH_WIDTH_HZ, fs=rate_hz)) for hz in tones_hz]
        self._rate_hz = float(rate_hz)
        self._notches = len(notches)
        self._sections = np.vstack(notches + band)
        self._delays = np.zeros((len(self._sections), channels, 2))
        self._hum = np.zeros((_REMOVED + 1, channels))
        self._hum[_LINGER, humming] = HUM_LINGERS_S
        self._removed = self._hum[_REMOVED]
        self._offset: Floats | None = None

    @property
    def humming(self) -> Flags:
        return self._hum[_LINGER] > 0

    def process(self, block: Floats) -> tuple[Floats, Floats, Floats]:
        """The block without hum, the same within the band, and the amplitude of the hum that was taken out."""
        if self._offset is None:
            self._offset = block[0].copy()
        quiet, banded = np.empty(block.shape), np.empty(block.shape)
        _filter(
            block, self._offset, self._sections, self._notches, self._delays, self._hum, self._rate_hz, quiet, banded
        )
        return quiet, banded, self._removed

    def restart(self) -> None:
        """After a gap the offset may be another, and a step through the filters would look like a contraction."""
        self._offset = None
        self._delays[:] = 0


@njit(cache=True, inline="always")
def _biquad(x: float, sections: Floats, delays: Floats, s: int, c: int) -> float:
    y = sections[s, 0] * x + delays[s, c, 0]
    delays[s, c, 0] = sections[s, 1] * x - sections[s, 4] * y + delays[s, c, 1]
    delays[s, c, 1] = sections[s, 2] * x - sections[s, 5] * y
    return y


@njit(cache=True, error_model="numpy")
def _filter(
    block: Floats,
    offset: Floats,
    sections: Floats,
    notches: int,
    delays: Floats,
    hum: Floats,
    rate_hz: float,
    quiet: Floats,
    banded: Floats,
) -> None:
    samples, channels = block.shape
    fade = 1 / (HUM_MEMORY_S * rate_hz)
    notched, humming = np.empty(channels), hum[_LINGER] > 0
    running = notches if humming.any() else min(notches, len(MAINS_HZ))  # the first two also listen for hum
    for n in range(samples):  # channels are innermost, since a filter must wait for its own last sample
        for c in range(channels):
            notched[c] = block[n, c] - offset[c]
        for s in range(running):
            for c in range(channels):
                before, notched[c] = notched[c], _biquad(notched[c], sections, delays, s, c)
                if s < len(MAINS_HZ):
                    hum[_HUM_50 + s, c] += fade * ((before - notched[c]) ** 2 - hum[_HUM_50 + s, c])
        for c in range(channels):
            x = block[n, c] - offset[c]
            y = notched[c] if humming[c] else x
            taken = x - y
            quiet[n, c] = y + offset[c]
            for s in range(notches, len(sections)):
                y = _biquad(y, sections, delays, s, c)
            banded[n, c] = y
            hum[_POWER, c] += fade * (y * y + taken * taken - hum[_POWER, c])
    for c in range(channels):
        strongest = max(hum[_HUM_50, c], hum[_HUM_60, c])
        if strongest > HUM_SHARE * hum[_POWER, c] and strongest > 1e-200:
            hum[_LINGER, c] = HUM_LINGERS_S
        else:
            hum[_LINGER, c] -= samples / rate_hz
        hum[_REMOVED, c] = np.sqrt(strongest) if hum[_LINGER, c] > 0 else 0.0
        for s in range(len(sections)):  # a flat channel would decay into denormal numbers, which are very slow
            if abs(delays[s, c, 0]) + abs(delays[s, c, 1]) < 1e-100 or running <= s < notches:
                delays[s, c, 0] = delays[s, c, 1] = 0.0
