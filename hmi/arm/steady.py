"""Which samples of a recording show a movement, or rest, steadily."""

import numpy as np

from hmi.arm.measures import FoundHolds
from hmi.arm.timing import USUAL_S
from hmi.movements import UNLABELLED
from hmi.signal import LARGEST, Codes, Recording, runs

BESIDE_GAP_S = 0.1
LEAST_KEPT_S = 1.2  # of a hold that began late


def steady_cues(recording: Recording, cues: Codes, found: FoundHolds, least_s: float) -> Codes:
    """The cues, without the time that each hold took to begin and to fade, and `least_s` after any change."""
    codes, rate_hz = settled(recording, cues, least_s), recording.info.rate_hz

    def leave_out(from_s: float, to_s: float) -> None:
        codes[round(from_s * rate_hz) : round(to_s * rate_hz)] = UNLABELLED

    holds, slow_to_let_go = found.holds, found.timing().release_s > USUAL_S
    for hold in holds:
        (cued_s, ended_s), timing = hold.cue_s, hold.timing
        if timing.start_s > USUAL_S:
            leave_out(cued_s, min(cued_s + timing.start_s, ended_s - LEAST_KEPT_S))
        if slow_to_let_go:  # otherwise a loud rest is only a burst, which the decoder must learn as rest
            next_s = min((each.cue_s[0] for each in holds if each.cue_s[0] >= ended_s), default=np.inf)
            leave_out(ended_s, min(ended_s + timing.release_s, next_s))
    return codes


def settled(recording: Recording, codes: Codes, settle_s: float) -> Codes:
    """Without the start of each run, or any gap."""
    codes, rate_hz = codes.copy(), recording.info.rate_hz
    for run in runs(codes):
        codes[run][: round(settle_s * rate_hz)] = UNLABELLED
    lost, beside = ~(np.abs(recording.samples.emg).max(axis=1) < LARGEST), round(BESIDE_GAP_S * rate_hz)
    for stretch in runs(lost):
        if lost[stretch.start]:
            codes[max(0, stretch.start - beside) : stretch.stop + beside] = UNLABELLED
    return codes
