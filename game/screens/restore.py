"""Choosing a backup to put in place of the records."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

import pygame

from clinic import words
from clinic.store.copies import AUTOMATIC, DAMAGED, kept_copies
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.widgets import ROW, Button, button_row, page, tile

EXPLANATION = "The backup is checked first. The present records are set aside, and not deleted."
KINDS = {AUTOMATIC: "Automatic backup", DAMAGED: "Automatic copy, with some damage"}


@dataclass(frozen=True)
class RestoreLinks:
    restore: Callable[[Path], None]
    choose_file: Action
    start_afresh: Action | None  # only for records that will not open


class RestoreScreen(Screen):
    """A tile for each copy in the data folder, and a way to any other."""

    def __init__(self, nav: Navigator, folder: Path, links: RestoreLinks) -> None:
        super().__init__(nav.pop)
        self.links, self.pages = links, Pages()
        self.copies = [(path, datetime.fromtimestamp(path.stat().st_mtime)) for path in kept_copies(folder)]

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        links, muted = self.links, canvas.palette.muted
        footer, body = page(canvas, "Restore a backup", self.back).cut_bottom(ROW, 14)
        body = canvas.paragraph(EXPLANATION, body, colour=muted, gap=16)
        for (path, made), box in self.pages.place(self.copies, [box for row in body.rows(4) for box in row.columns(2)]):
            kind = KINDS.get(path.name.partition("-")[0], "Records that were set aside")
            tile(canvas, box, Icon.PAGE, words.moment(made), kind, partial(links.restore, path), name=path.name)
        if not self.copies:
            canvas.text("There are no automatic backups on this computer yet.", body, colour=muted, align="centre")
        self.pages.draw(canvas, footer)
        afresh = [Button("Start with no records", links.start_afresh)] if links.start_afresh else []
        button_row(canvas, footer, *afresh, Button("Choose a file", links.choose_file, not self.copies, Icon.FOLDER))
