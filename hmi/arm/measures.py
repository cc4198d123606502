"""Start time, release time, strength and co-activation. docs/arm.md defines them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median, median_low

import numpy as np

from hmi.arm.holds import CuedHold, find_holds, resting_power
from hmi.arm.power import PowerTrack
from hmi.arm.timing import USUAL, Timing
from hmi.arm.yardstick import Yardstick
from hmi.movements import MOVEMENTS, Movement
from hmi.signal import Codes, Floats, Recording


@dataclass(frozen=True)
class MovementMeasures:
    """Medians over the holds of one movement. Each is None where it could not be told."""

    start_s: float | None
    release_s: float | None  # a release that never came counts as the time that was waited for it
    strength_db: float
    coactivation: float | None
    holds: int  # that were cued
    answered: int  # with activity clear of rest
    unreleased: int
    power_db: float  # of the hold itself, in the device's units: it tells a stronger muscle from a quieter rest


ArmMeasures = Mapping[Movement, MovementMeasures]


@dataclass(frozen=True, eq=False)
class FoundHolds:
    """The holds in a cued signal, and the rest that they stand out from."""

    rest: Floats
    holds: Sequence[CuedHold]

    @classmethod
    def of(cls, track: PowerTrack, without: Sequence[int] = ()) -> "FoundHolds":
        """There are no holds if there was no rest to compare them with. `without` names channels to leave out."""
        power, cues = np.delete(track.power, without, axis=1), track.cues
        rest = resting_power(power, cues, track.frame_s) if power.size else None
        return NOTHING_FOUND if rest is None else cls(rest, find_holds(power, cues, rest, track.frame_s))

    @classmethod
    def in_recording(cls, recording: Recording, cues: Codes) -> "FoundHolds":
        track = PowerTrack(recording.info)
        track.add(recording.samples.emg, cues)
        return cls.of(track)

    @property
    def yardstick(self) -> Yardstick:
        return Yardstick.of(self.holds, self.rest)

    @property
    def measures(self) -> dict[Movement, MovementMeasures]:
        return {movement: self._measure(holds) for movement, holds in self._by_movement.items()}

    def timing(self, otherwise: Timing = USUAL) -> Timing:
        """Waits that suit the slowest movement. What could not be measured stays as it was."""
        groups = [self.holds, *self._by_movement.values()]
        start_s = _slowest_s([hold.start_s for hold in _if_most_began(holds)] for holds in groups)
        release_s = _slowest_s([hold.release_s for hold in holds] for holds in groups)
        found = Timing.allowing(start_s or 0.0, release_s or 0.0)
        return Timing(
            otherwise.start_s if start_s is None else found.start_s,
            otherwise.release_s if release_s is None else found.release_s,
        )

    @property
    def _by_movement(self) -> dict[Movement, list[CuedHold]]:
        groups = {movement: [hold for hold in self.holds if hold.movement is movement] for movement in MOVEMENTS}
        return {movement: holds for movement, holds in groups.items() if holds}

    def _measure(self, holds: Sequence[CuedHold]) -> MovementMeasures:
        answered, yardstick = [hold for hold in holds if hold.answered], self.yardstick
        usual = answered if 2 * len(answered) >= len(holds) else []  # a stray burst or two is not the movement
        strength_db = _median(10 * np.log10(max(hold.power.sum() / self.rest.sum(), 1)) for hold in holds) or 0.0
        return MovementMeasures(
            start_s=_median(hold.start_s for hold in _if_most_began(usual)),
            release_s=_median(hold.release_s for hold in usual),
            strength_db=strength_db,
            coactivation=_median(yardstick.coactivation(hold.movement, hold.power) for hold in usual),
            holds=len(holds),
            answered=len(answered),
            unreleased=sum(hold.unreleased for hold in holds),
            power_db=round(strength_db + 10 * float(np.log10(self.rest.sum())), 3),
        )


NOTHING_FOUND = FoundHolds(np.empty(0), ())


def typical_s(times_s: Iterable[float | None]) -> float | None:
    """A time that most holds take at least. One slow hold may be a cough or a burst, and does not make a slow arm."""
    known = [time_s for time_s in times_s if time_s is not None]
    return median_low(known) if len(known) >= 2 else None


def _if_most_began(holds: Sequence[CuedHold]) -> Sequence[CuedHold]:
    """In an arm that was mostly working before its cues, a flicker is no quick start."""
    began = sum(hold.start_s is not None for hold in holds)
    return holds if 2 * began >= sum(hold.answered for hold in holds) else []


def _slowest_s(groups: Iterable[Iterable[float | None]]) -> float | None:
    return max((time_s for times_s in groups if (time_s := typical_s(times_s)) is not None), default=None)


def _median(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return round(float(median(known)), 3) if known else None
