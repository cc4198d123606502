"""Start time, release time, strength and co-activation. docs/arm.md defines them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from hmi.arm.holds import Hold, find_holds, resting_power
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


ArmMeasures = Mapping[Movement, MovementMeasures]


@dataclass(frozen=True, eq=False)
class Findings:
    """The holds in a cued signal, and the rest that they stand out from."""

    rest: Floats
    holds: Sequence[Hold]

    @classmethod
    def of(cls, track: PowerTrack, without: Sequence[int] = ()) -> "Findings":
        """There are no holds if there was no rest to compare them with. `without` names channels to leave out."""
        power, cues = np.delete(track.power, without, axis=1), track.cues
        rest = resting_power(power, cues, track.frame_s) if power.size else None
        return cls(np.empty(0), []) if rest is None else cls(rest, find_holds(power, cues, rest, track.frame_s))

    @classmethod
    def in_recording(cls, recording: Recording, cues: Codes) -> "Findings":
        track = PowerTrack(recording.info)
        track.add(recording.samples.emg, cues)
        return cls.of(track)

    @property
    def yardstick(self) -> Yardstick:
        return Yardstick.of(self.holds, self.rest)

    @property
    def measures(self) -> dict[Movement, MovementMeasures]:
        by_movement = {movement: [hold for hold in self.holds if hold.movement is movement] for movement in MOVEMENTS}
        return {movement: self._measure(holds) for movement, holds in by_movement.items() if holds}

    def _measure(self, holds: Sequence[Hold]) -> MovementMeasures:
        answered, yardstick = [hold for hold in holds if hold.answered], self.yardstick
        usual = answered if 2 * len(answered) >= len(holds) else []  # a stray burst or two is not the movement
        return MovementMeasures(
            start_s=_median(hold.start_s for hold in usual),
            release_s=_median(hold.release_s for hold in usual),
            strength_db=_median(10 * np.log10(max(hold.power.sum() / self.rest.sum(), 1)) for hold in holds) or 0.0,
            coactivation=_median(yardstick.coactivation(hold.movement, hold.power) for hold in usual),
            holds=len(holds),
            answered=len(answered),
            unreleased=sum(hold.unreleased for hold in holds),
        )


def timing_of(arm: ArmMeasures, otherwise: Timing = USUAL) -> Timing:
    """Waits that suit the slowest movement. What could not be measured stays as it was."""
    starts_s = [each.start_s for each in arm.values() if each.start_s is not None]
    releases_s = [each.release_s for each in arm.values() if each.release_s is not None]
    found = Timing.allowing(max(starts_s, default=0), max(releases_s, default=0))
    return Timing(
        found.start_s if starts_s else otherwise.start_s, found.release_s if releases_s else otherwise.release_s
    )


def _median(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return round(float(median(known)), 3) if known else None
