"""What every detector needs done to a channel first: no gaps, offset, drift or hum, and no more than 2 kHz."""

import numpy as np
from scipy.signal import butter, iirnotch, welch

from hmi.onset.stages import Filter
from hmi.signal import Floats

BAND_HZ = (20.0, 450.0)
WORKING_HZ = 1000.0
MAINS_HZ = (50.0, 60.0)
HUM_RATIO = 5.0  # a mains line this far above the spectrum beside it is worth a notch


class Conditioner:
    """Filters one channel for the onset detectors.

    Built from a finite stretch of the channel at rest. It keeps one sample in `stride`.
    """

    def __init__(self, rest: Floats, rate_hz: float, envelope: bool) -> None:
        self.stride = max(1, int(rate_hz / WORKING_HZ))
        self.rate_hz = rate_hz / self.stride
        self._envelope = envelope
        self._last = np.nan
        self._zero = float(rest.min()) if envelope else np.nan  # raw EMG takes its first sample: offsets wander
        self._skip = 0
        self._filters = [] if envelope else [Filter(*design) for design in self._designs(rest, rate_hz)]

    def _designs(self, rest: Floats, rate_hz: float) -> list[tuple[Floats, Floats]]:
        designs = [butter(2, BAND_HZ[0], "highpass", fs=rate_hz)]
        if self.stride > 1:
            designs.append(butter(4, BAND_HZ[1], fs=rate_hz))
        return designs + [iirnotch(hz, hz / 4, fs=rate_hz) for hz in _hum_hz(rest, rate_hz)]

    def process(self, samples: Floats) -> Floats:
        """The result is empty when none of the samples is one to keep."""
        finite = np.isfinite(samples)
        if not finite.all():  # repeating the last good sample keeps a gap from ringing the filters
            latest = np.maximum.accumulate(np.where(finite, np.arange(1, len(samples) + 1), 0))
            samples = np.concatenate([[self._last], samples])[latest]
        self._last = samples[-1]
        if np.isnan(self._zero):
            self._zero = samples[finite.argmax()]
        samples = samples - self._zero
        samples[np.isnan(samples)] = 0  # before the first good sample
        for stage in self._filters:
            samples = stage.process(samples)
        kept = samples[self._skip :: self.stride]
        self._skip = (self._skip - len(samples)) % self.stride
        return np.maximum(kept, 0) if self._envelope else kept


def _hum_hz(rest: Floats, rate_hz: float) -> list[float]:
    """The mains harmonics that stand out at rest. Hum hides weak EMG, but a needless notch takes some of it away."""
    if len(rest) < rate_hz:
        return []
    hz, power = welch(rest, rate_hz, nperseg=round(rate_hz / 2))
    lines = {mains * harmonic for mains in MAINS_HZ for harmonic in range(1, 8)}
    return [
        line
        for line in sorted(lines)
        if line < 0.48 * rate_hz
        and power[np.abs(hz - line).argmin()] > HUM_RATIO * np.median(power[np.abs(hz - line) < 15])
    ]
