"""Detection cost: the worst of a detector's false positives, false negatives, onset delay and offset delay."""

import numpy as np

from hmi.onset.stages import Flags
from hmi.signal import Floats, runs

SLOWEST_S = 0.25  # a delay this long costs 1


def detection_cost(detected: Flags, truth: Flags, rate_hz: float) -> Floats:
    """From 0 to 1, for detections with time on the last axis. `truth` says when the muscle was really active."""
    errors: list[Floats] = [np.zeros(detected.shape[:-1])]
    for state in (False, True):
        wrong = detected != state
        if (truth == state).any():
            errors.append(wrong[..., truth == state].mean(axis=-1))
        # A delay is the run of wrong answers that opens a stretch. The rest before the first onset has none.
        stretches = [span for span in runs(truth) if truth[span.start] == state and (state or span.start)]
        delays = [
            np.where(wrong[..., span].all(axis=-1), 1, wrong[..., span].argmin(axis=-1) / rate_hz / SLOWEST_S)
            for span in stretches
        ]
        if delays:
            errors.append(np.minimum(delays, 1).mean(axis=0))
    return np.max(errors, axis=0)


def likely_activity(samples: Floats, resting: Floats, cued: int) -> Flags:
    """A stand-in for the truth, made with hindsight: the one stretch that best fits a raised variance.

    The first `cued` samples were the attempt. The cue itself will not do: reaction time alone would cost 1.
    """
    quiet, loud = np.mean(resting**2), np.mean(samples[:cued] ** 2)
    truth = np.zeros(len(samples), bool)
    if not 0 < quiet < loud:
        truth[:cued] = True
        return truth
    evidence = np.concatenate([[0], np.cumsum(samples**2 * (1 / quiet - 1 / loud) - np.log(loud / quiet))])
    stop = (evidence - np.minimum.accumulate(evidence)).argmax()
    truth[evidence[: stop + 1].argmin() : stop] = True
    return truth
