"""What every screen is."""

import pygame

from game.ui.canvas import Canvas
from game.ui.focus import Action, Focus


class Screen:
    """One page of the window.

    Only the top screen of the stack gets events, time and the canvas. An `InputError` from it becomes a message.
    """

    shows_records = False  # so word of any damage to them belongs here, and interrupts nothing
    for_patient = False  # so it is in their language, with their aids
    takes_after = False  # it serves patient and therapist alike, so `for_patient` is as on the screen beneath
    patient_id: str | None = None  # whose it is, and so are those on top of it

    def __init__(self, leave: Action) -> None:
        self.leave = leave  # takes it off the stack
        self.focus = Focus()

    def enter(self) -> None:
        """It has come to the top, for the first time or again."""

    def close(self) -> None:
        """It has left the stack, or the window is closing: stop threads and save what there is."""

    def handle(self, event: pygame.Event) -> bool:
        """First refusal of an event. True keeps it from the controls, and from Escape's `back`."""
        return False

    def update(self, elapsed_s: float) -> None:
        """Time has passed. After a stall `elapsed_s` is as long as the stall was."""

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def back(self) -> None:
        self.leave()


class Underneath(Screen):
    """Lies unseen below a run of screens that give way to each other, and tidies up when the last has gone."""

    takes_after = True

    def __init__(self, leave: Action, tidy: Action, patient_id: str | None = None) -> None:
        super().__init__(leave)
        self.tidy, self.patient_id = tidy, patient_id

    def close(self) -> None:
        self.tidy()

    def update(self, elapsed_s: float) -> None:
        self.leave()

    def draw(self, canvas: Canvas) -> None:
        """The last frame stays."""
