"""One hold on the journey, with the ground that it covers. Metres run along the road, and across from its middle."""

from dataclasses import dataclass

from clinic.records.skills import Skill
from game.rules.calls import StretchKind
from game.rules.journey.stages import JourneyStage
from hmi.movements import Command, Movement

CHANGE_SHARE = 0.3  # of each spell at one effort, spent in getting there from the last


@dataclass(frozen=True)
class Way:
    """One branch of a fork."""

    side: int  # -1 for the left, and 1 for the right
    movement: Movement  # that takes it
    skill: Skill  # that it leads to


@dataclass(eq=False, slots=True)
class Task:
    kind: StretchKind
    skill: Skill | None  # None where it is no challenge
    stage: JourneyStage
    movement: Movement
    command: Command
    hold_s: float
    start_m: float
    end_m: float  # where the hold takes the car, which is behind the start if it backs
    rolls_to_m: float  # and where letting go leaves it
    side: int  # that its house, gap or overtaking lane is on: -1, 0 or 1
    variant: int  # a seeded number from which to choose its look
    calm_s: float = 0.0  # how long the arm is then to stay loose
    efforts: tuple[float, ...] = ()  # to follow in turn, as shares of a firm one
    ways: tuple[Way, ...] = ()
    opens: bool = True  # it is the first of its stretch,
    closes: bool = True  # or the last
    # How it went, in the world's time
    began_s: float | None = None
    missed_s: float | None = None  # when its star was lost
    ended_s: float | None = None  # of the hold
    settled_s: float | None = None  # when it had been let go
    repeated: bool = False  # it was held and let go

    def effort_at(self, progress: float) -> float:
        place, within = divmod(min(progress, 0.9999) * len(self.efforts), 1)
        before, now = self.efforts[max(int(place) - 1, 0)], self.efforts[int(place)]
        return before + (now - before) * min(1.0, within / CHANGE_SHARE)

    def place_m(self, progress: float) -> float:
        """How far along the road this much of the hold goes. A gentler effort covers less."""
        if self.efforts:
            spells = progress * len(self.efforts)
            done = sum(effort * min(max(spells - place, 0.0), 1.0) for place, effort in enumerate(self.efforts))
            progress = done / sum(self.efforts)
        return self.start_m + progress * (self.end_m - self.start_m)
