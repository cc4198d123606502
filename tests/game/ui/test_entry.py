import pygame

from game.app import App
from game.screens.settings import SettingsScreen
from game.ui.entry import TextEntry
from tests.game.user import KeyboardUser


def test_typing_edits_at_the_caret_and_space_presses_no_button():
    app, accepted = App((1024, 600)), []
    user = KeyboardUser(app)
    app.nav.push(SettingsScreen(app.nav, app.services.preferences))
    app.nav.push(TextEntry(app.nav, "Notes", "", "left hnd", accepted.append, lines=True))
    app.frame(0)
    for key in (pygame.K_LEFT, pygame.K_LEFT, pygame.K_SPACE):
        user.key(key)
    user.type("aa")
    for key in (pygame.K_BACKSPACE, pygame.K_HOME, pygame.K_BACKSPACE, pygame.K_DELETE):
        user.key(key)
    user.type("L")
    user.key(pygame.K_END)
    user.press("New line")
    user.type("弱")
    user.key(pygame.K_RETURN)
    app.close()
    assert accepted == ["Left hand\n弱"]
