"""Going from screen to screen."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

import pygame

from game.language import N_
from game.ui.dialogs import Dialog, Waiting
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.job import Job
from game.ui.screen import Screen
from game.ui.widgets import Button
from hmi.errors import InputError

T = TypeVar("T")

OK, CANCEL, STAY, LEAVE, NOT_NOW = N_("OK"), N_("Cancel"), N_("Stay"), N_("Leave"), N_("Not now")
# A patient who cannot read meets the same picture on the same answer, whatever the question.
PICTURES = {
    OK: Icon.TICK,
    CANCEL: Icon.CROSS,
    NOT_NOW: Icon.CROSS,
    STAY: Icon.RETURN,
    LEAVE: Icon.EXIT,
    "Stop": Icon.EXIT,
    "Calibrate": Icon.PLAY,
    "Recalibrate": Icon.AGAIN,
}


class Navigator:
    """The stack of screens, and the messages, questions and waits that any screen can put on top of it."""

    def __init__(self, last_frame: Callable[[], pygame.Surface]) -> None:
        self.screens: list[Screen] = []
        self.on_change: Action = lambda: None  # another screen is on top, and has not yet been entered
        self._last_frame = last_frame

    @property
    def screen(self) -> Screen:
        return self.screens[-1]

    @property
    def patient_id(self) -> str | None:
        """Whose the screen on top is."""
        return next((each.patient_id for each in reversed(self.screens) if each.patient_id is not None), None)

    @property
    def for_patient(self) -> bool:
        return bool(self.screens) and self.screen.for_patient

    def push(self, screen: Screen) -> None:
        if screen.takes_after:
            screen.for_patient = self.for_patient
        self.screens.append(screen)
        self._enter()

    def pop(self) -> None:
        """Back to the screen below. Leaving the last one ends the program."""
        try:
            self.screens.pop().close()
        finally:
            self._enter()

    def swap(self, screen: Screen) -> None:
        """Put a screen in the place of the top one."""
        self.screens.pop().close()
        self.push(screen)

    def unwind(self) -> None:
        """Close every screen but the first, which is not entered until something above it is left."""
        while self.screens[1:]:
            self.screens.pop().close()
        self.on_change()

    def restart(self) -> None:
        self.unwind()
        self._enter()

    def quit(self) -> None:
        while self.screens:
            self.screens.pop().close()
        self.on_change()

    def tell(self, title: str, message: str) -> None:
        self.push(Dialog(self.pop, self._last_frame(), title, message, self._button(OK, self.pop, primary=True)))

    def ask(
        self, title: str, message: str, answers: Mapping[str, Action], no: str = CANCEL, default: str | None = None
    ) -> None:
        """Offer some answers, and `no`, which does nothing and has the focus unless there is a `default`."""

        def answer(label: str) -> None:
            self.pop()
            if label in answers:
                answers[label]()

        labels = [no, *answers] if default else [*answers, no]
        buttons = [self._button(label, partial(answer, label), primary=label == (default or no)) for label in labels]
        self.push(Dialog(self.pop, self._last_frame(), title, message, *buttons))

    def confirm(self, title: str, message: str, yes: str, action: Action, no: str = CANCEL) -> None:
        """Ask before something that cannot be undone. The focus starts on the harmless answer."""
        self.ask(title, message, {yes: action}, no)

    def leave_form(self, *, unsaved: bool, save: Action) -> None:
        """Leave without losing changes by accident."""
        if unsaved:
            answers = {"Discard": self.pop, "Save": save}
            self.ask("Save the changes?", "They have not been saved yet.", answers, "Keep editing", default="Save")
        else:
            self.pop()

    def work(self, title: str, task: Callable[[], T], then: Callable[[T], object], message: str = "") -> None:
        """Run `task` on a thread behind a progress card, then `then` here. An `InputError` is shown instead."""
        self.push(Waiting(self.pop, self._last_frame(), title, message, Job(task), then))

    def _button(self, label: str, action: Action, *, primary: bool) -> Button:
        return Button(label, action, primary, PICTURES.get(label) if self.for_patient else None)

    def _enter(self) -> None:
        self.on_change()
        try:
            if self.screens:
                self.screen.enter()
        except InputError:
            if len(self.screens) > 1:  # or dismissing the message would enter it again, for ever
                self.screens.pop().close()
                self.on_change()
            raise
