import os
import subprocess
import sys

import pytest

from game.app import App
from game.preferences import Preferences
from game.screens.settings import SettingsScreen
from game.ui.screen import Screen
from hmi.errors import InputError
from tests.game.user import KeyboardUser

HOME_SCREEN = """
import sys
from game.app import App, home_screen
app = App()
app.nav.push(home_screen(app.services))
app.frame(0)
assert app.canvas.written
assert not {"numba", "scipy", "sklearn", "matplotlib"} & set(sys.modules), "the home screen waits for a slow import"
app.close()
"""


@pytest.fixture
def app():
    app = App((1024, 600))
    app.nav.push(SettingsScreen(app.nav, app.services.preferences))
    app.frame(0)
    yield app
    app.close()


def test_the_home_screen_needs_nothing_slow_and_prints_nothing():
    done = subprocess.run([sys.executable, "-c", HOME_SCREEN], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_gets_one_sentence_that_names_headless(run, tmp_path):
    without = ("SDL_VIDEODRIVER", "DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR")
    done = run(env={name: value for name, value in os.environ.items() if name not in without})
    assert done.returncode == 1
    assert done.stdout == ""
    [sentence] = done.stderr.splitlines()
    assert "--headless" in sentence


def test_settings_are_remembered(app):
    for name in ("Large text", "High contrast", "Reduced motion", "Mute"):
        KeyboardUser(app).press(name)
    assert app.surface.get_at((0, 0))[:3] == (0, 0, 0)
    again = App()
    again.close()
    assert again.services.preferences.current == Preferences(
        large_text=True, high_contrast=True, reduced_motion=True, muted=True
    )


@pytest.mark.parametrize("content", [b"", b"[1]", b"\xff\xfe", b'{"muted": "no", "device": 3, "future": 1}'])
def test_damaged_preferences_are_passed_over(tmp_path, content):
    (tmp_path / "preferences.json").write_bytes(content)
    assert Preferences.load(tmp_path / "preferences.json") == Preferences()


def test_a_mistake_in_a_job_becomes_a_message(app):
    def refuse():
        raise InputError("The cable is out; plug it in.")

    user = KeyboardUser(app)
    app.nav.work("Working", refuse, pytest.fail)
    user.wait_for("The cable is out")
    user.press("OK")
    assert user.sees("Large text")


def test_a_screen_that_cannot_be_returned_to_is_left(app):
    class Broken(Screen):
        entered = 0

        def enter(self):
            self.entered += 1
            if self.entered > 1:
                raise InputError("The disk has gone; put it back.")

    user = KeyboardUser(app)
    app.nav.push(Broken(app.nav.pop))
    app.nav.tell("A message", "")
    app.frame(0)
    user.press("OK")
    assert user.sees("The disk has gone")
    user.press("OK")
    assert user.sees("Large text")
