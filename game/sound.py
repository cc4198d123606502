"""Soft chimes and music, synthesised so that there are no files. With no audio device, or on mute, nothing is heard."""

import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from enum import Enum
from functools import lru_cache
from pathlib import Path

import numpy as np
import pygame
from numpy.typing import NDArray

from game.music import tune

RATE_HZ = 44_100
NOTE_GAP_S = 0.11
RING_S = 0.6
MUSIC_FADE_MS = 1500
MUSIC_VOLUME = 0.7
ATTACK_S = 0.012  # any quicker and a note begins with a click


class Chime(Enum):
    """Notes in semitones from the C above middle C, and a loudness. All are of one pentatonic scale, so none clash."""

    POINT = (7,), 0.08
    STAR = (7, 12), 0.14
    BUMP = (-17,), 0.20
    MOVE = (0, 7), 0.16
    RELAX = (4, -3), 0.14
    NOTICE = (-3, -3), 0.14
    FINISH = (0, 4, 7, 12), 0.16


PlayChime = Callable[[Chime], None]
PlayMusic = Callable[[int | None], None]  # the number of a tune, or None for silence


def waveform(chime: Chime) -> NDArray[np.int16]:
    """Mono samples of something like a marimba."""
    semitones, loudness = chime.value
    time_s = np.arange(round(RING_S * RATE_HZ)) / RATE_HZ
    envelope = np.minimum(time_s / ATTACK_S, 1) * np.exp(-6 * time_s) * (1 - time_s / RING_S)
    gap = round(NOTE_GAP_S * RATE_HZ)
    wave = np.zeros(len(time_s) + gap * (len(semitones) - 1))
    for place, semitone in enumerate(semitones):
        phase = 2 * np.pi * 523.25 * 2 ** (semitone / 12) * time_s
        wave[place * gap : place * gap + len(time_s)] += envelope * (np.sin(phase) + 0.2 * np.sin(2 * phase))
    return (wave * loudness / np.abs(wave).max() * np.iinfo(np.int16).max).astype(np.int16)


@contextmanager
def _hushed() -> Iterator[None]:
    """With no sound card, ALSA prints a page of alarming lines straight to standard error."""
    if sys.platform != "linux" or sys.__stderr__ is None:
        yield
        return
    kept = os.dup(2)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


@lru_cache(maxsize=2)
def _composed(number: int) -> Future[NDArray[np.int16]]:
    """On a thread, since it takes many frames."""
    composer = ThreadPoolExecutor(1, "music")
    try:
        return composer.submit(tune, number, RATE_HZ)
    finally:
        composer.shutdown(wait=False)


class Speaker:
    """Plays the chimes. Make one before the action starts: opening the audio device can take longer than a frame."""

    def __init__(self) -> None:
        self._sounds: dict[Chime, pygame.mixer.Sound] = {}
        self.tune: int | None = None  # that is playing
        self._music: pygame.mixer.Sound | None = None
        try:
            if pygame.mixer.get_init() != (RATE_HZ, -16, 1):
                pygame.mixer.quit()
                with _hushed():
                    pygame.mixer.init(RATE_HZ, -16, 1, allowedchanges=0)
        except (pygame.error, NotImplementedError):  # no device, or a build of pygame with no mixer
            return
        self._sounds = {chime: pygame.mixer.Sound(buffer=waveform(chime).tobytes()) for chime in Chime}

    def play(self, chime: Chime, *, muted: bool) -> None:
        if self._sounds and not muted:
            self._sounds[chime].play()

    def play_music(self, number: int | None) -> None:
        """Call it every frame: a tune begins once it is ready, as the last fades out."""
        if not self._sounds or number == self.tune or not (number is None or _composed(number).done()):
            return
        if self._music:
            self._music.fadeout(MUSIC_FADE_MS)
        self.tune, self._music = number, None
        if number is not None:
            self._music = pygame.mixer.Sound(buffer=_composed(number).result().tobytes())
            self._music.set_volume(MUSIC_VOLUME)
            self._music.play(loops=-1, fade_ms=MUSIC_FADE_MS)
