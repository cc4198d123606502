"""How long to wait for an arm."""

from dataclasses import dataclass

from hmi.movements import Movement

USUAL_S = 1.0  # an unimpaired arm has followed a cue by then, whether it asks to move or to let go
LONGEST_START_S = 3.0
LONGEST_RELEASE_S = 8.0
RISE_S = 0.5  # from a quarter of a hold's amplitude to all of it
FADE = 4 / 3  # a steady fade is over in this multiple of the time that it takes to reach a quarter


@dataclass(frozen=True, slots=True)
class Timing:
    """The time after a cue by which an arm has begun a movement, and by which it has let one go."""

    start_s: float = USUAL_S
    release_s: float = USUAL_S

    @classmethod
    def allowing(cls, start_s: float, release_s: float) -> "Timing":
        """For an arm whose activity passes a quarter of its amplitude at these times.

        >>> Timing.allowing(0.2, 0.4), Timing.allowing(1.5, 9.0)
        (Timing(start_s=1.0, release_s=1.0), Timing(start_s=2.0, release_s=8.0))
        """
        start_s, release_s = round(start_s + RISE_S, 2), round(FADE * release_s, 2)
        return cls(min(max(start_s, USUAL_S), LONGEST_START_S), min(max(release_s, USUAL_S), LONGEST_RELEASE_S))

    @property
    def late_s(self) -> float:
        """How much longer than usual it takes to start."""
        return self.start_s - USUAL_S

    def wait_s(self, before: int, now: int) -> float:
        """From a change of cue until the arm is doing the new one. Cues are given by their codes."""
        rest = Movement.REST.code
        return max(self.start_s if now > rest else USUAL_S, self.release_s if before > rest else USUAL_S)


USUAL = Timing()
