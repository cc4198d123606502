"""The guided screening: what the patient is asked to do, and for how long."""

from dataclasses import dataclass

from hmi.movements import Movement


@dataclass(frozen=True)
class Protocol:
    """The rests and attempts of a guided screening."""

    movements: tuple[Movement, ...] = (Movement.EXTENSION, Movement.FLEXION, Movement.ABDUCTION, Movement.ADDUCTION)
    repetitions: int = 5  # of each movement
    rest_s: float = 4.0
    attempt_s: float = 4.0

    @property
    def trials(self) -> int:
        return self.repetitions * len(self.movements)

    @property
    def steps(self) -> tuple[tuple[Movement, float], ...]:
        """Each cue and its seconds. The movements take turns, and a last rest shows that the muscle lets go."""
        rest = (Movement.REST, self.rest_s)
        attempts = self.movements * self.repetitions
        return (*(step for movement in attempts for step in (rest, (movement, self.attempt_s))), rest)

    @property
    def seconds(self) -> float:
        return sum(seconds for _, seconds in self.steps)


GUIDED = Protocol()
