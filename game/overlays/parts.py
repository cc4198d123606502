"""Small pieces that the overlays share."""

import io
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import pygame

from clinic import words
from game.art.hands import draw_hand
from game.art.sprites import sprite
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.theme import Colour, Style
from hmi.movements import Movement

PADDING = 12.0
MARGIN = 10.0
COLUMN = 240.0
LARGE_TEXT_COLUMN = 290.0
WIDE_COLUMN = 366.0


def dashboard(canvas: Canvas) -> Box:
    """Where the overlays go. On a very wide or tall window they stay near the road."""
    return canvas.box.middle(min(canvas.box.width, 1180), min(canvas.box.height, 760)).inset(MARGIN)


def column(canvas: Canvas) -> float:
    """The width of the cards beside the road."""
    return LARGE_TEXT_COLUMN if canvas.preferences.large_text else COLUMN


def card(canvas: Canvas, box: Box) -> Box:
    """A panel. Returns its inside."""
    canvas.panel(box, radius=16)
    return box.inset(PADDING + 2, PADDING)


def caption(canvas: Canvas, box: Box, name: str, value: str, colour: Colour | None = None) -> Box:
    """A name on the left and its value on the right. Returns what remains below."""
    row, rest = box.cut_top(canvas.line_height(Style.SMALL), 4)
    canvas.text(name, row, Style.SMALL, canvas.palette.muted)
    canvas.text(value, row, Style.LABEL, colour, align="right")
    return rest


def draw_figure(canvas: Canvas, box: Box, name: str, value: str, note: str = "", record: bool = False) -> None:
    """A result on a card of its own."""
    palette, line = canvas.palette, canvas.line_height(Style.SMALL)
    top, rest = card(canvas, box).cut_top(line, 0)
    middle, bottom = rest.cut_top(canvas.line_height(Style.TITLE) + 12, 0)
    canvas.text(name, top, Style.SMALL, palette.muted, align="centre")
    canvas.text(value, middle, Style.TITLE, align="centre")
    canvas.text(note, bottom, Style.LABEL, palette.accent if record else palette.muted, align="centre")
    if record:
        canvas.outline(box, palette.accent, 2, 16)


def hand(canvas: Canvas, box: Box, movement: Movement, left_arm: bool) -> None:
    draw_hand(canvas.surface, canvas.pixels(box), movement, left_arm)


def badge(canvas: Canvas, box: Box, icon: Icon, colour: Colour) -> None:
    """An icon on a disc, for what must be understood without words."""
    radius = min(box.width, box.height) / 2
    canvas.circle(box.centre, radius, colour)
    draw_icon(canvas, icon, box.middle(1.3 * radius, 1.3 * radius), canvas.palette.on_accent)


def corner(picture: Box, size: float, *, right: bool) -> Box:
    """A place for a badge at the foot of a hand's picture, clear of its arrow."""
    foot = picture.cut_bottom(size)[0]
    return (foot.cut_right(size) if right else foot.cut_left(size))[0]


def narrow_card(canvas: Canvas, box: Box) -> Box:
    """One of several side by side, whose words need all of its width. Returns its inside."""
    canvas.panel(box, radius=16)
    return box.inset(6, 8)


def picture(canvas: Canvas, box: Box, name: str) -> None:
    """A square one from the art, as large as fits."""
    canvas.picture(sprite(name, min(canvas.pixels(box).size)), box)


def hand_cards(box: Box, movements: Sequence[Movement], tallest: float) -> list[tuple[Movement, Box]]:
    """A row of places, one for each movement's picture."""
    row = box.middle(min(box.width, 260 * len(movements)), min(box.height, tallest))
    return list(zip(movements, row.columns(len(movements)), strict=True))


def hand_gallery(canvas: Canvas, box: Box, captions: Mapping[Movement, str], left_arm: bool) -> list[Box]:
    """A card for each movement, with its words below. Returns where the pictures are."""
    insides = {movement: narrow_card(canvas, place) for movement, place in hand_cards(box, list(captions), 300)}
    height = max(canvas.text_height(captions[each], inside.width, Style.STRONG) for each, inside in insides.items())
    pictures = []
    for movement, inside in insides.items():
        below, picture = inside.cut_bottom(height, 4)
        hand(canvas, picture, movement, left_arm)
        canvas.text(captions[movement], below, Style.STRONG, align="centre", valign="top")
        pictures.append(picture)
    return pictures


def dial(canvas: Canvas, box: Box, share: float, colour: Colour, width: float = 8) -> None:
    """A ring that fills clockwise from the top."""
    size = min(canvas.pixels(box).size)
    ring = _ring(size, round(width * canvas.scale), round(360 * share), colour, canvas.palette.hover)
    canvas.picture(ring, box)


@lru_cache(maxsize=2)
def _ring(size: int, stroke: int, degrees: int, colour: Colour, track: Colour) -> pygame.Surface:
    """By way of SVG, since pygame's own arcs are jagged."""
    radius, angle = (size - stroke) / 2 - 1, math.radians(min(degrees, 359))
    end = f"{radius * math.sin(angle):.2f} {-radius * math.cos(angle):.2f}"
    arc = f'<path d="M0 {-radius}A{radius} {radius} 0 {int(degrees > 180)} 1 {end}" stroke="#{bytes(colour).hex()}"/>'
    svg = (
        f'<svg width="{size}" height="{size}"><g transform="translate({size / 2} {size / 2})" fill="none" '
        f'stroke-width="{stroke}" stroke-linecap="round"><circle r="{radius}" stroke="#{bytes(track).hex()}"/>'
        f"{arc if degrees > 0 else ''}</g></svg>"
    )
    return pygame.image.load(io.BytesIO(svg.encode()), "svg")


def countdown(seconds: float) -> str:
    """It reads 0:00 only once the time is up."""
    return words.clock(math.ceil(round(seconds, 3)))
