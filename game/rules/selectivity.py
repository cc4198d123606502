"""How quiet the opposing muscles must be."""

FIRST_LIMIT = 0.6
TIGHTEST = 0.2  # about what crosstalk gives in a healthy forearm
LOOSEST = 0.9
STEP = 0.02
MISSES_TO_EASE = 3  # in a row


class Limit:
    """A limit on co-activation. It tightens each time that it is met, and eases only for someone who keeps missing."""

    def __init__(self, value: float = FIRST_LIMIT) -> None:
        self.value = value
        self._misses = 0

    def allows(self, coactivation: float | None) -> bool:
        """What could not be measured is not quiet, or ignoring the warm-up would earn every star."""
        return coactivation is not None and coactivation <= self.value

    def follow(self, coactivation: float | None) -> None:
        """After a repetition."""
        if coactivation is None:
            return
        met = self.allows(coactivation)
        self._misses = 0 if met else self._misses + 1
        if met:
            self.value = round(max(TIGHTEST, self.value - STEP), 3)
        elif self._misses >= MISSES_TO_EASE:
            self.value = round(min(LOOSEST, self.value + STEP), 3)
