"""What the patient earns: the movement that was asked for, held, and then released."""

from statistics import median

from clinic.records.answers import FULL_POINTS, LONGEST_LAPSE_S, PART_POINTS, RELAXED_S, SHORTEST_HOLD_S, Answer
from game.rules.car import STEP_S
from game.rules.selectivity import Limit
from hmi.arm.holds import ACTIVE
from hmi.arm.timing import LONGEST_RELEASE_S
from hmi.decision import Decision, Halt
from hmi.movements import Movement

FAINT_HOLD = 0.3  # a release is judged against at least this level, or the noise of rest would never pass for one
TONE = 0.4  # of a hold's level: what may be left of it when the decoder says rest
RISE = 0.5  # and what there may have been before it began
BEGUN_S = 0.3


class Holding:
    """What the arm does while one movement is asked for."""

    def __init__(self, movement: Movement, level_before: float = 0.0) -> None:
        self.movement = movement
        self.recent_level = self._lowest = self._rose_from = level_before
        self._spell_s = self.longest_s = self._lapse_s = self._otherwise_s = 0.0
        self._steps, self._mean_level = 0, 0.0  # in the movement
        self._coactivations: list[float] = []

    def watch(self, decision: Decision | None, coactivation: float | None) -> None:
        self.recent_level = _smoothed(self.recent_level, decision)
        if not self._spell_s:
            self._lowest = min(self._lowest, self.recent_level)
        made = Movement.REST if decision is None or decision.halt else decision.movement
        if decision and made is self.movement and made is not Movement.REST:
            self._spell_s, self._lapse_s = self._spell_s + STEP_S, 0.0
            if self._spell_s > self.longest_s:
                self.longest_s, self._rose_from = self._spell_s, self._lowest
            self._steps += 1
            self._mean_level += (decision.level - self._mean_level) / self._steps
            if coactivation is not None:
                self._coactivations.append(coactivation)
            return
        self._lapse_s += STEP_S
        if made is not Movement.REST:
            self._otherwise_s += STEP_S
        if self._lapse_s > LONGEST_LAPSE_S:
            self._spell_s = 0.0

    @property
    def held_s(self) -> float:
        """The longest spell. It is 0 if that was brief, or one of several movements tried, or on before the call."""
        lasted = self.longest_s >= max(SHORTEST_HOLD_S, self._otherwise_s) - STEP_S / 2
        return round(self.longest_s, 2) if lasted and self.begun else 0.0

    @property
    def begun(self) -> bool:
        """Whether the movement rose from rest at all, however briefly."""
        return self.longest_s >= BEGUN_S and self._rose_from < RISE * self._mean_level

    @property
    def coactivation(self) -> float | None:
        return round(median(self._coactivations), 3) if self._coactivations else None

    @property
    def level(self) -> float:
        """That its release is judged against."""
        return max(self._mean_level, FAINT_HOLD) if self.held_s else 1.0


class LettingGo:
    """The wait for the arm to relax after a call. It lasts as long as this arm needs, up to a limit."""

    def __init__(self, holding: Holding) -> None:
        self.elapsed_s = self.relaxed_s = 0.0
        self.recent_level, self.level = holding.recent_level, holding.level
        self._tense_s = 0.0

    def relaxed(self, decision: Decision | None) -> bool:
        """The level has its say, or a decoder that took a held muscle for rest would pass it."""
        if decision is None or decision.halt:
            return False
        return decision.level < self.level * (TONE if decision.movement is Movement.REST else ACTIVE)

    def watch(self, decision: Decision | None) -> None:
        self.elapsed_s += STEP_S
        self.recent_level = _smoothed(self.recent_level, decision)
        self.relaxed_s = self.relaxed_s + STEP_S if self.relaxed(decision) else 0.0
        if not self.relaxed_s and decision and decision.halt in (None, Halt.REJECTED):
            self._tense_s += STEP_S

    @property
    def released(self) -> bool:
        return self.relaxed_s > RELAXED_S - STEP_S / 2

    @property
    def over(self) -> bool:
        return self.released or (self.elapsed_s > LONGEST_RELEASE_S and not self.relaxed_s)

    @property
    def stuck(self) -> bool:
        """The arm stayed tense. A signal that was missing says nothing of that."""
        return not self.released and self._tense_s > self.elapsed_s / 2


class Exercise:
    """Follows each call through its hold and its release, and keeps what they earn. Nothing is ever taken away."""

    def __init__(self, limit: Limit | None = None) -> None:
        self.limit = limit  # None unless selectivity is trained
        self.earned = self.stars = self.repetitions = 0
        self.answers: list[Answer] = []
        self.holding = Holding(Movement.REST)
        self.letting_go: LettingGo | None = None
        self.met = False  # whether the call that is being let go was

    @property
    def deserves_star(self) -> bool:
        """Whether the hold that is being let go will earn in full."""
        return self.met and (self.limit is None or self.limit.allows(self.holding.coactivation))

    def ask(self, movement: Movement, level: float | None = None) -> None:
        """`level` is the arm's just now, if that is not where the last release left it."""
        if level is None:
            level = self.letting_go.recent_level if self.letting_go else 0.0
        self.holding, self.letting_go = Holding(movement, level), None

    def end_call(self, met: bool, decision: Decision | None) -> LettingGo:
        """Begin to wait for the release."""
        self.met, self.letting_go = met, LettingGo(self.holding)
        if not self.holding.held_s and self.letting_go.relaxed(decision):
            self.letting_go.relaxed_s = RELAXED_S  # there is nothing to let go of
        return self.letting_go

    def settle(self) -> Answer | None:
        """Once the wait is over. A call for rest has no answer: relaxing earns only as the end of a hold."""
        assert self.letting_go is not None
        holding, released, points = self.holding, self.letting_go.released, 0
        if holding.movement is Movement.REST:
            return None
        if holding.held_s and released:
            points = FULL_POINTS if self.deserves_star else PART_POINTS
            if self.limit:
                self.limit.follow(holding.coactivation)
            self.earned += points
            self.stars += points == FULL_POINTS
            self.repetitions += 1
        limit = self.limit.value if self.limit else None
        self.answers.append(Answer(holding.movement, holding.held_s, released, points, holding.coactivation, limit))
        return self.answers[-1]


def _smoothed(level: float, decision: Decision | None) -> float:
    return level if decision is None else level + (decision.level - level) * STEP_S / RELAXED_S
