"""The wrist movements, and the commands that they give."""

from collections.abc import Mapping
from enum import StrEnum
from types import MappingProxyType


class Movement(StrEnum):
    REST = "rest"
    FLEXION = "flexion"
    EXTENSION = "extension"
    ABDUCTION = "abduction"
    ADDUCTION = "adduction"

    @property
    def code(self) -> int:
        """What stands for this movement in an array of labels: its place in `MOVEMENTS`."""
        return MOVEMENTS.index(self)


class Command(StrEnum):
    STOP = "stop"
    FORWARD = "forward"
    BACKWARD = "backward"
    LEFT = "left"
    RIGHT = "right"


MOVEMENTS = tuple(Movement)
UNLABELLED = -1
OTHER = -2  # a movement that the game does not use
OPPOSITE = {
    Movement.FLEXION: Movement.EXTENSION,
    Movement.EXTENSION: Movement.FLEXION,
    Movement.ABDUCTION: Movement.ADDUCTION,
    Movement.ADDUCTION: Movement.ABDUCTION,
}

Commands = Mapping[Movement, Command]  # a movement that is left out stops the car

DEFAULT_COMMANDS: Commands = MappingProxyType(
    {
        Movement.FLEXION: Command.FORWARD,
        Movement.EXTENSION: Command.BACKWARD,
        Movement.ABDUCTION: Command.RIGHT,
        Movement.ADDUCTION: Command.LEFT,
    }
)
