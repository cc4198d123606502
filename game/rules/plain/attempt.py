"""How an attempt at a stretch of the plain road is judged."""

from game.rules.calls import StretchKind
from game.rules.car import STEP_S, Car
from game.rules.controls import Controls
from game.rules.plain.road import CLEARANCE_M, Stretch
from hmi.decision import Decision
from hmi.movements import Movement

PATIENCE_S = 3.0  # a call times out this long after it could have been done


class Attempt:
    """The car's go at one stretch."""

    def __init__(self, stretch: Stretch, controls: Controls, car: Car, late_s: float = 0.0) -> None:
        """`late_s` is how much longer than usual this arm takes to start."""
        self.stretch = stretch
        self._late_s = 0.0 if stretch.movement is Movement.REST else late_s
        self.elapsed_s = 0.0
        self.held_s = 0.0
        self.progress = 0.0
        self._from = car
        cruises_on = stretch.kind is StretchKind.OPEN and controls.cruising
        self._answers = (Movement.REST,) if cruises_on else controls.giving(stretch.command)

    def watch(self, decision: Decision | None, car: Car) -> None:
        stretch = self.stretch
        self.elapsed_s += STEP_S
        # A refused pattern stops the car too, but it is not relaxation.
        if decision is not None and decision.halt is None and decision.movement in self._answers:
            # A late arm is still at rest, which must not open a light before it has made the movement asked for.
            self.held_s += STEP_S * (decision.movement is not Movement.REST or self.elapsed_s > self._late_s)
        if stretch.kind is StretchKind.OPEN:
            done = 1 - (stretch.end_m - car.y_m) / max(stretch.end_m - self._from.y_m, 1.0)
        elif stretch.kind is StretchKind.BARRIER:
            done = 1 - stretch.short_of_gap_m(car.x_m) / max(stretch.short_of_gap_m(self._from.x_m), CLEARANCE_M)
        else:
            done = self.held_s / stretch.hold_s
        self.progress = min(1.0, max(0.0, done))

    @property
    def done(self) -> bool:
        return self.progress >= 1.0

    @property
    def overdue(self) -> bool:
        return self.elapsed_s > self.stretch.hold_s + PATIENCE_S + self._late_s

    @property
    def met(self) -> bool:
        """Open road is judged by the movement and not by the pace, so that a weak arm can succeed."""
        if self.stretch.kind is StretchKind.OPEN:
            return self.held_s >= (self.elapsed_s - self._late_s) / 2
        return self.done
