"""How a patient answered one of the road's calls for a movement."""

from dataclasses import dataclass

from hmi.movements import Movement

SHORTEST_HOLD_S = 1.0
LONGEST_LAPSE_S = 0.5  # a hold survives a dropout this long
RELAXED_S = 0.3  # a release must last this long
FULL_POINTS = 10  # and a star
PART_POINTS = 5


@dataclass(frozen=True, slots=True)
class Answer:
    """A call that was held and then released is a repetition, and nothing else earns anything."""

    movement: Movement  # that was asked for
    held_s: float  # 0 unless it was held for SHORTEST_HOLD_S
    released: bool
    points: int = 0
    coactivation: float | None = None  # these two only where selectivity is trained
    limit: float | None = None  # on co-activation, as it stood afterwards

    @property
    def is_repetition(self) -> bool:
        return self.held_s > 0 and self.released
