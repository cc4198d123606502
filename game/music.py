"""Quiet background music, synthesised so that there are no sound files. Every note is of the chimes' scale."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Wave = NDArray[np.float32]

PEAK = 0.07  # of full scale, which is under the softest chime
BARS = 16
SCALE = (0, 2, 4, 7, 9)
# In semitones from middle C, bass first. The scale has no F or B, so the chords on D, E and G are open ones.
CHORDS = {
    "C": (-12, -5, 0, 4),
    "D": (-10, -3, 0, 7),
    "E": (-20, -8, -5, 2),
    "G": (-17, -5, 2, 9),
    "A": (-15, -3, 0, 4),
}


class Score(NamedTuple):
    """A phrase is two bars of quavers. A digit plucks that step of the scale, where 0 is middle C; a dot waits."""

    beats_a_minute: int
    chords: str  # one to each phrase
    motif: str
    answer: str
    contrast: str
    ring_s: float


SCORES = (
    Score(84, "CACGADGC", "3.5.7..65.......", "7.6.5..43.......", "7...8.7.5...4...", 1.8),  # meadow
    Score(76, "CECGDAGC", "7..6..3...5.....", "..3..4..6.......", "4..6..8...6.....", 2.4),  # coast
    Score(72, "ACAGCDEA", "4...5.7.....5.4.", "3...2.3.6.......", "8.7.....5.7.....", 2.2),  # forest
    Score(66, "DCDAGCAD", "6.....454...1...", "3.....454.......", "6..8..6.4.3.....", 2.8),  # desert
    Score(69, "CGCAEAGC", "0.3.7.......6.5.", "6...3...4.......", "8.......7.6.7...", 3.0),  # mountains
    Score(90, "ADAECGEA", ".4.57..4..5.....", ".7.64..3..6.....", "8..7..5..6.7....", 1.5),  # city at night
)


def tune(number: int, rate_hz: int) -> NDArray[np.int16]:
    """Mono samples of a loop with no seam. Numbers past the last tune start again from the first."""
    score = SCORES[number % len(SCORES)]
    quaver = round(30 / score.beats_a_minute * rate_hz)
    bar = 8 * quaver
    loop = np.zeros(BARS * bar, np.float32)
    held = {semitone for name in score.chords for semitone in CHORDS[name][1:]}
    pads = {semitone: _pad(semitone, 2 * bar, bar // 2, rate_hz) for semitone in held}
    for name in sorted(set(score.chords)):
        root, *upper = CHORDS[name]
        bass = _pluck(root, bar / rate_hz, 0.05, rate_hz)
        for start in (2 * bar * place for place, chord in enumerate(score.chords) if chord == name):
            for semitone in upper:
                _add(loop, start - bar // 4, pads[semitone], 0.09)
            for quavers, loudness in (0, 0.5), (8, 0.35), (13, 0.2):
                _add(loop, start + quavers * quaver, bass, loudness)
    melody = list(_melody(score))
    for step in sorted({step for _, step in melody}):
        note = _pluck(12 * (step // 5) + SCALE[step % 5], score.ring_s, 0.012, rate_hz)
        for quavers in (quavers for quavers, each in melody if each == step):
            _add(loop, quavers * quaver, note, 0.6 if quavers % 4 else 0.75)
            _add(loop, (quavers + 3) * quaver, note, 0.12)  # an echo, in place of a costly reverberation
    loop *= PEAK * np.iinfo(np.int16).max / max(loop.max(), -loop.min())
    return loop.astype(np.int16)


def _melody(score: Score) -> Iterator[tuple[int, int]]:
    """The quaver and step of each note. The motif comes three times, and the last phrase rests on the key note."""
    motif, answer, contrast = score.motif, score.answer, score.contrast
    home = str(SCALE.index(CHORDS[score.chords[-1]][0] % 12))
    ending = answer[:8] + home.replace("0", "5")
    phrases = (motif, 0), (answer, 0), (motif, 0), (answer, -1), (contrast, 0), (contrast, -1), (motif, 1), (ending, 0)
    for place, (phrase, shift) in enumerate(phrases):
        for quavers, mark in enumerate(phrase, 16 * place):
            if mark != ".":
                yield quavers, int(mark) + shift


def _times(length: int, rate_hz: int) -> Wave:
    return np.linspace(0, length / rate_hz, length, endpoint=False, dtype=np.float32)


def _phase(semitone: int, time_s: Wave) -> Wave:
    return time_s * np.float32(2 * np.pi * 261.63 * 2 ** (semitone / 12))


def _pluck(semitone: int, ring_s: float, attack_s: float, rate_hz: int) -> Wave:
    time_s = _times(round(ring_s * rate_hz), rate_hz)
    phase = _phase(semitone, time_s)
    decay = np.exp(-2.5 / ring_s * time_s)
    wave = np.sin(phase) + decay * (0.35 * np.sin(2 * phase) + 0.15 * decay * np.sin(3 * phase))
    return (wave * decay * np.minimum(time_s / attack_s, 1) * (1 - time_s / ring_s)).astype(np.float32, copy=False)


def _pad(semitone: int, length: int, fade: int, rate_hz: int) -> Wave:
    """It runs on by `fade` samples, to die away while the next chord swells."""
    phase = _phase(semitone, _times(length + fade, rate_hz))
    wave: Wave = np.sin(phase) + 0.3 * np.sin(1.002 * phase) + 0.15 * np.sin(2 * phase)  # the slow beating warms it
    swell = np.sin(np.linspace(0, np.pi / 2, fade, dtype=np.float32))
    wave[:fade] *= swell
    wave[-fade:] *= swell[::-1]
    return wave


def _add(loop: Wave, start: int, wave: Wave, loudness: float) -> None:
    """What rings past the end goes on at the beginning, so the loop has no seam."""
    start %= len(loop)
    fits = min(len(wave), len(loop) - start)
    loop[start : start + fits] += loudness * wave[:fits]
    loop[: len(wave) - fits] += loudness * wave[fits:]
