"""Choosing a file or a folder without a system dialog, which would not follow our text size or keys."""

import string
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import platformdirs
import pygame

from clinic.disk.sticks import memory_stick
from game.language import N_, _
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.widgets import ROW, Button, button_row, page, tile
from hmi.errors import InputError


@dataclass
class LastFolder:
    """Where a picker last was, so that the next one opens there."""

    path: Path | None = None


class FilePicker(Screen):
    """A screen for choosing a file or a folder.

    With `suffixes` it picks a file that ends in one of them; with none, the folder on show.
    """

    takes_after = True

    def __init__(
        self,
        nav: Navigator,
        last: LastFolder,
        title: str,
        chosen: Callable[[Path], object],
        suffixes: tuple[str, ...] = (),
    ) -> None:
        super().__init__(nav.pop)
        self.nav = nav
        self.last, self.title, self.chosen, self.suffixes = last, title, chosen, suffixes
        self.pages = Pages()
        self.folder = Path.home()
        self.entries: list[tuple[Path, bool]] = []  # each with whether it is a folder

    def enter(self) -> None:
        places = (self.last.path, platformdirs.user_documents_path(), Path.home(), Path.cwd())
        for place in filter(None, places):
            try:
                return self._open(place)
            except InputError:
                continue
        return None

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        footer, body = page(canvas, _(self.title), self.back).cut_bottom(ROW)
        bar, body = body.cut_top(ROW)
        up, stick = Button(N_("Up a level"), self._up), Button(N_("Memory stick"), self._open_stick)
        left, path = bar.cut_left(up.width(canvas), 16)
        right, path = path.cut_right(stick.width(canvas), 16)
        up.draw(canvas, left)
        stick.draw(canvas, right)
        canvas.text(_tail(canvas, str(self.folder), path.width), path, colour=canvas.palette.muted)
        boxes = [box for row in body.rows(6, 10) for box in row.columns(2)]
        for (entry, is_folder), box in self.pages.place(self.entries, boxes):
            icon, action = (Icon.FOLDER, self._open) if is_folder else (Icon.PAGE, self._choose)
            tile(canvas, box, icon, entry.name or str(entry), "", partial(action, entry), name=f"Open {entry}")
        if not self.entries:
            nothing = (
                _("No folders here, and no file of the right kind.")
                if self.suffixes
                else _("No folders inside this one.")
            )
            canvas.text(nothing, body, colour=canvas.palette.muted, align="centre")
        self.pages.draw(canvas, footer)
        here = [] if self.suffixes else [Button(N_("Save here"), partial(self._choose, self.folder), primary=True)]
        button_row(canvas, footer, Button(N_("Type a path"), self._ask_for_path), *here)

    def _open(self, folder: Path) -> None:
        try:
            visible = [(path, path.is_dir()) for path in folder.iterdir() if not path.name.startswith(".")]
        except OSError:
            raise InputError(_("The folder {folder} cannot be opened; choose another.").format(folder=folder)) from None
        wanted = [(path, is_folder) for path, is_folder in visible if is_folder or path.suffix.lower() in self.suffixes]
        self.entries = sorted(wanted, key=lambda entry: (not entry[1], entry[0].name.casefold()))
        self.folder = self.last.path = folder
        self.pages.page = 0

    def _up(self) -> None:
        if self.folder.parent != self.folder:
            self._open(self.folder.parent)
        elif self.folder.drive:  # above a Windows drive are the other drives
            drives = (Path(f"{letter}:/") for letter in string.ascii_uppercase)
            self.entries = [(drive, True) for drive in drives if drive.exists()]

    def _open_stick(self) -> None:
        if (stick := memory_stick()) is None:
            raise InputError(N_("No memory stick was found; plug it in, wait a moment, and try again."))
        self._open(stick)

    def _ask_for_path(self) -> None:
        self.nav.push(
            TextEntry(self.nav, N_("Path"), N_("The full path of a folder or a file."), str(self.folder), self._go_to)
        )

    def _go_to(self, typed: str) -> None:
        try:
            path = Path(typed.strip()).expanduser().absolute()
            is_file = path.is_file()
        except (OSError, RuntimeError):
            raise InputError(N_("That is not a path on this computer; check how it is spelt.")) from None
        (self._choose if self.suffixes and is_file else self._open)(path)

    def _choose(self, path: Path) -> None:
        self.nav.pop()
        self.chosen(path)


def _tail(canvas: Canvas, path: str, width: float) -> str:
    """The end of a path says more than its start."""
    while len(path) > 2 and canvas.text_width(path) > width:
        path = "…" + path[2:]
    return path
