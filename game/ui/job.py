"""Slow work, off the drawing thread."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

T = TypeVar("T")


class Job(Generic[T]):
    """Work on a thread of its own.

    Its thread is a daemon, so that closing the window never waits for a compiler or a silent port.
    """

    def __init__(self, work: Callable[[], T]) -> None:
        self._future: Future[T] = Future()
        threading.Thread(target=self._run, args=(work,), name="job", daemon=True).start()

    @property
    def done(self) -> bool:
        return self._future.done()

    def wait(self) -> None:
        self._future.exception()

    def result(self) -> T:
        """Wait for what the work returned, or raise what it raised."""
        return self._future.result()

    def _run(self, work: Callable[[], T]) -> None:
        try:
            self._future.set_result(work())
        except BaseException as failure:
            self._future.set_exception(failure)
