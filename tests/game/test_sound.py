import numpy as np
import pygame
import pytest

from game.sound import Chime, Speaker, waveform


@pytest.fixture(autouse=True)
def closed_mixer():
    pygame.mixer.quit()
    yield
    pygame.mixer.quit()


@pytest.mark.parametrize("chime", Chime)
def test_a_chime_is_quiet_and_has_no_click(chime):
    wave = waveform(chime) / 32768
    assert 0.05 < np.abs(wave).max() < 0.25
    assert np.abs(wave[:10]).max() < 0.01 and np.abs(wave[-10:]).max() < 0.001


def test_mute_is_silent():
    speaker = Speaker()
    speaker.play(Chime.FINISH, muted=True)
    assert not pygame.mixer.get_busy()
    speaker.play(Chime.FINISH, muted=False)
    assert pygame.mixer.get_busy()


def test_no_audio_device_is_no_error(monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "absent")
    Speaker().play(Chime.STAR, muted=False)
    assert pygame.mixer.get_init() is None
