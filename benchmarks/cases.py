"""Benchmark cases: real takes joined into a calibration and a recording to play."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from takes import MOVES, Person, Signal

STRAYS = ["pronation", "supination", "fist", "open"]
FAULT_STARTS_S = 20
RISE_S = 0.6


@dataclass(frozen=True)
class Case:
    """A calibration, a recording to play, and which of it is scored."""

    calibration: Signal
    recording: Signal
    scored_from_s: float = 0
    faulty_channel: int | None = None  # counted from 1
    effort: np.ndarray | None = None  # percent of maximum at each sample
    settle_s: float = 1.0  # people take up to a second to follow a cue
    days: tuple[int, ...] = (0,)  # the samples at which the program is started again, from the profile that it saved
    warm_up: np.ndarray | None = None  # the samples whose cues the decoder is given as hints; they are not scored


def same_day(p: Person) -> Case:
    return Case(p.signal(1, [0]), p.signal(1, range(1, 6)))


def four_channel(p: Person) -> Case:
    return Case(p.signal(1, [0, 1]), p.signal(2, range(4)))


def stroke(p: Person) -> Case:
    return Case(p.signal(1, [0, 1]), p.signal(1, [2, 3, 4]))


def worn_again(p: Person) -> Case:
    return Case(p.signal(1, [0, 1]), p.signal(2, range(6)), scored_from_s=40)


def shifted(p: Person) -> Case:
    return Case(p.signal(1, range(3)), p.signal(2, range(8)), scored_from_s=40)


def stray(p: Person) -> Case:
    return Case(p.signal(1, [0, 1]), p.signal(1, range(2, 6), MOVES + STRAYS[:3]))


def effort(p: Person) -> Case:
    calibration = p.join(p.pieces(40, [0], MOVES) + p.pieces(60, [0], MOVES))
    parts = [(level, p.pieces(level, [1], MOVES)) for level in (40, 20, 80, 60)]
    percent = np.concatenate([np.full(len(emg), level) for level, pieces in parts for _, emg in pieces])
    return Case(calibration, p.join([piece for _, pieces in parts for piece in pieces]), effort=percent)


def abrupt(p: Person) -> Case:
    """The held middles of takes, cut together so that each change has an exact time."""
    pieces = []
    for rep in range(4):
        for move in p.random.permutation(MOVES):
            for name in ("rest", move):
                length = int(p.random.uniform(1.2, 2) * p.rate)
                pieces.append((name, p.takes[f"2/{rep}/{name}"][2 * p.rate :][:length]))
    return Case(p.signal(1, [0, 1]), p.join(pieces))


def switches(p: Person) -> Case:
    """As `abrupt`, but from one movement straight to the next, as in steering."""
    order = [(rep, move) for rep in range(4) for move in np.roll(MOVES[:: 1 if rep % 2 else -1], rep)]
    pieces = [(move, p.takes[f"2/{rep}/{move}"][2 * p.rate :][: int(1.5 * p.rate)]) for rep, move in order]
    return Case(p.signal(1, [0, 1]), p.join([("rest", p.takes["2/0/rest"][p.rate :]), *pieces]))


@dataclass(frozen=True)
class Impairment:
    """How a stroke has changed an arm."""

    late_s: float  # from the cue until the muscles begin their rise, which takes RISE_S
    release_s: float  # over which they fade, once the cue has ended
    flexors: float  # the share of the flexion hold that is added to every other movement
    strength: float


def impaired(p: Person, reps: Iterable[int], arm: Impairment) -> Signal:
    """Real holds remixed as a stroke changes them, under cues of 6 s. Each hold's timing varies by a fifth."""
    cue = 6 * p.rate
    time = np.arange(2 * cue) / p.rate

    def looped(take: str, skip_s: int) -> np.ndarray:
        steady = p.takes[take][skip_s * p.rate :].astype(float)
        return np.resize(steady - steady.mean(0), (len(time), steady.shape[1]))

    pieces = []
    for rep in reps:
        quiet = min((looped(f"1/{rep}/rest-before-{move}", 2) for move in MOVES), key=np.std)
        if not pieces:
            pieces.append(("rest", quiet[:cue].round()))
        for move in p.random.permutation(MOVES):
            late_s, release_s = p.random.uniform(0.8, 1.2, 2) * [arm.late_s, arm.release_s]
            drive = np.clip((time - late_s) / RISE_S, 0, 1) * np.clip(1 - (time - 6) / release_s, 0, 1)
            flexors = 0 if move == "flexion" else arm.flexors * looped(f"1/{rep}/flexion", 1)
            emg = (quiet + arm.strength * drive[:, None] * (looped(f"1/{rep}/{move}", 1) + flexors)).round()
            pieces += [(move, emg[:cue]), ("rest", emg[cue:])]
    return p.join(pieces)


# Seo et al. (2009) timed a paretic grip at 1.9 s to start and 5.0 s to end. This arm is somewhat quicker.
PARETIC = Impairment(late_s=1.6, release_s=3.3, flexors=0.5, strength=0.5)


def paretic(p: Person) -> Case:
    return Case(impaired(p, [0, 1], PARETIC), impaired(p, range(2, 6), PARETIC), settle_s=4)


def warmed_up(p: Person) -> Case:
    """A second sitting that begins as the game's does, with 4 s of rest and of each movement."""
    names = {"rest": "rest-before-flexion"} | {move: move for move in MOVES}
    cued = [(name, p.takes[f"2/0/{take}"][: 4 * p.rate]) for name, take in names.items()]
    recording = p.join(cued + p.pieces(2, range(1, 6), MOVES))
    warm_up = np.arange(len(recording.emg)) < sum(len(emg) for _, emg in cued)
    return Case(p.signal(1, [0, 1]), recording, warm_up=warm_up)


def onsets(p: Person) -> Case:
    """Short holds, each with its natural start and release."""
    return Case(p.signal(1, [0, 1]), p.signal(1, [2, 3, 4]), settle_s=0.6)


def month(p: Person, cued: bool) -> Case:
    """Calibrated on day 1 alone, then half a minute of 1.5 s holds on each of 29 days. With cues, half is a warm-up."""

    def held(day: int, reps: list[int]) -> list[tuple[str, np.ndarray]]:
        return [(name, p.takes[f"{day}/{rep}/{name}"]) for name in ["rest", *MOVES] for rep in reps]

    days = [
        held(day, [0, 1]) + p.pieces(day, [2, 3], MOVES) if cued else p.pieces(day, range(4), MOVES)
        for day in range(2, 31)
    ]
    starts = np.cumsum([0] + [sum(len(emg) for _, emg in day) for day in days[:-1]])
    warm_up = np.concatenate([np.full(len(emg), n < 10) for day in days for n, (_, emg) in enumerate(day)])
    return Case(
        p.join(held(1, [0, 1, 2, 3])),
        p.join([piece for day in days for piece in day]),
        settle_s=0.5,  # these holds were cut at their onset
        days=tuple(starts.tolist()),
        warm_up=warm_up if cued else None,
    )


def faulty(p: Person, kind: str) -> Case:
    """Spoil the channel that works hardest in one of the movements."""
    case = Case(p.signal(1, [0, 1]), p.signal(1, range(2, 6)))
    emg = case.recording.emg.copy()
    loudness = emg[case.recording.labels == p.random.choice(MOVES)].std(0)
    channel = int(loudness.argmax())
    spoiled = emg[FAULT_STARTS_S * p.rate :, channel]
    time = np.arange(len(spoiled)) / p.rate
    if kind == "detached":
        spoiled[:] = 0
    elif kind == "noise":
        spoiled += p.random.normal(0, 2 * loudness[channel], len(time)) * np.minimum(time / 20, 1)
    elif kind == "taps":
        since_tap = time % 1.3
        spoiled += 6 * loudness[channel] * np.exp(-since_tap / 0.15) * np.sin(2 * np.pi * 7 * since_tap)
    elif kind == "hum":
        spoiled += 3 * loudness[channel] * np.sin(2 * np.pi * p.random.choice([50.05, 59.95]) * time)
    recording = replace(case.recording, emg=np.clip(np.round(emg), -128, 127))
    return replace(case, recording=recording, scored_from_s=FAULT_STARTS_S, faulty_channel=channel + 1)
