"""Fixed-size binary frames in a byte stream that may be torn anywhere."""

import re
from collections.abc import Callable, Iterable

TAIL_BYTES = 256  # more than any frame, or any message between frames


class Framer:
    """Finds frames by their pattern. It keeps no notion of being in step, so it cannot stay out of step."""

    def __init__(self, pattern: bytes, aside: bytes | None = None) -> None:
        self._frame = re.compile(pattern, re.DOTALL)
        self._aside = re.compile(aside, re.DOTALL) if aside else None  # what may interrupt a frame without harm
        self._tail = b""
        self._skipped = 0

    def feed(self, data: bytes) -> list[tuple[int, bytes]]:
        """Each whole frame, after the number of bytes of junk that came before it."""
        buffer = self._aside.sub(b"", self._tail + data) if self._aside else self._tail + data
        frames, end = [], 0
        for match in self._frame.finditer(buffer):
            frames.append((self._skipped + match.start() - end, match[0]))
            self._skipped, end = 0, match.end()
        kept_from = max(end, len(buffer) - TAIL_BYTES)
        self._skipped += kept_from - end
        self._tail = buffer[kept_from:]
        return frames


def count_channels(heard: bytes, framer: Callable[[int], Framer], choices: Iterable[int]) -> int | None:
    """The channel count whose frames account for most of these bytes, if any does."""

    def covered(channels: int) -> int:
        frames = framer(channels).feed(heard)
        return sum(len(frame) for _, frame in frames) if len(frames) >= 4 else 0

    best = max(choices, key=covered)
    return best if covered(best) > 0.7 * len(heard) else None
