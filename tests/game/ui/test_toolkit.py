from itertools import product

import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.ui import text
from game.ui.box import Box
from game.ui.focus import Control, Focus
from game.ui.theme import HIGH_CONTRAST, NORMAL, contrast


def test_contrast_matches_the_published_examples():
    assert contrast((0, 0, 0), (255, 255, 255)) == pytest.approx(21)
    assert contrast((118, 118, 118), (255, 255, 255)) == pytest.approx(4.54, abs=0.01)


@pytest.mark.parametrize(("palette", "least"), [(NORMAL, 4.5), (HIGH_CONTRAST, 7)])
def test_every_ink_reads_on_every_ground(palette, least):
    inks = (palette.text, palette.muted, palette.accent, palette.teal, palette.good, palette.bad)
    grounds = (palette.background, palette.panel, palette.raised, palette.hover, palette.on_accent)
    assert min(contrast(ink, ground) for ink, ground in product(inks, grounds)) >= least


@given(st.text("ab W\n\t\0é李ж\u200b\u0301<", max_size=60), st.integers(60, 300))
def test_wrapping_keeps_every_letter_inside_the_width(words, width_px):
    lines = text.wrap(words, 20, False, width_px)
    assert all(text.render(line, 20, False, NORMAL.text).width <= width_px for line in lines)
    assert "".join("".join(lines).split()) == "".join(words.replace("\0", "").split())


def test_other_scripts_are_drawn_with_their_own_letters():
    pygame.font.init()
    if not pygame.font.match_font(["dejavusans", "notosans", "segoeui", "arial"]):
        pytest.skip("this computer has no font with Cyrillic")
    first, second = (pygame.image.tobytes(text.render(each, 20, False, NORMAL.text), "RGBA") for each in "жю")
    assert first != second  # a missing letter is always the same box


def test_a_click_that_slides_off_presses_nothing():
    pressed, focus = [], Focus()
    left, right = Box(0, 0, 200, 50).columns(2)
    focus.offer([Control("a", left, lambda: pressed.append("a")), Control("b", right, lambda: pressed.append("b"))])
    focus.mouse_down(left.centre)
    focus.mouse_up(right.centre)
    assert not pressed
    focus.mouse_down(right.centre)
    focus.mouse_up(right.centre)
    focus.key(pygame.K_LEFT)
    focus.key(pygame.K_SPACE)
    assert pressed == ["b", "a"]
