"""What a patient's movements do, and so what the road may ask of them."""

from dataclasses import dataclass
from functools import cached_property

from hmi.movements import MOVEMENTS, Command, Commands, Movement


@dataclass(frozen=True)
class Controls:
    """Which movements give which commands."""

    commands: Commands

    @cached_property
    def movements(self) -> tuple[Movement, ...]:
        """The prescribed movements, without rest."""
        return tuple(move for move in MOVEMENTS if move in self.commands and move is not Movement.REST)

    @cached_property
    def cruising(self) -> bool:
        """Whether the car rolls by itself."""
        return not self.giving(Command.FORWARD)

    def command(self, movement: Movement) -> Command:
        return Command.STOP if movement is Movement.REST else self.commands.get(movement, Command.STOP)

    def giving(self, command: Command) -> tuple[Movement, ...]:
        """The movements that have this effect. Relaxing does not stop a car that cruises."""
        moves = tuple(move for move in self.movements if self.commands[move] is command)
        return (Movement.REST, *moves) if command is Command.STOP and not self.cruising else moves

    @cached_property
    def onward(self) -> tuple[Movement, ...]:
        """What open road calls for."""
        return self.giving(Command.FORWARD) or (Movement.REST,)

    @cached_property
    def tasks(self) -> tuple[Movement, ...]:
        """Every other movement, rest included. Each gets an obstacle of its own."""
        return tuple(move for move in (Movement.REST, *self.movements) if move not in self.onward)

    def alone(self, movement: Movement) -> bool:
        """Whether no other movement would do as well."""
        if movement is Movement.REST and self.cruising:
            return True
        return len(self.giving(self.command(movement))) == 1
