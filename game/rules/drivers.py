"""Simulated drivers who do not follow the road, to see what the game makes of them."""

import random
from collections.abc import Sequence

from game.rules.autopilot import Autopilot, Driver
from hmi.movements import MOVEMENTS, Movement

WILLING = "willing"
DRIVERS = (WILLING, "still", "random", *MOVEMENTS[1:])


class Stuck:
    """Holds one movement whatever is asked, or with rest sits still."""

    def __init__(self, movement: Movement) -> None:
        self._movement = movement

    def intent(self, asked: Movement | None, time_s: float) -> Movement:
        return self._movement


class Wandering:
    """Changes at random between its movements and rest, every second or two."""

    def __init__(self, movements: Sequence[Movement], seed: int) -> None:
        self._movements = sorted({Movement.REST, *movements})
        self._random = random.Random(f"wandering {seed}")
        self._movement, self._until_s = Movement.REST, 0.0

    def intent(self, asked: Movement | None, time_s: float) -> Movement:
        if time_s >= self._until_s:
            self._movement, self._until_s = self._random.choice(self._movements), time_s + self._random.uniform(0.5, 2)
        return self._movement


def make_driver(kind: str, movements: Sequence[Movement], seed: int) -> Driver:
    """`kind` is one of DRIVERS. The name of a movement is a driver who holds it."""
    if kind == WILLING:
        return Autopilot(movements, seed)
    if kind == "random":
        return Wandering(movements, seed)
    return Stuck(Movement.REST if kind == "still" else Movement(kind))
