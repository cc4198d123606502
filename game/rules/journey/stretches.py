"""The tasks that make up each kind of stretch, for whichever movement it is built on."""

import random
from dataclasses import dataclass, field
from statistics import fmean

from clinic.records.prescription import Prescription
from clinic.records.skills import Skill
from game.rules.calls import StretchKind
from game.rules.difficulty import SHORTEST_CALL_S, within
from game.rules.journey.stages import JourneyStage
from game.rules.journey.tasks import Task, Way
from hmi.movements import OPPOSITE, Command, Movement

QUICK_S = 1.2  # little over the shortest hold that is a repetition
SWITCH_S = 1.6
SWITCHES = 4
LONG_HOLD_S = (6.0, 12.0)  # unless the prescribed hold is longer still
SPELL_S = 3.0  # at each speed of a vehicle that is followed
GENTLE = 0.6  # of a firm effort
GLIDE_S, GLIDE_M = 3.5, 24.0
STOP_GO_S = 1.5
BACKING_M_S, FURTHEST_BACK_M = 2.0, 8.0
ROLL_M = 5.0
FORK_ROLL_M = 18.0  # so that what lies beyond a fork is out of sight until a way is chosen

SIDES = {Command.LEFT: -1, Command.RIGHT: 1}
_EASY = {
    Command.FORWARD: StretchKind.OPEN,
    Command.LEFT: StretchKind.BEND,
    Command.RIGHT: StretchKind.BEND,
    Command.STOP: StretchKind.LIGHT,
}
_SWITCHING = _EASY | dict.fromkeys(SIDES, StretchKind.BARRIER) | {Command.BACKWARD: StretchKind.GATE}
_ROLLS_M = {
    StretchKind.DELIVERY: 2.0,
    StretchKind.BARRIER: 7.0,
    StretchKind.PASS: 7.0,
    StretchKind.CREST: GLIDE_M,
    StretchKind.FORK: FORK_ROLL_M,
    StretchKind.DEPOT: 2.0,
}


@dataclass
class StretchBuilder:
    """Lays the tasks of one stretch end to end, from `start_m`."""

    prescription: Prescription
    stage: JourneyStage
    start_m: float
    chance: random.Random
    tasks: list[Task] = field(default_factory=list)

    @property
    def hold_s(self) -> float:
        return max(SHORTEST_CALL_S, self.prescription.hold_s)

    def easy(self, movement: Movement) -> None:
        backing = StretchKind.DEPOT if self.chance.random() < 0.6 else StretchKind.GATE
        self._add(_EASY.get(self.prescription.commands[movement], backing), None, movement, self.hold_s)

    def fork(self, movement: Movement, offers: tuple[Skill, Skill]) -> None:
        """Steering picks the way. Without it both ways have the one movement, and are offered in turn."""
        steering = {SIDES[gives]: each for each, gives in self.prescription.commands.items() if gives in SIDES}
        movements = steering if len(steering) == 2 else dict.fromkeys((-1, 1), movement)
        ways = tuple(Way(side, movements[side], skill) for side, skill in zip((-1, 1), offers, strict=True))
        self._add(StretchKind.FORK, None, movement, self.hold_s).ways = ways

    def challenge(self, skill: Skill, movement: Movement) -> None:
        character = self.stage.character
        match skill:
            case Skill.START:
                for _ in range(character.convoy):
                    self._add(StretchKind.PASS, skill, movement, self.hold_s)
            case Skill.QUICK:
                for _ in range(character.parcels):
                    self._add(StretchKind.DELIVERY, skill, movement, QUICK_S)
            case Skill.STEADY:
                self._add(StretchKind.CLIMB, skill, movement, max(self.hold_s, within(2.5 * self.hold_s, LONG_HOLD_S)))
            case Skill.RELEASE:
                self._add(StretchKind.CREST, skill, movement, self.hold_s).calm_s = GLIDE_S
            case Skill.GRADED:
                gentle_first = self.chance.random() < 0.4
                efforts = tuple(GENTLE if spell % 2 != gentle_first else 1.0 for spell in range(character.changes + 1))
                self._add(StretchKind.FOLLOW, skill, movement, SPELL_S * len(efforts), efforts)
            case Skill.SWITCH:
                self._switch(movement)
            case Skill.QUIET:
                self._add(StretchKind.BRIDGE, skill, movement, self.hold_s + 1.0)

    def _switch(self, movement: Movement) -> None:
        """With no opposing movement prescribed, it is between the muscle and rest."""
        commands, opposite = self.prescription.commands, OPPOSITE[movement]
        for turn in range(SWITCHES if opposite in commands else SWITCHES - 1):
            if opposite in commands:
                each = opposite if turn % 2 else movement
                self._add(_SWITCHING[commands[each]], Skill.SWITCH, each, SWITCH_S)
            else:
                self._add(StretchKind.STOP_GO, Skill.SWITCH, movement, SWITCH_S).calm_s = STOP_GO_S

    def _add(
        self, kind: StretchKind, skill: Skill | None, movement: Movement, hold_s: float, efforts: tuple[float, ...] = ()
    ) -> Task:
        command, start_m = self.prescription.commands[movement], self.start_m
        length_m = hold_s * self.stage.character.pace_m_s * fmean(efforts or (1.0,))
        if command is Command.BACKWARD:
            length_m = -min(hold_s * BACKING_M_S, FURTHEST_BACK_M)
        elif command is Command.STOP:
            length_m = 0.0
        self.start_m += max(length_m, 0.0) + _ROLLS_M.get(kind, ROLL_M)
        side = SIDES.get(command) or (-1 if self.chance.random() < 0.5 else 1)
        variant = int(self.chance.random() * (1 << 16))
        places_m = start_m, start_m + length_m, self.start_m
        task = Task(kind, skill, self.stage, movement, command, hold_s, *places_m, side, variant, efforts=efforts)
        if self.tasks:
            self.tasks[-1].closes = task.opens = False
        self.tasks.append(task)
        return task
