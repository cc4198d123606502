"""Choosing a way at a fork."""

from game.rules.car import STEP_S
from game.rules.journey.tasks import Task, Way
from hmi.arm.timing import Timing
from hmi.decision import Decision

OFFER_S = 2.0  # each way is lit for this long, and for as long again as the arm takes to start
SURE_S = 0.25  # a movement must last this long to choose, so that a slip of the decoder does not
REACTION_S = 0.3


class ForkChoice:
    """Each way has a movement. Where that is the same one, they light up in turn, and starting takes the lit one."""

    def __init__(self, fork: Task, timing: Timing) -> None:
        self.chosen: Way | None = None
        self._ways = sorted(fork.ways, key=lambda way: (way.movement is not fork.movement, way.side != fork.side))
        self._offer_s, self._lag_s = OFFER_S + timing.start_s, REACTION_S + SURE_S + timing.late_s
        self._elapsed_s = self._spell_s = 0.0
        self._tried: Way | None = None

    @property
    def in_turn(self) -> bool:
        return self._ways[0].movement is self._ways[1].movement

    @property
    def lit(self) -> Way:
        """With a movement for each, the one that is further behind its share."""
        return self._lit_at(self._elapsed_s)

    def watch(self, decision: Decision | None) -> None:
        self._elapsed_s += STEP_S
        made = decision.movement if decision and decision.halt is None else None
        tried = next((way for way in self._ways if way.movement is made), None)
        self._spell_s, self._tried = self._spell_s + STEP_S if tried is self._tried else 0.0, tried
        if tried and self._spell_s >= SURE_S:
            self.chosen = self._lit_at(self._elapsed_s - self._lag_s) if self.in_turn else tried
        elif self._elapsed_s > 3 * self._offer_s:
            self.chosen = self._ways[0]

    def _lit_at(self, elapsed_s: float) -> Way:
        return self._ways[int(max(elapsed_s, 0.0) // self._offer_s) % 2 if self.in_turn else 0]
