"""How hard the road is, and how that follows the patient."""

from dataclasses import dataclass

TARGET_SUCCESS = 0.8
FIRST_DIFFICULTY = 0.2
SHORTEST_CALL_S = 2.0  # the learner needs this long to trust a hint
_STEP = 0.15


@dataclass(frozen=True, slots=True)
class Demands:
    """What a difficulty between 0 and 1, and the prescribed hold, mean on the road."""

    difficulty: float
    prescribed_hold_s: float
    late_s: float = 0.0  # how much longer than usual the arm takes to start

    def _between(self, easiest: float, hardest: float) -> float:
        return easiest + self.difficulty * (hardest - easiest)

    @property
    def gap_m(self) -> float:
        return self._between(4.6, 2.9)

    @property
    def hold_s(self) -> float:
        """How long to hold still at a light, or to back away from a gate."""
        return max(SHORTEST_CALL_S, self.prescribed_hold_s)

    @property
    def steer_m_s(self) -> float:
        """The same whatever the effort, so that reaching a middling gap takes the prescribed hold."""
        return 4.0 / max(2.3, self.prescribed_hold_s)

    @property
    def verge_grip(self) -> float:
        """How much of its steering the car keeps as it nears the border: a slow hand gets time to let go."""
        return self._between(0.2, 1.0)

    @property
    def backward_m_s(self) -> float:
        return 4.0 / self.hold_s

    @property
    def stopping_m(self) -> float:
        """From where a call begins to its obstacle, for a car that the patient drives forward."""
        return self._between(11.0, 7.5)

    @property
    def cruise_m_s(self) -> float:
        return self._between(3.5, 5.5)

    @property
    def spare_s(self) -> float:
        """The time to react that a cruising car leaves."""
        return self._between(3.0, 0.9) + self.late_s


def next_difficulty(difficulty: float, success: bool, lowest: float, highest: float) -> float:
    """A weighted staircase: its steps up and down cancel when four tries in five succeed."""
    return min(highest, max(lowest, difficulty + _STEP * (success - TARGET_SUCCESS)))
