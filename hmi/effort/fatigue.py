"""Fatigue, from the fall in median frequency as a muscle's fibres conduct more slowly.

Median frequency also depends on the muscle, the electrode and the effort. So it is read only during steady holds, and
each movement on each channel is compared with its own first holds, at a like effort.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmi.signal import Codes, Floats, Recording, runs

BAND_HZ = (20.0, 450.0)
FULL_BAND_RATE_HZ = 500.0  # slower sampling loses most of the band

SETTLE_S = 0.25  # the start of a hold is a transient
WINDOW_S = 0.25
WINDOWS = 4  # to a reading
READINGS = 10  # to the fresh reference, and to the recent value that is compared with it
LIKE_EFFORT = 2.0  # a reading counts while its amplitude is within this factor of the reference's
STALE_S = 180.0  # a reading this old no longer describes the muscle
RECOVERY_S = 15.0  # nor does one from before a rest this long
TIRED_FALL, RESTED_FALL = 0.15, 0.10


def band_limited(rate_hz: float) -> bool:
    """Whether the rate cuts off so much of the spectrum that the trend understates fatigue."""
    return rate_hz < FULL_BAND_RATE_HZ


def median_frequency(windows: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """Each channel's median frequency and amplitude, from windows x channels x samples. NaN for a flat channel."""
    length = windows.shape[-1]
    bin_hz = rate_hz / length
    first, last = round(BAND_HZ[0] / bin_hz), round(BAND_HZ[1] / bin_hz)
    power = (np.abs(np.fft.rfft(windows)[..., first : last + 1]) ** 2).mean(axis=0)
    below = power.cumsum(axis=1)
    half = below[:, -1:] / 2
    with np.errstate(invalid="ignore", divide="ignore"):
        # The share of each bin that lies under the half-way point, summed, is the median in bins.
        bins = np.clip((half - below + power) / power, 0, 1).sum(axis=1)
    return (first - 0.5 + bins) * bin_hz, np.sqrt(2 * below[:, -1]) / length


@dataclass(frozen=True, slots=True)
class _Reading:
    time_s: float
    fall: float


class _Muscle:
    """What is known of one movement: its unfinished reading, its fresh reference and its recent falls."""

    def __init__(self, channels: int, window: int) -> None:
        self.windows = np.empty((WINDOWS, channels, window))
        self.filled = 0
        self.recent: deque[_Reading] = deque(maxlen=READINGS)
        self._first: list[tuple[Floats, Floats]] = []
        self._fresh_hz = self._fresh_amplitude = np.zeros(channels)

    def read(self, time_s: float, median_hz: Floats, amplitude: Floats) -> None:
        if np.isnan(median_hz).all():
            return
        if len(self._first) < READINGS:
            self._first.append((median_hz, amplitude))
            if len(self._first) == READINGS:
                self._fresh_hz, self._fresh_amplitude = np.ma.median(np.ma.masked_invalid(self._first), 0).filled(0)
            return
        fresh = self._fresh_amplitude
        alike = (amplitude > fresh / LIKE_EFFORT) & (amplitude < fresh * LIKE_EFFORT) & (median_hz > 0)
        weight = fresh[alike]  # the channels over the working muscle count most
        if weight.sum() > fresh.sum() / 2:
            kept = weight @ (median_hz[alike] / self._fresh_hz[alike]) / weight.sum()
            self.recent.append(_Reading(time_s, 1 - float(kept)))

    def fall(self, since_s: float) -> float | None:
        falls = sorted(reading.fall for reading in self.recent if reading.time_s > since_s)
        return (falls[READINGS // 2 - 1] + falls[READINGS // 2]) / 2 if len(falls) == READINGS else None


class FatigueTrend:
    """Follows a stream. `fall` is the share by which median frequency has fallen, for the most tired movement."""

    def __init__(self, rate_hz: float, channels: int) -> None:
        self.fall: float | None = None  # until one movement has been held for about 20 s in all, and after a rest
        self.tired = False
        self.band_limited = band_limited(rate_hz)
        self._rate_hz = rate_hz
        self._window = np.empty((round(WINDOW_S * rate_hz), channels))
        self._usable = self._every = np.ones(channels, bool)
        self._settle = round(SETTLE_S * rate_hz)
        self._muscles: dict[int, _Muscle] = {}
        self._code = self._samples = self._held = 0
        self._rested_s = 0.0

    def update(self, block: Floats, movement_code: int, usable: NDArray[np.bool_] | None = None) -> None:
        """Take filtered samples x channels, the code of the movement held, and the sound channels if not all."""
        if movement_code != self._code:
            self._code, self._held = movement_code, 0
        if movement_code > 0:
            self._hold(block, usable)
        elif movement_code == 0:  # an unknown movement is neither a hold nor a rest
            self._held += len(block)
            if self._held >= RECOVERY_S * self._rate_hz:
                self._rested_s = (self._samples + len(block)) / self._rate_hz
                self.fall, self.tired = None, False
        self._samples += len(block)

    def _hold(self, block: Floats, usable: NDArray[np.bool_] | None) -> None:
        length, rows, steady = len(self._window), len(block), self._held - self._settle
        row = -steady if steady < 0 else 0
        while row < rows:
            at = (steady + row) % length
            count = min(length - at, rows - row)
            self._window[at : at + count] = block if count == rows else block[row : row + count]
            if not at:
                self._usable = self._every
            if usable is not None:
                self._usable = self._usable & usable
            row += count
            if at + count == length:
                self._keep((self._samples + row) / self._rate_hz)
        self._held += rows

    def _keep(self, time_s: float) -> None:
        if self._code not in self._muscles:
            self._muscles[self._code] = _Muscle(*self._window.T.shape)
        muscle = self._muscles[self._code]
        muscle.windows[muscle.filled] = self._window.T
        muscle.windows[muscle.filled, ~self._usable] = np.nan
        muscle.filled = (muscle.filled + 1) % WINDOWS
        if muscle.filled == 0:
            muscle.read(time_s, *median_frequency(muscle.windows, self._rate_hz))
            since_s = max(time_s - STALE_S, self._rested_s)
            falls = [fall for each in self._muscles.values() if (fall := each.fall(since_s)) is not None]
            self.fall = max(falls, default=None)
            self.tired = self.fall is not None and self.fall >= (RESTED_FALL if self.tired else TIRED_FALL)


@dataclass(frozen=True)
class FatigueCourse:
    """The trend through a whole recording, about once a second wherever it could be told."""

    times_s: tuple[float, ...] = ()
    falls: tuple[float, ...] = ()
    tired_at_s: float | None = None  # when a rest would first have been suggested
    band_limited: bool = False

    @property
    def fall(self) -> float | None:
        """By the end."""
        return self.falls[-1] if self.falls else None

    @property
    def sentence(self) -> str:
        if self.fall is None:
            return "Fatigue cannot be told: that takes about 20 s of raw EMG from one held movement."
        change = f"Median frequency ended {abs(self.fall):.0%} {'lower' if self.fall >= 0 else 'higher'}"
        if abs(self.fall) < 0.005:
            change = "Median frequency ended level"
        tired = "no sign of fatigue"
        if self.tired_at_s is not None:
            tired = f"the muscle was tiring by {self.tired_at_s:.0f} s" + ", and recovered" * (self.fall < RESTED_FALL)
        caveat = " At this rate most of the EMG band is missing, so fatigue can go unseen." if self.band_limited else ""
        return f"{change}: {tired}.{caveat}"


def course(recording: Recording) -> FatigueCourse:
    """Follow a raw recording. Where no label names a movement, every contraction is taken for the same one."""
    from hmi.onset.conditioning import Conditioner  # brings scipy, which the live trend does without

    info, emg, labels = recording.info, recording.samples.emg, recording.samples.labels
    if info.envelope or recording.seconds < READINGS * WINDOWS * WINDOW_S:
        return FatigueCourse(band_limited=band_limited(info.rate_hz))
    columns = []
    for channel in emg.T:
        conditioner = Conditioner(channel[np.isfinite(channel)][: round(60 * info.rate_hz)], info.rate_hz, False)
        columns.append(conditioner.process(channel))
    filtered, rate_hz, stride = np.column_stack(columns), conditioner.rate_hz, conditioner.stride
    codes = labels[::stride] if labels is not None and (labels > 0).any() else _contractions(filtered, rate_hz)
    finite = np.isfinite(emg[::stride])

    trend = FatigueTrend(rate_hz, info.channels)
    times_s, falls, tired_at_s = [], [], None
    for span in runs(codes):
        for start in range(span.start, span.stop, round(rate_hz)):
            block = slice(start, min(span.stop, start + round(rate_hz)))
            trend.update(filtered[block], int(codes[start]), np.logical_and.reduce(finite[block]))
            if trend.fall is not None and codes[start] > 0:
                times_s.append(block.stop / rate_hz)
                falls.append(trend.fall)
                if trend.tired and tired_at_s is None:
                    tired_at_s = times_s[-1]
    return FatigueCourse(tuple(times_s), tuple(falls), tired_at_s, trend.band_limited)


def _contractions(filtered: Floats, rate_hz: float) -> Codes:
    """1 where the signal is within a factor of 3 of its loudest tenth. One long hold is thus all contraction."""
    step = round(rate_hz / 10)
    amplitude = np.add.reduceat(np.abs(filtered).sum(axis=1), np.arange(0, len(filtered), step))
    loud = amplitude > np.quantile(amplitude, 0.9) / 3
    return loud.repeat(step)[: len(filtered)].astype(np.int8)
