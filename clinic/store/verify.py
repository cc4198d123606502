"""Checking that a stored session is whole, by decoding its samples again."""

from dataclasses import dataclass
from itertools import zip_longest

from clinic.store.log import Log
from clinic.words import count
from hmi.decision import Decision
from hmi.decoding.pipeline import replay
from hmi.profile import Profile
from hmi.version import DECODER_VERSION


@dataclass(frozen=True)
class Verification:
    """How the stored decisions compare with fresh ones. Each that differs is counted once, by its gravest change."""

    decisions: int
    different_commands: int
    different_states: int  # the same command, with another movement, halt, fault, excluded channel or tiredness
    different_figures: int  # only in speed, level, confidence, probabilities, trust or fatigue
    largest_difference: float  # in any one figure of those
    first_different_command_s: float | None
    recorded_by: int  # the decoder's version
    checked_by: int

    @property
    def different(self) -> int:
        return self.different_commands + self.different_states + self.different_figures

    @property
    def same(self) -> bool:
        return not self.different

    @property
    def sentences(self) -> list[str]:
        decisions = count(self.decisions, "decision")
        if self.same:
            said = [f"The stored samples decode to the same {decisions}."]
        elif self.different_commands:
            first_s = self.first_different_command_s
            said = [f"The command differs in {self.different_commands:,} of {decisions}, from {first_s:.2f} s."]
        else:
            said = [f"The command is the same in all {decisions}."]
        if self.different_states:
            said.append(f"In {self.different_states:,}, the same command comes with another movement or warning.")
        if self.different_figures:
            said.append(
                f"In {self.different_figures:,}, only figures such as level and confidence differ, "
                f"by {self.largest_difference:.2g} at most."
            )
        if self.recorded_by != self.checked_by:
            said.append(
                f"Decoder {self.recorded_by} made this session and decoder {self.checked_by} checked it, "
                "so a difference does not mean that the session is damaged."
            )
        elif self.different_figures == self.different > 0:
            said.append("Another kind of processor rounds differently, and can do that.")
        return said


def verify(log: Log) -> Verification:
    """Start from the stored profile and settings, let each new model take effect where it did, and compare."""
    setup, prescription = log.setup, log.setup.prescription
    again = replay(
        log.recording(),
        Profile.from_bytes(log.starting_profile, as_saved=True),
        setup.adapt,
        prescription.commands,
        angle_threshold_deg=prescription.angle_threshold_deg,
        schedule=log.adaptations,
    )
    decisions = states = 0
    commands_s, differences = [], []
    for stored, decoded in zip_longest(log.decisions(), again.decisions):
        decisions += 1
        if stored is None or decoded is None or stored.command is not decoded.command:
            commands_s.append((stored or decoded).time_s)
        elif _state(stored) != _state(decoded):
            states += 1
        elif stored != decoded:
            differences.append(max(abs(a - b) for a, b in zip(_figures(stored), _figures(decoded), strict=True)))
    return Verification(
        decisions=decisions,
        different_commands=len(commands_s),
        different_states=states,
        different_figures=len(differences),
        largest_difference=max(differences, default=0.0),
        first_different_command_s=min(commands_s, default=None),
        recorded_by=setup.decoder,
        checked_by=DECODER_VERSION,
    )


def _state(decision: Decision) -> tuple[object, ...]:
    guards = decision.halt, decision.faults, decision.excluded, decision.tired, decision.fatigue is None
    return decision.sample, decision.movement, *guards


def _figures(decision: Decision) -> tuple[float, ...]:
    single = decision.time_s, decision.speed, decision.level, decision.confidence, decision.fatigue or 0.0
    return *single, *decision.probabilities, *decision.trust
