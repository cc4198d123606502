"""The gates between the vote and the car. They stop steady noise, refuse strange patterns, and wait out a release."""

from hmi.decoding.vote import REST

LONGEST_ALONE_S = 4.0  # a usual hold, with its release
CREDIT_S = 0.3  # the most that a hold can save up, by being familiar, against a strange moment

LETTING_GO_S = 1.2  # for this long after a hold, other muscles may only be bringing the wrist back
HOLD_S = 0.3  # anything briefer leaves nothing to let go of
SWITCH_S = 0.06
PATIENCE_S = 1.8  # the wait for a movement with no strength at all; it shortens in step with strength
PLAIN = 0.5  # the strength at which a movement from rest need not wait


class NoiseGate:
    """Stops a movement that one channel alone hears, unless it came out of rest and lasts no longer than a hold.

    A faint hold may reach only one channel too, and a weak arm must still drive. Noise differs in that it stays.

    >>> gate = NoiseGate(hop_s=3.0)
    >>> [gate.stops(label, alone=label != REST) for label in (1, REST, 1, 1)]
    [True, False, False, True]
    """

    def __init__(self, hop_s: float) -> None:
        self._hop_s = hop_s
        self._rested_s, self._alone_s = 0.0, LONGEST_ALONE_S

    def stops(self, label: int, alone: bool) -> bool:
        self._rested_s = self._rested_s + self._hop_s if label == REST else 0.0
        if self._rested_s > HOLD_S:
            self._alone_s = 0.0
        elif alone:
            self._alone_s += self._hop_s
        return alone and self._alone_s > LONGEST_ALONE_S


class RejectionGate:
    """Refuses a pattern once it has been, on balance, strange: a CUSUM of strangeness over 1.

    >>> rejection = RejectionGate(hop_s=0.1)
    >>> [rejection.refuses(1, strangeness) for strangeness in (1.5, 0.0, 1.6, 1.6)]
    [True, False, False, True]
    """

    def __init__(self, hop_s: float) -> None:
        self._hop_s = hop_s
        self._label, self._credit_s = REST, 0.0

    def refuses(self, label: int, strangeness: float) -> bool:
        if label != self._label:
            self._label, self._credit_s = label, 0.0
        credit_s = self._credit_s + self._hop_s * (1 - strangeness)
        self._credit_s = 0.0 if credit_s < 0 else CREDIT_S if credit_s > CREDIT_S else credit_s
        return credit_s < 0

    def lapse(self) -> None:
        """A hop with nothing to judge."""
        self._credit_s = max(self._credit_s - self._hop_s, 0.0)


class ReleaseGate:
    """Holds a movement back for as long as it might be only the wrist returning from the last one.

    A return is weak and brief, and a meant movement is about as strong as the hold before it. So a movement waits in
    step with how far it falls short of that. Strength is 0 at rest, and 1 as the movement is usually made.

    >>> gate = ReleaseGate(hop_s=0.1)
    >>> [gate.passes(label, strength) for label, strength in [(1, 1.0)] * 4 + [(2, 0.4)] * 2 + [(2, 1.0)]]
    [True, True, True, True, False, False, True]
    """

    def __init__(self, hop_s: float) -> None:
        self._hop_s = hop_s
        self._label, self._waited = REST, 0.0  # the share of its wait that it has served
        self._hops, self._strengths = 0, 0.0  # since it passed
        self._last, self._last_strength, self._since_s = REST, 0.0, LETTING_GO_S

    def passes(self, label: int, strength: float) -> bool:
        """Call it at every hop, with rest for one on which the car is stopped."""
        self._since_s += self._hop_s
        if label != self._label:
            self._label, self._waited, self._hops, self._strengths = label, 0.0, 0, 0.0
        if label == REST:
            return True
        if self._waited < 1:
            self._waited += self._hop_s / max(self._wait_s(label, strength), self._hop_s)
            if self._waited < 1:
                return False
        self._hops, self._strengths = self._hops + 1, self._strengths + strength
        if self._hops * self._hop_s > HOLD_S:
            self._last, self._last_strength, self._since_s = label, self._strengths / self._hops, 0.0
        return True

    def _wait_s(self, label: int, strength: float) -> float:
        strength = max(strength, 0.0)
        if self._since_s >= LETTING_GO_S:
            return PATIENCE_S * (1 - strength / PLAIN)
        if label == self._last:
            return 0.0
        return SWITCH_S + PATIENCE_S * max(0.0, 1 - strength / min(max(self._last_strength, PLAIN), 1.0))
