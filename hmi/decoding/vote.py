"""The majority vote."""

from collections import deque

REST = 0


class Vote:
    """The class that most of the last few outputs name, and otherwise rest. With `quick_stop`, rest needs no majority.

    >>> vote = Vote(3)
    >>> [vote.cast(label) for label in (1, 1, 2, 3)]
    [0, 1, 1, 0]
    """

    def __init__(self, size: int, quick_stop: bool = False) -> None:
        self.streak = 0  # how many outputs in a row have been alike
        self._size, self._quick_stop = size, quick_stop
        self._outputs = deque([REST] * size, maxlen=size)

    @property
    def unanimous(self) -> bool:
        return self.streak >= self._size

    def cast(self, label: int) -> int:
        self.streak = self.streak + 1 if label == self._outputs[-1] else 1
        self._outputs.append(label)
        if self.streak >= self._size or (self._quick_stop and label == REST):
            return label
        return next((output for output in self._outputs if 2 * self._outputs.count(output) > self._size), REST)

    def clear(self) -> None:
        self._outputs.extend([REST] * self._size)
        self.streak = 0
