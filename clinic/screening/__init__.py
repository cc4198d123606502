"""Screening for residual EMG: can this arm drive the game, on which channel, and with how many movements?

Yuvaraj et al., "An unsupervised approach to identify patient-specific EMG detector to trigger robot-assisted therapy".
The values here are light to import. `screen` brings in scipy when it is first called, and `plot` matplotlib.
"""

from typing import TYPE_CHECKING

from clinic.screening.measure import SeparationMeasure
from clinic.screening.protocol import GUIDED, Protocol
from clinic.screening.result import ChannelResult, Screening, Verdict
from hmi.onset import DetectorKind

if TYPE_CHECKING:
    from hmi.signal import Recording

__all__ = ["GUIDED", "ChannelResult", "Protocol", "Screening", "SeparationMeasure", "Verdict", "screen"]


def screen(
    recording: "Recording",
    kind: DetectorKind = DetectorKind.HODGES,
    measure: SeparationMeasure = SeparationMeasure.PDSR,
) -> Screening:
    """Screen a recording whose labels cue rests and attempts. `measure` picks the settings; PDSR gives the verdict."""
    from clinic.screening.assessment import assess

    return assess(recording, kind, measure)
