"""Prescriptions by what they are for. Each leads with extension, since a paretic arm's flexors need no encouraging."""

from collections.abc import Collection
from dataclasses import replace
from enum import Enum

from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from hmi.movements import Command, Commands, Movement

_FORWARD = {Movement.EXTENSION: Command.FORWARD}
_AND_BACK = _FORWARD | {Movement.FLEXION: Command.BACKWARD}


class Purpose(Enum):
    """A title, and whom it suits."""

    EXTENSION = "Lift the hand", "After a stroke: extension drives forward, and flexion now and then reverses."
    SELECTIVITY = "Separate the muscles", "When the flexors join in: full reward needs them quiet during extension."
    ONE_MUSCLE = "Wake one muscle", "For a flicker of extension. It uses the detector that a screening finds."
    EVERY_WAY = "Move every way", "For a stronger wrist: extension drives, flexion reverses, and tilting steers."

    @property
    def title(self) -> str:
        return self.value[0]

    @property
    def suits(self) -> str:
        return self.value[1]

    def prescribe(self, prescription: Prescription, side: Side) -> Prescription:
        """The dose is kept."""
        commands = {Purpose.EXTENSION: _AND_BACK, Purpose.EVERY_WAY: every_way(side)}.get(self, _FORWARD)
        one_muscle, selective = self is Purpose.ONE_MUSCLE, self is Purpose.SELECTIVITY
        return replace(prescription, commands=commands, one_muscle=one_muscle, selective=selective)


def every_way(side: Side) -> Commands:
    return {**Prescription.standard(side).commands, **_AND_BACK}


def limited_to(prescription: Prescription, movements: Collection[Movement], side: Side) -> Prescription:
    """The same exercise with only these movements. If they would make no drive as they are, the best goes forward."""
    commands = {each: prescription.commands.get(each) or every_way(side)[each] for each in movements}
    if not {Command.FORWARD, Command.LEFT, Command.RIGHT} & set(commands.values()):
        commands[Movement.EXTENSION if Movement.EXTENSION in commands else next(iter(commands))] = Command.FORWARD
    return replace(prescription, commands=commands, one_muscle=prescription.one_muscle and len(commands) == 1)
