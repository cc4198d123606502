"""A simulated person at the wheel. It chooses what the arm intends; the car still obeys only the decoder."""

import random
from collections.abc import Sequence
from typing import Protocol

from game.rules.calls import Call
from game.rules.car import STEP_S
from game.rules.difficulty import within
from hmi.decision import Decision
from hmi.movements import Movement

REACTION_S = 0.25  # the median, from a new sign to the decision to move
_SPELL_S = 3.0
_CORRECTION_S = 0.7  # in which a driver who sees the effort is off would put it right


class Driver(Protocol):
    def intent(self, asked: Movement | None, time_s: float) -> Movement: ...


class Autopilot:
    """A simulated driver.

    Does what it is asked after a reaction time, except for the share of its time in which it ignores the road.
    """

    def __init__(self, movements: Sequence[Movement], seed: int, ignoring: float = 0.0) -> None:
        self._movements = (Movement.REST, *(move for move in movements if move is not Movement.REST))
        self._ignoring = ignoring
        self._reactions = random.Random(f"reactions {seed}")
        self._moods = random.Random(f"moods {seed}")  # apart, so that it strays at the same times on any road
        self._seen = self._understood = Movement.REST
        self._reacts_at_s = 0.0
        self._spell_ends_s = 0.0
        self._whim: float | None = None
        self._instead: Movement | None = None

    def intent(self, asked: Movement | None, time_s: float) -> Movement:
        asked = asked or Movement.REST
        if asked is not self._seen:
            self._seen = asked
            self._reacts_at_s = time_s + REACTION_S * self._reactions.lognormvariate(0, 0.25)
        if time_s >= self._reacts_at_s:
            self._understood = asked
        if time_s >= self._spell_ends_s:
            self._spell_ends_s = time_s + _SPELL_S * self._moods.uniform(0.5, 1.5)
            self._whim = self._moods.random() if self._moods.random() < self._ignoring else None
            self._instead = None
        if self._whim is None:
            return self._understood
        if self._instead in (None, self._understood):
            others = [move for move in self._movements if move is not self._understood]
            self._instead = others[int(self._whim * len(others))]
        return self._instead or Movement.REST


def corrected_effort(effort: float, call: Call | None, decision: Decision | None) -> float:
    """One step on, for a driver who watches the meter where the road asks for an effort of its own."""
    if call is None or call.band is None:
        return 1.0
    if decision is None:
        return effort
    wanted = sum(call.band) / 2
    short = 1 - decision.level / wanted if decision.movement is call.movement else float(effort < 1)
    return within(effort * (1 + within(short, (-1.0, 1.0)) * STEP_S / _CORRECTION_S), (0.2, 1.6))
