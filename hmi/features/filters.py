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

_POWER, _HUM_50, _HUM_60, _LINGER = range(4)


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
        self._delays = np.zeros((channels, len(self._sections), 2))
        self._hum = np.zeros((channels, 4))
        self._hum[humming, _LINGER] = HUM_LINGERS_S
        self._offset: Floats | None = None

    @property
    def humming(self) -> Flags:
        return self._hum[:, _LINGER] > 0

    def process(self, block: Floats) -> tuple[Floats, Floats, Floats]:
        """The block without hum, the same within the band, and the amplitude of the hum that was taken out."""
        if self._offset is None:
            self._offset = block[0].copy()
        return _filter(block, self._offset, self._sections, self._notches, self._delays, self._hum, self._rate_hz)

    def restart(self) -> None:
        """After a gap the offset may be another, and a step through the filters would look like a contraction."""
        self._offset = None
        self._delays[:] = 0


@njit(cache=True, nogil=True, inline="always")
def _biquad(x: float, sections: Floats, delays: Floats, c: int, s: int) -> float:
    y = sections[s, 0] * x + delays[c, s, 0]
    delays[c, s, 0] = sections[s, 1] * x - sections[s, 4] * y + delays[c, s, 1]
    delays[c, s, 1] = sections[s, 2] * x - sections[s, 5] * y
    return y


@njit(cache=True, nogil=True)
def _filter(
    block: Floats, offset: Floats, sections: Floats, notches: int, delays: Floats, hum: Floats, rate_hz: float
) -> tuple[Floats, Floats, Floats]:
    samples, channels = block.shape
    quiet, banded, removed = np.empty_like(block), np.empty_like(block), np.zeros(channels)
    fade = 1 / (HUM_MEMORY_S * rate_hz)
    for c in range(channels):
        for n in range(samples):
            x = notched = block[n, c] - offset[c]
            for s in range(notches):
                before, notched = notched, _biquad(notched, sections, delays, c, s)
                if s < len(MAINS_HZ):
                    hum[c, _HUM_50 + s] += fade * ((before - notched) ** 2 - hum[c, _HUM_50 + s])
            y = notched if hum[c, _LINGER] > 0 else x
            taken = x - y
            quiet[n, c] = y + offset[c]
            for s in range(notches, len(sections)):
                y = _biquad(y, sections, delays, c, s)
            banded[n, c] = y
            hum[c, _POWER] += fade * (y * y + taken * taken - hum[c, _POWER])
        strongest = max(hum[c, _HUM_50], hum[c, _HUM_60])
        if strongest > HUM_SHARE * hum[c, _POWER] and strongest > 1e-200:
            hum[c, _LINGER] = HUM_LINGERS_S
        else:
            hum[c, _LINGER] -= samples / rate_hz
        removed[c] = np.sqrt(strongest) if hum[c, _LINGER] > 0 else 0.0
        for s in range(len(sections)):  # a flat channel would decay into denormal numbers, which are very slow
            if abs(delays[c, s, 0]) + abs(delays[c, s, 1]) < 1e-100:
                delays[c, s, 0] = delays[c, s, 1] = 0.0
    return quiet, banded, removed
