"""What a calibration shows of the electrodes themselves: each one's baseline, and whether they form a ring."""

from collections.abc import Iterator

import numpy as np

from adaptation.arrays import Floats, Ints
from hmi.errors import InputError
from hmi.features.frontend import Frontend
from hmi.profile.baseline import Baseline
from hmi.settings import Settings
from hmi.signal import Recording
from hmi.trust.channel_stats import AMPLITUDE, CROSSINGS_HZ, ROUGHNESS, SETTLE_S, STILL_S, SWAY

LEAST_SWAY_PER_AMPLITUDE = 0.13
CAME_OFF_S = 1.5  # a channel that hisses at rest, and then stands still for this long, has lost its electrode
SMALLEST_RING = 6  # with fewer, the gaps between electrodes are too wide to interpolate across


def hops(recording: Recording, settings: Settings) -> Iterator[Floats]:
    size = settings.hop_samples(recording.info.rate_hz)
    emg = np.array(recording.samples.emg, np.float64, order="C")
    return (emg[start : start + size] for start in range(0, len(emg) - size + 1, size))


def survey(recording: Recording, settings: Settings, classes: Ints) -> tuple[Baseline, bool]:
    """`classes` gives each hop's place among the taught movements: 0 for rest, negative where it is not steady."""
    info, size = recording.info, settings.hop_samples(recording.info.rate_hz)
    _check_rest(recording, classes)
    resting = recording.samples.emg[: len(classes) * size][np.repeat(classes == 0, size)]
    low, middle = np.nanquantile(resting, [0.02, 0.5], axis=0)
    zero = low - 2 * (middle - low)

    frontend = Frontend(info, settings, np.zeros(info.channels, np.bool_), zero)
    hummed = np.zeros(info.channels)
    for block in hops(recording, settings):  # a first pass, so that the second is notched from its start
        frontend.process(block)
        hummed += frontend.filters.humming
    humming = hummed > len(classes) / 2

    frontend = Frontend(info, settings, humming, zero)
    watched, cleaned, kept = [], [], []
    for hop, block in enumerate(hops(recording, settings)):
        if frontend.process(block) and hop * size >= SETTLE_S * info.rate_hz:
            watched.append(frontend.stats.copy())
            cleaned.append(frontend.clean)
            kept.append(classes[hop])
    stats, classes = np.array(watched), np.array(kept)
    _check_rest(recording, classes)
    amplitude, crossings_hz = stats[:, AMPLITUDE], stats[:, CROSSINGS_HZ]
    usual = np.array([np.median(amplitude[classes == label], axis=0) for label in np.unique(classes[classes >= 0])])
    rest, working = usual[0], usual.max(axis=0)
    still_s = stats[:, STILL_S]
    came_off = (still_s.max(axis=0) > CAME_OFF_S) & (np.quantile(still_s[classes == 0], 0.3, axis=0) == 0)
    live = (working > 1e-6 * working.max()) & (np.mean(still_s > 0.5, axis=0) < 0.95) & (info.envelope | ~came_off)
    floor = np.where(live, np.maximum(0.05 * rest, (0.03 if info.envelope else 0.002) * working), 1.0)
    loud = amplitude >= np.minimum(np.maximum(0.3 * working, 3 * rest), working)
    logarithms = np.log(np.maximum(amplitude, np.maximum(rest, floor))) * live
    others = np.exp((logarithms.sum(axis=1, keepdims=True) - logarithms) / max(live.sum() - 1, 1))
    roughness = stats[:, ROUGHNESS] + floor

    def when_loud(values: Floats, quantile: float) -> Floats:
        return np.quantile(values, quantile, axis=0, weights=loud, method="inverted_cdf")

    baseline = Baseline(
        live=live,
        humming=humming,
        zero=zero,
        floor=floor,
        rest=rest,
        working=working,
        sway_at_rest=np.quantile(np.abs(stats[classes == 0, SWAY]), 0.8, axis=0) + floor,
        sway_per_roughness=np.maximum(
            when_loud(np.abs(stats[:, SWAY]) / roughness, 0.9) / 1.64,  # a standard deviation that ignores real taps
            LEAST_SWAY_PER_AMPLITUDE * when_loud(amplitude / roughness, 0.5),
        ),
        fewest_crossings_hz=np.quantile(crossings_hz, 0.005, axis=0),
        most_crossings_hz=when_loud(crossings_hz, 0.98) + 1,
        longest_still_s=(still_s * ((amplitude <= working / 2) | (classes == 0)[:, None])).max(axis=0),
        longest_still_loud_s=(still_s * (amplitude > working / 2)).max(axis=0),
        prominence=np.maximum(np.quantile(amplitude / others, 0.95, axis=0), 1.5),
    )
    if info.ring is not None:
        return baseline, info.ring
    if info.channels < SMALLEST_RING or not live.all():
        return baseline, False
    signals = [np.log(amplitude + floor), np.concatenate(cleaned)]
    return baseline, any(map(_forms_ring, signals))


def _check_rest(recording: Recording, classes: Ints) -> None:
    if not (classes == 0).any():
        raise InputError(f"No whole hop of {recording.name} is unbroken rest; rest for longer, or shorten hop_ms.")


def _forms_ring(signal: Floats) -> bool:
    """Neighbours on a ring hear the same muscles, and so do its last electrode and its first."""
    channels = signal.shape[1]
    with np.errstate(invalid="ignore", divide="ignore"):
        likeness = np.abs(np.corrcoef(signal.T))  # an electrode's polarity is arbitrary
    places = np.arange(channels)
    far = np.mean([likeness[places, (places + step) % channels] for step in range(3, channels - 2)])
    closeness = likeness[places, (places + 1) % channels] - far
    return bool(closeness.mean() > 0.07 and closeness[-1] > 0.3 * closeness.mean())
