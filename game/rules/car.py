"""The car. Metres throughout: x runs to the right from the middle of the road, y along it from the start."""

import math
from dataclasses import dataclass
from typing import Self

STEP_S = 0.02
CAR_WIDTH_M = 1.8
CAR_LENGTH_M = 3.6

FORWARD_M_S = 5.0  # at a speed of 1
_EASE = 1 - math.exp(-STEP_S / 0.08)
_STILL_M_S = 0.02


@dataclass(frozen=True, slots=True)
class Car:
    """Where the car is, and how it is moving."""

    x_m: float = 0.0  # of its centre
    y_m: float = 0.0
    vx_m_s: float = 0.0  # for leaning
    vy_m_s: float = 0.0
    braking: bool = False

    def toward(self, later: Self, share: float) -> "Car":
        """The car part of the way to its next step, for drawing between steps."""
        return Car(
            self.x_m + share * (later.x_m - self.x_m),
            self.y_m + share * (later.y_m - self.y_m),
            self.vx_m_s + share * (later.vx_m_s - self.vx_m_s),
            self.vy_m_s + share * (later.vy_m_s - self.vy_m_s),
            later.braking,
        )


def eased(now_m_s: float, wanted_m_s: float) -> float:
    gap = wanted_m_s - now_m_s
    return wanted_m_s if abs(gap) < _STILL_M_S else now_m_s + _EASE * gap
