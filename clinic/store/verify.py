"""Checking that a stored session is whole, by decoding its samples again."""

from dataclasses import dataclass
from importlib.metadata import version
from itertools import zip_longest

from clinic.store.log import Log
from clinic.words import count
from hmi.decoding.pipeline import replay
from hmi.profile import Profile


@dataclass(frozen=True)
class Verification:
    decisions: int
    different: int
    first_different_s: float | None
    release: str  # that recorded the session

    @property
    def same(self) -> bool:
        return not self.different

    @property
    def sentence(self) -> str:
        if self.same:
            return f"The stored samples decode to the same {count(self.decisions, 'decision')}."
        found = f"{self.different:,} of {count(self.decisions, 'decision')} differ, from {self.first_different_s:.2f} s"
        if self.release == version("myodrive"):
            return f"{found}."
        return f"{found}; MyoDrive {self.release} recorded the session, so check it with that release."


def verify(log: Log) -> Verification:
    """Start from the stored profile, let each new model take effect where it did, and compare every field."""
    setup, prescription = log.setup, log.setup.prescription
    again = replay(
        log.recording(),
        Profile.from_bytes(setup.profile),
        setup.adapt,
        prescription.commands,
        angle_threshold_deg=prescription.angle_threshold_deg,
        schedule=log.adaptations,
    )
    decisions, different_s = 0, []
    for stored, decoded in zip_longest(log.decisions(), again.decisions):
        decisions += 1
        if stored != decoded:
            different_s.append((stored or decoded).time_s)
    return Verification(decisions, len(different_s), min(different_s, default=None), setup.release)
