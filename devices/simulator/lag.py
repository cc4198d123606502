"""An arm that is late to start and slow to let go."""

from hmi.movements import Movement

RISE_S = 0.6
_REST = Movement.REST.code


class Lag:
    """How much of each movement is under way, a step at a time: the one that is meant grows, and the rest fade.

    >>> lag = Lag(late_s=1.0, release_s=2.0)
    >>> lag.step(1, 0.5), lag.step(1, 2.0), lag.step(0, 0.5)
    ({}, {1: 1.0}, {1: 0.75})
    """

    def __init__(self, late_s: float, release_s: float) -> None:
        self._late_s, self._release_s = late_s, release_s
        self._meant, self._meant_s = _REST, 0.0
        self._shares: dict[int, float] = {}

    def step(self, meant: int, step_s: float) -> dict[int, float]:
        """The share of its full amplitude, by code, of each movement that can be heard."""
        self._meant, self._meant_s = meant, step_s + (self._meant_s if meant == self._meant else 0.0)
        fade = step_s / max(self._release_s, step_s)
        shares = {code: share - fade for code, share in self._shares.items()}
        if meant != _REST and self._meant_s > self._late_s:
            shares[meant] = min(1.0, self._shares.get(meant, 0.0) + step_s / RISE_S)
        self._shares = {code: share for code, share in shares.items() if share > 0}
        return self._shares
