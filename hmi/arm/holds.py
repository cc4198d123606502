"""Finding each cued hold in the signal: when it began, how strong it was, and when it was let go."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from hmi.arm.timing import LONGEST_RELEASE_S, LONGEST_START_S, Timing
from hmi.movements import MOVEMENTS, UNLABELLED, Movement
from hmi.signal import Codes, Floats, runs

ACTIVE = 0.25  # of a hold's own amplitude above rest
SHORTEST_CUE_S = 1.0
PLATEAU_S = 1.0  # the least that is taken for a hold's steady part
CLEAR_OF_REST = 2.0  # in power, on the channels that rise: with less, the muscles have not answered the cue
REST_SCATTER = 0.75  # the share by which the power of rest wanders; a threshold under that would follow its noise
QUIET = 6.0  # rest is whatever lies within this multiple of the power of its quietest second
MOST_TONE = 0.1  # of a hold's power
SETTLED_S = 1.3
DECISIVE_FRAMES = 10  # once a change has lasted this long, what comes later is another matter
FAIR_WAIT_S = 2.0  # a release cannot be said never to have come in less


@dataclass(frozen=True, eq=False)
class CuedHold:
    """One cue for a movement, and the muscles' answer."""

    movement: Movement
    cue_s: tuple[float, float]  # when the cue began and ended
    power: Floats  # of each channel, over its steady part
    answered: bool  # it stood clear of rest
    start_s: float | None = None  # None if the muscles were already working, or never did
    release_s: float | None = None  # None if the next cue left no time to tell
    unreleased: bool = False  # still active at the end of the wait, which `release_s` then gives

    @property
    def timing(self) -> Timing:
        return Timing.allowing(self.start_s or 0.0, self.release_s or 0.0)


def resting_power(power: Floats, cues: Codes, frame_s: float) -> Floats | None:
    """Each channel's power with the arm at its quietest, since a rest that is cued may be spent letting go."""
    resting = power[(cues == Movement.REST.code) & ~np.isnan(power[:, 0])]
    second = round(1 / frame_s)
    if len(resting) < second:
        return None
    loudness = _running_median(resting.sum(axis=1), second // 2)
    rest = np.median(resting[loudness <= QUIET * np.sort(loudness)[second - 1]], axis=0)
    return floored(np.maximum(rest, 1e-6 * np.nanmean(power)))


def floored(rest: Floats) -> Floats:
    """A coarse converter reads a quiet channel as flat, and a ratio to nothing would mean nothing."""
    return np.maximum(rest, max(0.05 * rest.mean(), 1e-100))


def find_holds(power: Floats, cues: Codes, rest: Floats, frame_s: float) -> list[CuedHold]:
    """A hold for each cue of a movement that is long enough, and whose signal was not lost."""
    holds = []
    for cue in runs(cues):
        known = power[cue][~np.isnan(power[cue, 0])]
        if cues[cue.start] > Movement.REST.code and len(known) >= max(round(SHORTEST_CUE_S / frame_s), 1):
            holds.append(_hold(power, cues, cue, _plateau(known, rest, frame_s), rest, frame_s))
    return holds


def activity(power: Floats, plateau: Floats, rest: Floats) -> Floats:
    """Power as a multiple of rest's, on the channels that a hold uses."""
    rises = np.maximum(plateau / rest, 1)
    weights = np.maximum(1 - 1 / rises, 1e-6) ** 2 * rises
    return power / rest @ (weights / weights.sum())


def threshold(top: float, tone: float = 1.0) -> float:
    """The `activity` that is a quarter of the way in amplitude from `tone` to `top`. Muscle and rest add in power."""
    return tone + max(ACTIVE**2 * (top - tone), min(REST_SCATTER * tone, (top - tone) / 2))


def _plateau(power: Floats, rest: Floats, frame_s: float) -> Floats:
    """The median of the frames that are over half as strong as the best second."""
    loudness = (power / rest).mean(axis=1)
    best = np.median(sliding_window_view(loudness, min(len(power), round(PLATEAU_S / frame_s))), axis=1).max()
    return np.median(power[_running_median(loudness, 3) - 1 >= min((best - 1) / 4, best - 1)], axis=0)


def _hold(power: Floats, cues: Codes, cue: slice, plateau: Floats, rest: Floats, frame_s: float) -> CuedHold:
    movement, top = MOVEMENTS[cues[cue.start]], float(activity(plateau, plateau, rest))
    cue_s = cue.start * frame_s, cue.stop * frame_s
    if top < CLEAR_OF_REST:
        return CuedHold(movement, cue_s, np.nanmedian(power[cue], axis=0), answered=False)
    longest = round(LONGEST_RELEASE_S / frame_s)
    before, after = _free(cues[: cue.start][::-1][:longest]), _free(cues[cue.stop :][:longest])
    watched = activity(power[cue.start - before : cue.stop + after + round(LONGEST_START_S / frame_s)], plateau, rest)
    earlier, during, later = np.split(watched, [before, before + cue.stop - cue.start])
    tone = _tone([earlier, later[:after]], top, frame_s)
    # +1 for a frame that is active, -1 for one that is not, and 0 for one that was lost.
    earlier, during, later = (np.nan_to_num(np.sign(each - threshold(top, tone))) for each in (earlier, during, later))

    start = _step(-during)
    release, unreleased = _release(later, after, frame_s)
    was_resting = earlier[-round(PLATEAU_S / frame_s) :].sum() < 0
    start_s = start * frame_s if start or was_resting else None
    return CuedHold(movement, cue_s, plateau, True, start_s, None if release is None else release * frame_s, unreleased)


def _free(cues: Codes) -> int:
    """How many frames pass before a movement is cued."""
    return int(np.cumprod((cues == Movement.REST.code) | (cues == UNLABELLED)).sum())


def _tone(rests: list[Floats], top: float, frame_s: float) -> float:
    """The activity that the arm settles to beside a hold, which wanders. Too much of it is the hold itself, kept up."""
    width, settled = round(SETTLED_S / frame_s), []
    for rest in rests:
        if len(known := rest[~np.isnan(rest)]) >= 3 * width:
            earlier, last = np.median(known[-2 * width :].reshape(2, -1), axis=1)
            if earlier < (1 + REST_SCATTER) * last:  # or it is still fading
                settled.append(min(earlier, last))
    return min(max(settled, default=1.0), max(MOST_TONE * top, min(QUIET, top / 3)))


def _release(votes: Floats, free: int, frame_s: float) -> tuple[int | None, bool]:
    """`free` frames pass before the next movement is cued. A slow arm can still be fading after that."""
    if not votes[:free].any():
        return None, False
    if (release := _step(votes[:free])) < free - 1:
        return release, False
    quiet = np.flatnonzero((votes[release:-1] < 0) & (votes[release + 1 :] < 0))
    if len(quiet):
        return release + int(quiet[0]), False
    return (free, True) if free * frame_s >= FAIR_WAIT_S else (None, False)


def _step(votes: Floats) -> int:
    """The number of frames before the step down that fits best, which a brief burst or lapse does not move."""
    tally = np.concatenate([[0], np.cumsum(votes)])
    undecided = np.cumprod(np.maximum.accumulate(tally) - tally < DECISIVE_FRAMES).sum()
    return int(np.argmax(tally[:undecided]))


def _running_median(values: Floats, width: int) -> NDArray:
    return np.median(sliding_window_view(np.pad(values, width // 2, "edge"), 2 * (width // 2) + 1), axis=1)
