"""Each channel's power, a tenth of a second at a time."""

import numpy as np

from hmi.movements import UNLABELLED
from hmi.signal import LARGEST, Codes, Floats, SignalInfo

FRAME_S = 0.1  # a whole number of cycles of 50 and of 60 Hz, so mains hum falls in bins of its own
LOWEST_HZ = 20.0
MAINS_HZ = (50.0, 60.0)


def frame_samples(info: SignalInfo) -> int:
    return max(2, round(FRAME_S * info.rate_hz))


def frame_sizes(emg: Floats, info: SignalInfo) -> Floats:
    """Frames x channels: an envelope's mean, or raw EMG's power without the offset, sway or hum.

    NaN where a sample was lost or every channel was flat.
    """
    size = frame_samples(info)
    frames = emg[: len(emg) // size * size].reshape(-1, size, info.channels)
    with np.errstate(invalid="ignore", over="ignore"):
        if info.envelope:
            sizes = frames.mean(axis=1)
        else:
            hertz = np.fft.rfftfreq(size, 1 / info.rate_hz)
            kept = (hertz > LOWEST_HZ - hertz[1] / 2) & (np.abs(hertz[:, None] - MAINS_HZ).min(axis=1) > hertz[1] / 2)
            spectrum = np.fft.rfft(frames - frames[:, :1], axis=1)[:, kept]
            sizes = 2 * np.square(np.abs(spectrum) / size).sum(axis=1)
            sizes[~sizes.any(axis=1)] = np.nan
    sizes[~(np.abs(frames) < LARGEST).all(axis=(1, 2))] = np.nan
    return sizes


def zero_of(sizes: Floats, info: SignalInfo) -> Floats | None:
    """Where an envelope would lie with no activity. A board may add any offset, so rest's own wander gives it away."""
    if not info.envelope or not len(known := sizes[~np.isnan(sizes[:, 0])]):
        return None
    low, quartile = np.quantile(known, [0.02, 0.25], axis=0)
    estimate = low - 2 * (quartile - low)
    return np.where(low >= 0, np.maximum(estimate, 0), estimate)


def power_of(sizes: Floats, zero: Floats | None) -> Floats:
    return sizes if zero is None else np.maximum(sizes - zero, 0) ** 2


class PowerTrack:
    """Gathers a signal as frames, each with the cue at its middle. Hours of it take a few megabytes."""

    def __init__(self, info: SignalInfo) -> None:
        self.info, self._size = info, frame_samples(info)
        self._spare_emg, self._spare_cues = np.empty((0, info.channels)), np.empty(0, np.int8)
        self._sizes, self._cues = [self._spare_emg], [self._spare_cues]

    @property
    def frame_s(self) -> float:
        return self._size / self.info.rate_hz

    @property
    def zero(self) -> Floats | None:
        return zero_of(np.concatenate(self._sizes), self.info)

    @property
    def power(self) -> Floats:
        sizes = np.concatenate(self._sizes)
        return power_of(sizes, zero_of(sizes, self.info))

    @property
    def cues(self) -> Codes:
        return np.concatenate(self._cues)

    def add(self, emg: Floats, cues: Codes | None = None) -> Floats:
        """Returns the sizes of the frames that these samples complete."""
        cues = np.full(len(emg), UNLABELLED, np.int8) if cues is None else cues
        emg, cues = np.concatenate([self._spare_emg, emg]), np.concatenate([self._spare_cues, cues])
        whole = len(emg) // self._size * self._size
        self._spare_emg, self._spare_cues = emg[whole:].copy(), cues[whole:].copy()
        if not whole:
            return emg[:0]
        self._sizes.append(frame_sizes(emg, self.info))
        self._cues.append(cues[self._size // 2 : whole : self._size].copy())
        return self._sizes[-1]
