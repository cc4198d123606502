"""Whether a stretch of signal is fit to steer by."""

from dataclasses import dataclass

import numpy as np

from hmi.signal import Floats

MAINS_HZ = (50, 60)
SEGMENT_S = 1.0
MOST_SEGMENTS = 120  # spread over a long signal, they say as much as all of it
SHORTEST_SEGMENT = 32

RAILED_SHARE = 0.05  # of the samples, sitting at the lowest or highest value
RAILED_LEVELS = 16  # a quiet channel of a coarse converter has so few values that its extremes are common too
HUM_SHARE = 0.5  # of the power
HUM_WIDTH_HZ = 2.0  # mains wanders, and so do cheap clocks
SLOW_HZ = 10.0  # raw EMG has next to nothing below this, and an envelope little above it
ENVELOPE_SLOW_SHARE = 0.6
ENVELOPE_SKEW = 0.3
RATE_SLACK = 0.05


@dataclass(frozen=True)
class ChannelQuality:
    offset: float  # the mean, in the signal's own unit
    spread: float  # the standard deviation
    flat: bool
    railed_share: float
    hum_share: float
    hum_hz: int | None  # the mains frequency, where its hum outweighs all else

    @property
    def railed(self) -> bool:
        return self.railed_share >= RAILED_SHARE

    @property
    def verdict(self) -> str:
        """One word for a table or a badge: the worst fault, or "good"."""
        return "flat" if self.flat else "railed" if self.railed else "hum" if self.hum_hz else "good"


@dataclass(frozen=True)
class Quality:
    channels: tuple[ChannelQuality, ...]
    envelope: bool
    lost_share: float  # of the samples
    sentences: tuple[str, ...]  # each fault with its remedy; empty when there is none


def assess(emg: Floats, rate_hz: float, measured_rate_hz: float | None = None) -> Quality:
    """Judge samples x channels; two seconds are enough. `measured_rate_hz` is how fast a device really delivers."""
    channels = tuple(_channel(signal[np.isfinite(signal)], rate_hz) for signal in emg.T)
    lost_share = float((~np.isfinite(emg)).any(axis=1).mean()) if len(emg) else 0.0
    sentences = _advice(channels)
    if lost_share >= 0.01:
        sentences.append(f"{lost_share:.0%} of the samples are missing; check the cable or the radio link.")
    if measured_rate_hz and abs(measured_rate_hz / rate_hz - 1) > RATE_SLACK:
        sentences.append(
            f"Samples arrive at {measured_rate_hz:.0f} Hz instead of {rate_hz:.0f} Hz; "
            "check the link and the rate that the device is set to."
        )
    return Quality(channels, looks_like_envelope(emg, rate_hz), lost_share, tuple(sentences))


def looks_like_envelope(emg: Floats, rate_hz: float) -> bool:
    """Whether the hardware has rectified and smoothed the signal. In doubt, it is raw."""
    signals = [signal[np.isfinite(signal)] for signal in emg.T]
    votes = [_is_envelope(signal, rate_hz) for signal in signals if len(signal) >= SHORTEST_SEGMENT and np.ptp(signal)]
    return sum(votes) > len(votes) / 2


def _is_envelope(signal: Floats, rate_hz: float) -> bool:
    frequencies_hz, power = _spectrum(signal, rate_hz)
    slow = power[frequencies_hz < SLOW_HZ].sum() > ENVELOPE_SLOW_SHARE * power.sum()
    skewed = np.mean((signal - signal.mean()) ** 3) > ENVELOPE_SKEW * signal.std() ** 3
    return bool(signal.min() >= 0 and slow and skewed)


def _channel(signal: Floats, rate_hz: float) -> ChannelQuality:
    if not len(signal) or not np.ptp(signal):
        return ChannelQuality(float(signal[0]) if len(signal) else np.nan, 0.0, True, 0.0, 0.0, None)
    pinned = float(np.mean((signal == signal.min()) | (signal == signal.max())))
    railed_share = pinned if len(np.unique(signal)) >= RAILED_LEVELS else 0.0
    frequencies_hz, power = _spectrum(signal, rate_hz)
    shares = {hz: float(power[abs(frequencies_hz - hz) <= HUM_WIDTH_HZ].sum() / (power.sum() or 1)) for hz in MAINS_HZ}
    mains_hz = max(shares, key=shares.__getitem__)
    hum_hz = mains_hz if shares[mains_hz] >= HUM_SHARE else None
    return ChannelQuality(float(signal.mean()), float(signal.std()), False, railed_share, shares[mains_hz], hum_hz)


def _spectrum(signal: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    length = min(len(signal), round(SEGMENT_S * rate_hz))
    segments = signal[: len(signal) // length * length].reshape(-1, length)
    segments = segments[:: len(segments) // MOST_SEGMENTS + 1]
    power = abs(np.fft.rfft((segments - segments.mean(axis=1, keepdims=True)) * np.hanning(length))) ** 2
    return np.fft.rfftfreq(length, 1 / rate_hz), power.mean(axis=0)


def _advice(channels: tuple[ChannelQuality, ...]) -> list[str]:
    advice = {
        "flat": "no signal; check the lead, or leave the channel out",
        "railed": "the signal hits the end of its range; press the electrodes down, or lower the gain",
        "hum": "mains hum outweighs the signal; check the reference electrode, and run the computer on its battery",
    }
    sentences = []
    for verdict, words in advice.items():
        if numbers := [str(number) for number, channel in enumerate(channels, 1) if channel.verdict == verdict]:
            sentences.append(f"Channel{'s' * (len(numbers) > 1)} {', '.join(numbers)}: {words}.")
    return sentences
