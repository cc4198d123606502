"""The thread that decodes, apart from drawing."""

import threading
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

import numpy as np

from hmi.decision import Decision, Output
from hmi.decoding.pipeline import Pipeline
from hmi.movements import UNLABELLED, Movement
from hmi.signal import Chunk

FRESH_S = 0.3
WAIT_S = 0.05


class Worker:
    """Feeds what `read` gives to the pipeline, and passes each chunk with what came of it to `sink`."""

    def __init__(
        self, pipeline: Pipeline, read: Callable[[float], Chunk | None], sink: Callable[[Chunk, Output], None]
    ) -> None:
        self.hint: Movement | None = None  # what the road calls for; the game sets it
        self.latest: Decision | None = None
        self.failure: BaseException | None = None
        self._pipeline, self._read, self._sink = pipeline, read, sink
        self._drivable: tuple[Decision, float] | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="decoder", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()
        self._pipeline.close()

    def fresh(self) -> Decision | None:
        """The decision to drive on. None when in doubt: it is old, it came from a backlog, or the thread has died."""
        drivable = self._drivable
        if drivable is None or self.failure or monotonic() - drivable[1] > FRESH_S:
            return None
        return drivable[0]

    def _run(self) -> None:
        try:
            while not self._stopping.is_set():
                if chunk := self._read(WAIT_S):
                    self._decode(chunk)
        except Exception as failure:  # the game shows it; a thread that died unnoticed would leave the car driving
            self.failure = failure

    def _decode(self, chunk: Chunk) -> None:
        hint = self.hint
        code = UNLABELLED if hint is None or chunk.stale else hint.code
        chunk = replace(chunk, hints=np.full(len(chunk), code, np.int8))
        output = self._pipeline.feed(chunk)
        if output.decisions:
            self.latest = output.decisions[-1]
            self._drivable = None if chunk.stale else (self.latest, monotonic())
        self._sink(chunk, output)
