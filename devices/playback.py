"""A recording as a source of samples."""

from hmi.signal import Chunk, Origin, Recording


class Playback:
    """A tape that holds a recording. `devices.paced.Paced` plays it in real time."""

    origin = Origin.FILE

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.info = recording.info
        self._taken = 0

    def take(self, samples: int) -> Chunk:
        if self._taken >= len(self.recording.samples):
            raise EOFError(f"{self.recording.name} has ended")
        chunk = self.recording.samples[self._taken : self._taken + samples]
        self._taken += len(chunk)
        return chunk
