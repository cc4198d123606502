"""How surely and how soon taps and baseline drift are found, when added to real four-channel EMG.

As in the trust paper, a tap is scaled by 0.5 to 2.5 and a drift grows in proportion to time. That paper's recorded
artefacts are not public, so the tap here is a damped ring of 3 to 12 Hz whose unit peak is that of the channel's
busiest movement (3 standard deviations), and the drift passes that height in 1 to 5 s. It also adds steady
white noise to the busiest channel, at 0.3 of its working amplitude, and counts how long the resting car moves.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from takes import DATA, people, recording

from hmi.calibration import calibrate
from hmi.decision import Fault
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.profile import Profile
from hmi.signal import Recording

RATE_HZ = 1000
TAP_S, DRIFT_S = 0.5, 4.0  # a disturbance counts as found only within this time
TAPS_APART_S, DRIFTS_APART_S = 4, 21
LEAD_S = 5


def alarms(played: Recording, profile: Profile) -> tuple[np.ndarray, np.ndarray]:
    """Each decision's time and, for each channel, whether a fault lowered its trust in that window."""
    decisions = replay(played, profile, Adapt.OFF).decisions
    trust = np.array([decision.trust for decision in decisions])
    named = np.array([[fault is not Fault.NONE for fault in decision.faults] for decision in decisions])
    return np.array([decision.time_s for decision in decisions]), named & (np.diff(trust, axis=0, prepend=1) < 0)


def delays_s(played: Recording, profile: Profile, channel: int, artefacts: dict[float, np.ndarray]) -> list[float]:
    emg = played.samples.emg.copy()
    for start_s, artefact in artefacts.items():
        emg[round(start_s * RATE_HZ) :][: len(artefact), channel] += artefact
    time_s, alarmed = alarms(replace(played, samples=replace(played.samples, emg=emg)), profile)
    found = [time_s[alarmed[:, channel] & (time_s >= start_s)].min(initial=np.inf) - start_s for start_s in artefacts]
    return [
        delay if delay < len(each) / RATE_HZ else np.nan for delay, each in zip(found, artefacts.values(), strict=True)
    ]


def moves_at_rest(played: Recording, profile: Profile, noise: float) -> float:
    """From one second into each rest."""
    emg, channel = played.samples.emg.copy(), profile.baseline.working.argmax()
    emg[:, channel] += np.random.default_rng(0).normal(0, noise * profile.baseline.working[channel], len(emg))
    decisions = replay(replace(played, samples=replace(played.samples, emg=emg)), profile).decisions
    resting = played.samples.labels == 0
    settled = resting & np.roll(resting, RATE_HZ)
    return float(np.mean([decision.speed > 0 for decision in decisions if settled[decision.sample - 1]]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    flags = parser.parse_args()

    random, taps, drifts, clean, moving = np.random.default_rng(0), [], [], [], []
    ring_s, ramp_s = (np.arange(seconds * RATE_HZ) / RATE_HZ for seconds in (TAP_S, DRIFT_S))
    for path in people(flags.data / "four-channel"):
        profile, played = calibrate(recording(path, 1, range(2))), recording(path, 2, range(4))
        clean += alarms(played, profile)[1].any(axis=1).tolist()
        moving.append(moves_at_rest(played, profile, noise=0.3))
        emg, labels = played.samples.emg, played.samples.labels
        for channel in range(played.info.channels):
            peak = 3 * max(emg[labels == code, channel].std() for code in np.unique(labels))
            rings = {}
            for start_s in np.arange(LEAD_S, played.seconds - LEAD_S, TAPS_APART_S):
                ring = np.exp(-ring_s / 0.1) * np.sin(2 * np.pi * random.uniform(3, 12) * ring_s)
                rings[start_s + random.random()] = (
                    random.choice([-1, 1]) * random.uniform(0.5, 2.5) * peak * ring / ring.max()
                )
            taps += delays_s(played, profile, channel, rings)
            for start_s in np.arange(LEAD_S, played.seconds - LEAD_S, DRIFTS_APART_S):
                ramp = random.choice([-1, 1]) * peak * ramp_s / random.uniform(1, 5)
                drifts += delays_s(played, profile, channel, {start_s + random.random(): ramp})

    for name, delays in (("Taps", taps), ("Drifts", drifts)):
        median, slow = 1000 * np.nanquantile(delays, [0.5, 0.95])
        found = np.isfinite(delays)
        print(f"{name}: {found.sum()} of {len(found)} found ({found.mean():.1%})", end="; ")
        print(f"median delay {median:.0f} ms, and 95% within {slow:.0f} ms")
    print(f"Clean windows with an alarm on any channel: {np.mean(clean):.2%} of {len(clean)}")
    print(f"Steady noise moves a resting car {np.mean(moving):.1%} of the time; by person, {np.round(moving, 2)}")


if __name__ == "__main__":
    main()
