"""Calming what is shown. Decisions change many times a second, and a display that followed them would flash."""

import math
from typing import Generic, TypeVar

T = TypeVar("T")


class Steady(Generic[T]):
    """A value that changes only once it has been wrong for `after_s`, and on show for `at_least_s`."""

    def __init__(self, value: T, after_s: float, at_least_s: float) -> None:
        self.value = value
        self._after_s, self._at_least_s = after_s, at_least_s
        self._wrong_s, self._shown_s = 0.0, math.inf

    def update(self, value: T, elapsed_s: float) -> None:
        self._shown_s += elapsed_s
        self._wrong_s = 0.0 if value == self.value else self._wrong_s + elapsed_s
        if self._wrong_s > self._after_s and self._shown_s >= self._at_least_s:
            self.value, self._wrong_s, self._shown_s = value, 0.0, 0.0


def glide(shown: float, wanted: float, elapsed_s: float, lag_s: float = 0.15) -> float:
    return wanted + (shown - wanted) * math.exp(-elapsed_s / lag_s)
