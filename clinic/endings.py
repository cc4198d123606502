"""Being told to stop: Ctrl+C, a shutdown or a closed terminal. Whatever is being played is saved first."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


@contextmanager
def ending_as_on_ctrl_c() -> Iterator[None]:
    """These signals would end the process on the spot. One that is ignored, as under nohup, stays ignored.

    Only the first is heard, because a closed terminal sends two, and the second would cut the saving short.
    """
    fatal = [number for number in ENDINGS if signal.getsignal(number) is signal.SIG_DFL]

    def end(*_: object) -> None:
        for number in fatal:
            signal.signal(number, lambda *_: None)
        raise KeyboardInterrupt

    with _handled(fatal, end):
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off any such signal until the block has ended."""
    heard: list[int] = []
    caught = [number for number in (signal.SIGINT, *ENDINGS) if callable(signal.getsignal(number))]
    with _handled(caught, lambda number, _: heard.append(number)):
        yield
    if heard:
        signal.raise_signal(heard[0])


@contextmanager
def _handled(numbers: Iterable[int], handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    allowed = threading.current_thread() is threading.main_thread()
    before = {number: signal.signal(number, handler) for number in numbers} if allowed else {}
    try:
        yield
    finally:
        for number, earlier in before.items():
            signal.signal(number, earlier)
