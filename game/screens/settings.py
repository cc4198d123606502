"""How the game looks and sounds. A change shows at once and is remembered."""

from functools import partial

from game.preferences import SavedPreferences
from game.ui.canvas import Canvas
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import page, toggle

SETTINGS = {
    "large_text": ("Large text", "Letters a quarter bigger, everywhere."),
    "high_contrast": ("High contrast", "White on black, with outlines."),
    "reduced_motion": ("Reduced motion", "Only the road and the car move."),
    "muted": ("Mute", "No chimes."),
    "full_screen": ("Full screen", "F11 does the same on any screen."),
}
KEYS = "One hand is enough. The arrows or Tab move the ring, Enter presses and Esc goes back; or use only the mouse."


class SettingsScreen(Screen):
    """A switch for each preference."""

    def __init__(self, nav: Navigator, preferences: SavedPreferences) -> None:
        super().__init__(nav.pop)
        self.nav, self.preferences = nav, preferences

    def draw(self, canvas: Canvas) -> None:
        keys, body = page(canvas, "Settings", self.back).cut_bottom(64)
        rows = body.rows(len(SETTINGS), 14, height=64)
        for (name, (label, meaning)), row in zip(SETTINGS.items(), rows, strict=True):
            switch, aside = row.shares(1, 1.2, gap=24)
            toggle(canvas, switch, label, getattr(self.preferences.current, name), partial(self._change, name))
            canvas.text(meaning, aside, colour=canvas.palette.muted)
        canvas.text(KEYS, keys, Style.SMALL, canvas.palette.muted, valign="bottom")

    def _change(self, name: str, on: bool) -> None:
        self.preferences.change(**{name: on})
        self.nav.on_change()
