"""How a go at one task is judged. Each skill looks at what it trains, and forgives the rest."""

from dataclasses import dataclass

from clinic.records.answers import SHORTEST_HOLD_S
from clinic.records.skills import Skill
from game.rules.calls import Band
from game.rules.car import STEP_S
from game.rules.exercise import Holding, LettingGo
from game.rules.journey.tasks import Task
from hmi.arm.timing import USUAL_S, Timing
from hmi.decision import Decision, Halt
from hmi.movements import Movement

PATIENCE_S = 5.0  # without the movement, after which the car is helped on
SETTLING_S = 1.5  # of a hold, before its effort is judged
OUT_OF_BAND = 0.25  # the share of a hold that may be
LEVEL_LAG_S = 0.35

_PROMPT = (Skill.START, Skill.QUICK, Skill.SWITCH)
_LOOSE = (Skill.QUICK, Skill.SWITCH, Skill.RELEASE)


@dataclass(frozen=True, slots=True)
class Standard:
    """What a difficulty between 0 and 1 asks. A slow arm's own times are added in full at 0, and not at all at 1."""

    difficulty: float
    timing: Timing

    @property
    def start_s(self) -> float:
        """The time that may pass without the movement, before it begins or in lapses."""
        return self._between(4.0, 0.35) + (1 - self.difficulty) * self.timing.late_s

    @property
    def release_s(self) -> float:
        return self._between(4.0, 0.35) + (1 - self.difficulty) * (self.timing.release_s - USUAL_S)

    @property
    def tolerance(self) -> float:
        """Either side of the effort that is asked for, as a share of a firm one."""
        return self._between(1.0, 0.05)

    @property
    def looseness(self) -> float:
        """The share of a hold's level that may be left in a glide."""
        return self._between(0.4, 0.1)

    @property
    def coactivation(self) -> float:
        return self._between(2.0, 0.12)

    def _between(self, easiest: float, hardest: float) -> float:
        """Each step of difficulty takes off the same share."""
        return easiest * (hardest / easiest) ** self.difficulty


class TaskAttempt:
    """The arm's go at one task, from the call to the end of its release."""

    def __init__(self, task: Task, standard: Standard, firm: float, holding: Holding) -> None:
        """`firm` is the level at which this movement is being held today."""
        self.task, self.standard, self.holding = task, standard, holding
        self.held_s = self.waited_s = self.calm_s = 0.0
        self.lost_s = self.tense_s = 0.0  # these two leave out any time in which the signal failed
        self.band: Band | None = None
        self.strain = 0.0  # how far the effort, or the opposing muscles, are off: 1 and -1 are the limits
        self._firm, self._level, self._off_s = firm, 0.0, 0.0
        self._partner_quiet = True

    @property
    def progress(self) -> float:
        return min(1.0, self.held_s / self.task.hold_s)

    @property
    def done(self) -> bool:
        """A short task waits for an unbroken second, or it would be over before it could be a repetition."""
        return self.held_s > self.task.hold_s - STEP_S / 2 and self.holding.longest_s >= SHORTEST_HOLD_S

    @property
    def overdue(self) -> bool:
        return self.waited_s > PATIENCE_S + self.standard.timing.late_s + self.task.hold_s / 4

    @property
    def time_left(self) -> float | None:
        """The share of the time allowed, where a prompt start counts."""
        return max(0.0, 1 - self.lost_s / self.standard.start_s) if self.task.skill in _PROMPT else None

    @property
    def on_course(self) -> bool:
        """Whether nothing has yet cost it its star."""
        skill, standard = self.task.skill, self.standard
        late = skill in _PROMPT and self.lost_s > standard.start_s
        tense = skill in _LOOSE and self.tense_s > standard.release_s
        return self._partner_quiet and self._off_s <= OUT_OF_BAND * self.task.hold_s and not (late or tense)

    @property
    def calm_enough(self) -> bool:
        """Or it is plain that it never will be."""
        return self.calm_s >= self.task.calm_s or self.tense_s > self.standard.release_s + 2.0

    def watch(self, decision: Decision | None, coactivation: float | None) -> None:
        holding = decision is not None and decision.halt is None and decision.movement is self.task.movement
        self.held_s += STEP_S * holding
        self.waited_s += STEP_S * (not holding)
        if decision is None or not _is_heard(decision):
            return
        self.lost_s += STEP_S * (not holding)
        self._level += (decision.level * holding - self._level) * STEP_S / LEVEL_LAG_S
        if self.task.skill in (Skill.GRADED, Skill.STEADY):
            self._watch_effort()
        elif self.task.skill is Skill.QUIET and holding and coactivation is not None:
            self.strain += (coactivation / self.standard.coactivation - self.strain) * STEP_S / LEVEL_LAG_S

    def end_hold(self) -> None:
        if self.task.skill is Skill.QUIET:
            heard = self.holding.coactivation
            self._partner_quiet = heard is not None and heard <= self.standard.coactivation
        self.band, self.strain = None, 0.0

    def watch_release(self, decision: Decision | None, letting_go: LettingGo) -> None:
        if decision is None or not _is_heard(decision):
            return
        loose = letting_go.relaxed(decision)
        if self.task.skill is Skill.RELEASE:
            loose = loose and decision.movement is Movement.REST
            loose = loose and decision.level < self.standard.looseness * letting_go.level
        self.calm_s += STEP_S * loose
        self.tense_s += STEP_S * (not loose)

    def _watch_effort(self) -> None:
        if self.task.efforts:
            wanted = self._firm * self.task.effort_at(self.progress)
        elif self.held_s < SETTLING_S:  # a steady hold is at whatever effort the patient settles on
            self._firm = max(self._level, 0.1)
            return
        else:
            wanted = self._firm
        margin = self._firm * self.standard.tolerance
        self.band, self.strain = (wanted - margin, wanted + margin), (self._level - wanted) / margin
        if self.held_s >= SETTLING_S and abs(self.strain) > 1:
            self._off_s += STEP_S


def _is_heard(decision: Decision) -> bool:
    """A refused pattern is the arm's doing. A gap or a bad electrode is not."""
    return decision.halt in (None, Halt.REJECTED)
