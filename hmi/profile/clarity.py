"""How well a calibration tells its movements apart, and whether it tells anything at all."""

from dataclasses import dataclass
from statistics import fmean

from hmi.movements import Movement
from hmi.profile.profile import Profile

CLEAR = 0.9
FAIR = 0.75
ABOVE_CHANCE = 0.7  # mean recall of a movement and rest; a few seconds of noise can reach 0.65
ABOVE_REST = 1.2  # the amplitude of the channel that rises most, as a multiple of its rest

NO_BETTER_THAN_NOISE = "The calibration cannot tell any movement from rest, so it is no better than noise"
NOISE_REMEDY = "check that the electrodes are over the muscles, and calibrate again."


@dataclass(frozen=True)
class Clarity:
    share: float  # how often it was recognised, or else how often its likeness was, whichever is less
    looks_like: Movement | None


def clarity(profile: Profile, movement: Movement) -> Clarity:
    """A mix-up counts against both sides: a movement that was never made is recognised well, at rest's expense."""
    confused = profile.confused_with
    others = [Clarity(profile.separation[other], other) for other, like in confused.items() if like is movement]
    return min([Clarity(profile.separation[movement], confused.get(movement)), *others], key=lambda each: each.share)


def is_noise(profile: Profile) -> bool:
    baseline = profile.baseline
    rises = (baseline.working > ABOVE_REST * baseline.rest)[baseline.live].any()
    return not rises or all(_against_rest(profile, movement) < ABOVE_CHANCE for movement in profile.movements[1:])


def clear_movements(profile: Profile) -> tuple[Movement, ...]:
    """The most movements that are all at least fair when the others are left out. There may be none."""
    kept = [] if is_noise(profile) else list(profile.movements[1:])
    while kept:
        fewer = profile.only(kept)
        if min(fewer.separation.values()) >= FAIR:
            break
        # Of two that look alike, extension stays, since it is the usual goal.
        unclear = [each for each in kept if clarity(fewer, each).share < FAIR] or kept
        kept.remove(min(unclear, key=lambda each: _worth(profile, each)))
    return tuple(kept)


def _against_rest(profile: Profile, movement: Movement) -> float:
    return fmean(profile.only([movement]).separation.values())


def _worth(profile: Profile, movement: Movement) -> tuple[bool, bool, float]:
    stands_alone = min(profile.only([movement]).separation.values()) >= FAIR
    return stands_alone, stands_alone and movement is Movement.EXTENSION, profile.separation[movement]
