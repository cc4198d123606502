import pygame

from tests.game.screens.tour import tour
from tests.game.user import arrow_routes, layout_faults

USERS_WORDS = ("李明", "Prefers mornings", "Left MCA", "A folder with")


def test_every_screen_fits_with_large_text_and_the_arrows_reach_every_control(open_clinic, tmp_path):
    clinic = open_clinic(large_text=True, high_contrast=True)
    app, faults, seen = clinic.app, [], 0
    for name in tour(clinic, tmp_path, channels=16):
        for size in ((3840, 2160), (1024, 600)):
            app.window.size = size
            app.frame(0)
            assert app.canvas.surface.size == size
            shortened = [each.text for each in app.canvas.written if each.shortened]
            ours = [f"shortened: {text!r}" for text in shortened if not any(words in text for words in USERS_WORDS)]
            faults += [(name, size, fault) for fault in layout_faults(app) + ours]
        if stops := {control.name for control in app.canvas.controls if not control.mouse_only}:
            faults += [(name, "out of reach", stop) for stop in stops - set(arrow_routes(app.nav.screen.focus))]
        seen += 1
    assert not faults
    assert seen > 30


def test_the_check_notices_bad_layouts(clinic):
    canvas = clinic.app.canvas
    assert not layout_faults(clinic.app)
    canvas.text("Over the title", canvas.written[1].box, elide=True)
    canvas.text("Far too many words for this box", canvas.box.cut_right(60)[0].cut_top(30)[0])
    canvas.text("Off the edge", canvas.box.inset(-40), valign="bottom")
    faults = " ".join(layout_faults(clinic.app))
    assert "overlaps 'Over the title'" in faults
    assert "cut off: 'Far too many" in faults
    assert "outside the window: 'Off the edge'" in faults


def test_the_focus_is_visible_and_moves(clinic):
    before = pygame.image.tobytes(clinic.app.surface, "RGB")
    clinic.user.key(pygame.K_TAB)
    assert clinic.app.nav.screen.focus.name == "Patients"
    assert pygame.image.tobytes(clinic.app.surface, "RGB") != before
