"""Buttons and the other controls. Each is drawn and wired in one call; an action of None disables it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from game.language import _
from game.ui.box import GAP, Box
from game.ui.canvas import Canvas
from game.ui.focus import BACK, Action, Control
from game.ui.icons import Icon, draw_icon
from game.ui.theme import LARGE_TEXT, Colour, Style

T = TypeVar("T")

ROW = 48.0  # the height of a control
MARGIN = 24.0
REMARK_INDENT = 34.0
WIDEST_PAGE = 1120.0
NARROWEST_CHOICE = "100 min"  # so that the arrows of a column of numbers line up


@dataclass(frozen=True)
class Button:
    """Something to press. Its label is given in English, which is also its name, and translated as it is drawn."""

    label: str
    action: Action | None
    primary: bool = False  # the next step: amber, and first to have the focus
    icon: Icon | None = None
    name: str | None = None  # for a label that changes or repeats
    mouse_only: bool = False

    def width(self, canvas: Canvas) -> float:
        return canvas.text_width(_(self.label), Style.STRONG) + (68 if self.icon else 40)

    def draw(self, canvas: Canvas, box: Box) -> None:
        name = self.name or self.label
        ink = face(canvas, box, name, self.action, primary=self.primary, mouse_only=self.mouse_only)
        inside, size = box.inset(4, 0), 28 if canvas.text_growth >= LARGE_TEXT else 22
        if self.icon and not self.label:
            draw_icon(canvas, self.icon, box.middle(size, size), ink)
        elif self.icon:
            mark, inside = inside.middle(min(inside.width, self.width(canvas) - 38), box.height).cut_left(22, 6)
            draw_icon(canvas, self.icon, mark.cut_right(size)[0], ink)  # a large one grows into the margin
        canvas.text(_(self.label), inside, Style.STRONG, ink, align="centre")


def face(
    canvas: Canvas,
    box: Box,
    name: str,
    action: Action | None,
    *,
    primary: bool = False,
    step: Callable[[int], object] | None = None,
    mouse_only: bool = False,
) -> Colour:
    """The blank face of any control. Returns the ink to write on it with."""
    palette = canvas.palette
    if action is None:
        canvas.outline(box, palette.raised if not palette.outlined else palette.hover, 1.5)
        return palette.muted
    hovered = canvas.control(Control(name, box, action, step, primary, mouse_only))
    if primary:
        canvas.panel(box.inset(-1.5) if hovered else box, palette.accent)
        return palette.on_accent
    canvas.panel(box, palette.hover if hovered else palette.raised)
    if palette.outlined:
        canvas.outline(box, palette.line, 1.5)
    return palette.text


def blank_page(canvas: Canvas) -> Box:
    canvas.surface.fill(canvas.palette.background)
    return canvas.box.middle(min(canvas.box.width, WIDEST_PAGE), min(canvas.box.height, 720)).inset(MARGIN, 18)


def page(
    canvas: Canvas, title: str, back: Action | None, *buttons: Button, note: str = "", tool: Button | None = None
) -> Box:
    """The frame that screens share: a way back, a title, a note on the right, buttons below. Returns the body."""
    header, body = blank_page(canvas).cut_top(max(ROW, canvas.line_height(Style.TITLE)), 14)
    if back:
        corner, header = header.cut_left(ROW + 8, 16)
        Button("", back, icon=Icon.LEFT, name=BACK).draw(canvas, corner.middle(corner.width, ROW))
    if tool:
        corner, header = header.cut_right(tool.width(canvas), 20)
        tool.draw(canvas, corner.middle(corner.width, ROW))
    if note:
        aside, header = header.cut_right(min(canvas.text_width(note), header.width * 0.42), 20)
        canvas.text(note, aside, colour=canvas.palette.muted, align="right", elide=True)
    canvas.text(title, header, Style.TITLE, elide=True)
    if buttons:
        footer, body = body.cut_bottom(buttons_height(canvas, body.width, *buttons), 14)
        button_row(canvas, footer, *buttons)
    return body


def button_row(canvas: Canvas, box: Box, *buttons: Button) -> None:
    """Buttons at their natural widths, against the right edge. `buttons_height` allows for any that need a new row."""
    rows = _in_rows(canvas, box.width, buttons)
    for row, line in zip(rows, box.rows(len(rows)), strict=True):
        widths = [_natural_width(canvas, button) for button in row]
        places = line.cut_right(sum(widths) + GAP * (len(row) - 1))[0].shares(*widths)
        for button, place in zip(row, places, strict=True):
            button.draw(canvas, place)


def buttons_height(canvas: Canvas, width: float, *buttons: Button) -> float:
    return len(_in_rows(canvas, width, buttons)) * (ROW + GAP) - GAP


def _in_rows(canvas: Canvas, width: float, buttons: Sequence[Button]) -> list[list[Button]]:
    rows: list[list[Button]] = [[]]
    for button in buttons:
        if rows[-1] and sum(_natural_width(canvas, each) + GAP for each in (*rows[-1], button)) - GAP > width:
            rows.append([])
        rows[-1].append(button)
    return rows


def _natural_width(canvas: Canvas, button: Button) -> float:
    return max(button.width(canvas), 112)


def tile(
    canvas: Canvas,
    box: Box,
    icon: Icon,
    title: str,
    detail: str,
    action: Action | None,
    *,
    primary: bool = False,
    name: str | None = None,
) -> None:
    """A large button with an icon and a second line."""
    ink = face(canvas, box, name or title, action, primary=primary)
    mark, words = box.inset(16, 2).cut_left(32, 14)
    draw_icon(canvas, icon, mark, canvas.palette.teal if action and not primary else ink)
    below = canvas.line_height(Style.SMALL) if detail else 0
    top, rest = words.middle(words.width, canvas.line_height(Style.STRONG) + below).cut_top(
        canvas.line_height(Style.STRONG), 0
    )
    canvas.text(title, top, Style.STRONG, ink, elide=True)
    canvas.text(detail, rest, Style.SMALL, ink if primary else canvas.palette.muted, elide=True)


def toggle(canvas: Canvas, box: Box, label: str, on: bool, change: Callable[[bool], object]) -> None:
    """Its label is given in English, like a button's."""
    palette = canvas.palette
    ink = face(canvas, box, label, lambda: change(not on))
    switch, rest = box.inset(16, 0).cut_right(48, 10)
    state, rest = rest.cut_right(max(canvas.text_width(_("On")), canvas.text_width(_("Off"))))
    canvas.text(_(label), rest, colour=ink)
    canvas.text(_("On") if on else _("Off"), state, colour=palette.teal if on else palette.muted, align="right")
    track = switch.middle(48, 26)
    canvas.panel(track, palette.teal if on else palette.background, 13)
    canvas.outline(track, palette.teal if on else palette.muted, 1.5, 13)
    knob = track.right - 13 if on else track.x + 13
    canvas.circle((knob, track.centre[1]), 8.5, palette.on_accent if on else palette.muted)


def choice(
    canvas: Canvas, box: Box, label: str, options: Mapping[T, str], value: T, change: Callable[[T], object]
) -> None:
    """One of several values, in order. The arrows step through them, and a press goes round.

    Its label is given in English, like a button's.
    """
    values = list(options)
    at = values.index(value)

    def step(by: int) -> None:
        change(values[min(max(at + by, 0), len(values) - 1)])

    ink = face(canvas, box, label, lambda: change(values[(at + 1) % len(values)]), step=step)
    widest = max(canvas.text_width(words, Style.STRONG) for words in (*options.values(), NARROWEST_CHOICE))
    picker, rest = box.cut_right(widest + 80, 0)
    canvas.text(_(label), rest.cut_left(16, 0)[1], colour=ink)
    canvas.text(options[value], picker.inset(38, 0), Style.STRONG, canvas.palette.teal, align="centre")
    for by, icon, (arrow, _rest) in ((-1, Icon.LEFT, picker.cut_left(40)), (1, Icon.RIGHT, picker.cut_right(40))):
        canvas.control(Control(f"{label} {by:+}", arrow, partial(step, by), mouse_only=True))
        draw_icon(canvas, icon, arrow.middle(20, 20), ink if 0 <= at + by < len(values) else canvas.palette.line)


def tabs(canvas: Canvas, box: Box, options: Mapping[T, str], value: T, change: Callable[[T], object]) -> None:
    """Views of one screen, side by side. The one on show is underlined."""
    for option, label in options.items():
        place, box = box.cut_left(canvas.text_width(label, Style.STRONG) + 40)
        ink = face(canvas, place, label, partial(change, option))
        canvas.text(label, place, Style.STRONG, canvas.palette.teal if option == value else ink, align="centre")
        if option == value:
            canvas.panel(place.inset(18, 4).cut_bottom(3)[0], canvas.palette.teal, 1.5)


def remark(
    canvas: Canvas, box: Box, icon: Icon, words: str, colour: Colour, style: Style = Style.BODY, *, elide: bool = False
) -> Box:
    """A sentence with an icon, so that its tone never rests on colour alone. Returns what remains below."""
    mark, rest = box.cut_left(REMARK_INDENT - 10, 10)
    draw_icon(canvas, icon, mark.cut_top(canvas.line_height(style))[0].middle(22, 22), colour)
    return box.cut_top(canvas.text(words, rest, style, valign="top", elide=elide).height, 8)[1]


def progress(canvas: Canvas, box: Box, share: float, colour: Colour | None = None) -> None:
    canvas.panel(box, canvas.palette.hover, box.height / 2)
    if share > 0:
        filled = box.cut_left(max(box.height, box.width * min(share, 1)))[0]
        canvas.panel(filled, colour or canvas.palette.teal, box.height / 2)


def text_field(canvas: Canvas, box: Box, label: str, text: str, edit: Action | None) -> None:
    """Text that opens the keyboard when pressed."""
    ink = face(canvas, box, label, edit)
    inside = box.inset(16, (60 - canvas.line_height()) / 2)
    name, value = inside.cut_left(90)
    canvas.text(label, name, colour=ink, valign="top")
    colour = canvas.palette.teal if text else canvas.palette.muted
    canvas.text(text[:1500] or "Press to write", value, colour=colour, valign="top", elide=True)
