"""Typing, with a real keyboard or with the mouse on a drawn one."""

from collections.abc import Callable
from functools import partial

import pygame

from game.language import N_, _
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import Button, page
from hmi.errors import InputError

KEYS = ("1234567890-=", "qwertyuiop/+", "asdfghjkl:'_", "zxcvbnm,.?()")
REPEAT_MS = (600, 80)  # a long wait first, for a hand that is slow to let go


class TextEntry(Screen):
    """A screen for typing.

    `accept` gets the text and may refuse it with an `InputError`, in which case the typing is still there.
    """

    takes_after = True

    def __init__(
        self, nav: Navigator, title: str, hint: str, text: str, accept: Callable[[str], object], *, lines: bool = False
    ) -> None:
        super().__init__(nav.pop)
        self.nav = nav
        self.title, self.hint, self.accept, self.lines = title, hint, accept, lines
        self.text, self.caret = text, len(text)
        self.capitals = False
        self._typing = False  # the space bar that opened this screen sends its text afterwards

    def enter(self) -> None:
        pygame.key.start_text_input()
        pygame.key.set_repeat(*REPEAT_MS)

    def close(self) -> None:
        pygame.key.stop_text_input()
        pygame.key.set_repeat()

    def update(self, elapsed_s: float) -> None:
        self._typing = True

    def handle(self, event: pygame.Event) -> bool:
        if event.type == pygame.TEXTINPUT:
            if self._typing or event.text != " ":
                self._insert(event.text)
            return True
        if event.type != pygame.KEYDOWN:
            return False
        match event.key:
            case pygame.K_BACKSPACE:
                self._erase()
            case pygame.K_DELETE:
                self.text = self.text[: self.caret] + self.text[self.caret + 1 :]
            case pygame.K_LEFT | pygame.K_RIGHT:
                self.caret = min(max(self.caret + (1 if event.key == pygame.K_RIGHT else -1), 0), len(self.text))
            case pygame.K_UP | pygame.K_DOWN:  # left and right are the caret's, so these go round the buttons
                self.focus.key(pygame.K_TAB)
            case pygame.K_HOME | pygame.K_END:
                self.caret = len(self.text) if event.key == pygame.K_END else 0
            case _:
                return event.key == pygame.K_SPACE
        return True

    def draw(self, canvas: Canvas) -> None:
        buttons = [
            Button(N_("Clear all"), self._clear, name="Clear"),
            Button(N_("Done"), self._finish, primary=True, icon=Icon.TICK),
        ]
        if self.lines:
            buttons.insert(0, Button(N_("New line"), partial(self._insert, "\n")))
        body = page(canvas, _(self.title), self.back, *buttons)
        keyboard, body = body.cut_bottom(260)
        self._draw_field(canvas, canvas.paragraph(_(self.hint), body, colour=canvas.palette.muted))
        *rows, last = keyboard.rows(len(KEYS) + 1, 6)
        for letters, row in zip(KEYS, rows, strict=True):
            for letter, key in zip(letters.upper() if self.capitals else letters, row.columns(12, 6), strict=True):
                Button(letter, partial(self._insert, letter), mouse_only=True).draw(canvas, key)
        capitals, space, erase = last.shares(1, 2, 1, gap=6)
        Button(N_("Lower case") if self.capitals else N_("Capitals"), self._shift, mouse_only=True).draw(
            canvas, capitals
        )
        Button(N_("Space"), partial(self._insert, " "), mouse_only=True).draw(canvas, space)
        Button(N_("Backspace"), self._erase, mouse_only=True).draw(canvas, erase)

    def _draw_field(self, canvas: Canvas, box: Box) -> None:
        """The lines around the caret, which does not blink."""
        style = Style.BODY if self.lines else Style.HEADING
        leading = canvas.line_height(style)
        box = box if self.lines else box.cut_top(leading + 28)[0]
        canvas.panel(box)
        canvas.outline(box, canvas.palette.teal, 1.5)
        inside = box.inset(16, 13)
        shown = self.text.replace("\t", " ")
        lines = canvas.wrap(shown, inside.width, style)
        starts, after = [], 0
        for line in lines:
            starts.append(max(shown.find(line, after), after))
            after = starts[-1] + len(line) + shown.startswith(("\n", " "), starts[-1] + len(line))
        at = max((index for index, start in enumerate(starts) if start <= self.caret), default=0)
        rows = inside.rows(max(1, int(inside.height / leading)), 0, height=leading)
        first = max(0, at - len(rows) + 1)
        for line, row in zip(lines[first:], rows, strict=False):
            canvas.text(line, row, style)
        x = inside.x + canvas.text_width(lines[at][: max(0, self.caret - starts[at])], style)
        canvas.panel(Box(x, rows[at - first].y, 2, leading), canvas.palette.accent, 1)

    def _insert(self, text: str) -> None:
        self.text = self.text[: self.caret] + text + self.text[self.caret :]
        self.caret += len(text)
        self.focus.reset()  # so that Enter after typing always means Done

    def _erase(self) -> None:
        if self.caret:
            self.text = self.text[: self.caret - 1] + self.text[self.caret :]
            self.caret -= 1

    def _clear(self) -> None:
        self.text, self.caret = "", 0
        self.focus.reset()

    def _shift(self) -> None:
        self.capitals = not self.capitals

    def _finish(self) -> None:
        self.nav.pop()
        try:
            self.accept(self.text)
        except InputError:
            self.nav.push(self)
            raise
