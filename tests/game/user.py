"""Someone at the window, who can only read the screen and send the events of one keyboard or one mouse."""

import time
from collections import deque
from itertools import combinations

import pygame

from game.ui.entry import TextEntry
from game.ui.focus import Focus

ARROWS = (pygame.K_UP, pygame.K_DOWN, pygame.K_LEFT, pygame.K_RIGHT)


class User:
    def __init__(self, app):
        self.app = app

    def sees(self, words):
        return any(words in written.text for written in self.app.canvas.written)

    def control(self, name):
        controls = {control.name: control for control in self.app.canvas.controls}
        assert name in controls, f"no {name!r} among {list(controls)}; the screen says {self.reading()}"
        return controls[name]

    def reading(self):
        return [written.text for written in self.app.canvas.written]

    def send(self, kind, **details):
        pygame.event.post(pygame.Event(kind, **details))
        self.app.frame(0)

    def key(self, key):
        self.send(pygame.KEYDOWN, key=key, mod=0, unicode="")
        if self.app.nav.screens:
            self.send(pygame.KEYUP, key=key, mod=0, unicode="")

    def wait_until(self, condition, step_s=0.25, patience_s=120):
        deadline = time.monotonic() + patience_s
        while not condition():
            assert time.monotonic() < deadline, f"still waiting at {self.reading()}"
            self.app.frame(step_s)

    def wait_for(self, words, **options):
        self.wait_until(lambda: self.sees(words), **options)


class KeyboardUser(User):
    """Uses the arrows and Enter, and never Tab, so that a control which the arrows cannot reach fails the test."""

    def press(self, name):
        self.go_to(name)
        self.key(pygame.K_RETURN)

    def step(self, name, by):
        self.go_to(name)
        for _ in range(abs(by)):
            self.key(pygame.K_RIGHT if by > 0 else pygame.K_LEFT)

    def type(self, text):
        self.send(pygame.TEXTINPUT, text=text)

    def go_to(self, name):
        self.control(name)
        focus = self.app.nav.screen.focus
        typing = isinstance(self.app.nav.screen, TextEntry)  # where left and right move the caret
        for key in [pygame.K_DOWN] * 3 if typing else arrow_routes(focus)[name]:
            if focus.name != name:
                self.key(key)
        assert self.app.nav.screen.focus.name == name


class MouseUser(User):
    def press(self, name):
        position = self.app.canvas.pixels(self.control(name).box).center
        pygame.event.post(pygame.Event(pygame.MOUSEBUTTONDOWN, pos=position, button=pygame.BUTTON_LEFT))
        self.send(pygame.MOUSEBUTTONUP, pos=position, button=pygame.BUTTON_LEFT)

    def step(self, name, by):
        for _ in range(abs(by)):
            self.press(f"{name} {'+1' if by > 0 else '-1'}")

    def type(self, text):
        for letter in text:
            if letter.isalpha() and letter.isupper() != self.app.nav.screen.capitals:
                self.press("Capitals" if letter.isupper() else "Lower case")
            self.press("Space" if letter == " " else letter)


def arrow_routes(focus):
    """The fewest arrow presses from the focus to each control that they can reach without changing a value."""
    trial = Focus()
    trial.offer(focus.controls)
    routes, waiting = {focus.name: []}, deque([focus.name])
    while waiting:
        name = waiting.popleft()
        trial.move_to(name)
        for key in ARROWS[:2] if trial.current.step else ARROWS:
            trial.move_to(name)
            trial.key(key)
            if trial.name not in routes:
                routes[trial.name] = [*routes[name], key]
                waiting.append(trial.name)
    return routes


def layout_faults(app):
    """What is wrong with the last frame: text that is cut, overlaps or strays, and controls that clash."""
    canvas = app.canvas
    faults = [f"cut off: {written.text!r}" for written in canvas.written if written.cut]
    placed = [(written.text, written.box) for written in canvas.written]
    stops = [(control.name, control.box) for control in canvas.controls if not control.mouse_only]
    faults += [f"outside the window: {name!r}" for name, box in placed + stops if not _within(box, canvas.box)]
    for things in (placed, stops):
        faults += [f"{a!r} overlaps {b!r}" for (a, one), (b, other) in combinations(things, 2) if _overlap(one, other)]
    for text, box in placed:
        faults += [
            f"{text!r} straddles {name!r}" for name, edge in stops if _overlap(box, edge) and not _within(box, edge)
        ]
    names = [control.name for control in canvas.controls]
    return faults + [f"two controls are called {name!r}" for name in set(names) if names.count(name) > 1]


def _overlap(one, other):
    across = min(one.right, other.right) - max(one.x, other.x)
    return min(across, min(one.bottom, other.bottom) - max(one.y, other.y)) > 1


def _within(inner, outer):
    return max(outer.x - inner.x, outer.y - inner.y, inner.right - outer.right, inner.bottom - outer.bottom) <= 1
