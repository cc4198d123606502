"""What the overlays show of the last few seconds."""

from collections import deque

import numpy as np

from hmi.decision import Adaptation, Change, Decision, Output
from hmi.signal import Chunk, Floats, SignalInfo

TRACE_S = 4.0


class Recent:
    """The newest samples, decision and adaptations.

    The decoding thread adds to it while the drawing thread looks; the worst outcome is one torn trace.
    """

    def __init__(self, info: SignalInfo) -> None:
        self.info = info
        self.samples = 0
        self.decision: Decision | None = None  # the newest, however old
        self.angles_deg: Floats | None = None  # likewise
        self.samples_learned = 0
        self.lost = False  # the decoder cannot recover: offer a short recalibration
        self._adaptations: deque[Adaptation] = deque(maxlen=100)
        self._ring = np.full((round(TRACE_S * info.rate_hz), info.channels), np.nan)

    @property
    def adaptations(self) -> tuple[Adaptation, ...]:
        """Oldest first."""
        return tuple(self._adaptations)

    def age_s(self, adaptation: Adaptation) -> float:
        return (self.samples - adaptation.sample) / self.info.rate_hz

    def traces(self) -> Floats:
        """The last `TRACE_S` of raw signal as samples x channels, oldest first. NaN stands where there was none."""
        return np.roll(self._ring, -(self.samples % len(self._ring)), axis=0)

    def add(self, chunk: Chunk, output: Output) -> None:
        emg, end = chunk.emg[-len(self._ring) :], self.samples + len(chunk)
        self._ring[np.arange(end - len(emg), end) % len(self._ring)] = emg
        self.samples = end
        if chunk.angles_deg is not None and len(chunk):
            self.angles_deg = chunk.angles_deg[-1]
        if output.decisions:
            self.decision = output.decisions[-1]
        for adaptation in output.adaptations:
            self._adaptations.append(adaptation)
            self.samples_learned += adaptation.samples_learned
            if adaptation.change in (Change.LOST, Change.FOUND):
                self.lost = adaptation.change is Change.LOST
