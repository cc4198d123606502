"""A detector's settings: what screening finds and one-muscle play uses."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

SHORTEST_REST_S = 0.5  # from which a threshold can be set


class DetectorKind(StrEnum):
    HODGES = "hodges"
    LIDIERTH = "lidierth"
    RMS = "rms"
    AGLR_G = "aglr-g"
    AGLR_L = "aglr-l"
    FUZZY = "fuzzy"

    @property
    def needs_raw(self) -> bool:
        """Whether it reads the waveform's shape, which an envelope has lost."""
        return self in (DetectorKind.AGLR_G, DetectorKind.AGLR_L, DetectorKind.FUZZY)


@dataclass(frozen=True)
class Parameters:
    """Each kind of detector reads only its own."""

    cutoff_hz: float = 4.5
    window_ms: float = 100.0
    step_ms: float = 1.0
    gap_ms: float = 35.0
    hold_ms: float = 40.0


_DESIGNS = {
    DetectorKind.HODGES: ("modified Hodges, {cutoff_hz:g} Hz", ("cutoff_hz",)),
    DetectorKind.LIDIERTH: (
        "modified Lidierth, {cutoff_hz:g} Hz, gaps to {gap_ms:g} ms, lasting {hold_ms:g} ms",
        ("cutoff_hz", "gap_ms", "hold_ms"),
    ),
    DetectorKind.RMS: (
        "RMS over {window_ms:g} ms every {step_ms:g} ms, lasting {hold_ms:g} ms",
        ("window_ms", "step_ms", "hold_ms"),
    ),
    DetectorKind.AGLR_G: ("AGLR-G over {window_ms:g} ms", ("window_ms",)),
    DetectorKind.AGLR_L: ("AGLR-L over {window_ms:g} ms", ("window_ms",)),
    DetectorKind.FUZZY: ("fuzzy entropy over {window_ms:g} ms", ("window_ms",)),
}


@dataclass(frozen=True)
class Detector:
    """Which onset detector to run, on which channel and how."""

    kind: DetectorKind = DetectorKind.HODGES
    parameters: Parameters = field(default_factory=Parameters)
    alpha: float = 3.0  # the threshold, in standard deviations above the resting mean
    channel: int = 0  # counted from 0; from 1 wherever a user looks

    def __str__(self) -> str:
        design = _DESIGNS[self.kind][0].format(**asdict(self.parameters))
        return f"{design}, threshold {self.alpha:g} SD, on channel {self.channel + 1}"

    def as_data(self) -> dict[str, Any]:
        """For output."""
        parameters = {name: getattr(self.parameters, name) for name in _DESIGNS[self.kind][1]}
        return {"kind": self.kind.value, "parameters": parameters, "alpha": self.alpha, "channel": self.channel + 1}
