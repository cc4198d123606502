"""What every source of samples looks like."""

from typing import Protocol

from hmi.signal import Chunk, Origin, SignalInfo


class Source(Protocol):
    """A source only opens, reads and closes. `devices.stream.Stream` adds the thread and the reconnecting."""

    @property
    def origin(self) -> Origin: ...

    def open(self) -> SignalInfo:
        """Connect, or raise `InputError` with advice. It may be called again after `close`."""

    def read(self) -> Chunk:
        """What has arrived, after a short wait at most; the chunk may be empty.

        Raises `OSError` when the link is lost, and `EOFError` when a file has ended.
        """

    def close(self) -> None: ...


class Tape(Protocol):
    """A signal with no clock of its own: a simulated arm or a file. `devices.paced.Paced` plays one in real time."""

    @property
    def origin(self) -> Origin: ...

    @property
    def info(self) -> SignalInfo: ...

    def take(self, samples: int) -> Chunk:
        """The next samples; fewer at the end of a file, and then `EOFError`."""
