"""What a difficulty means on the plain road."""

from dataclasses import dataclass

from game.rules.difficulty import SHORTEST_CALL_S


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
