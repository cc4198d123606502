"""The way in from the Start menu. There is no console, so a failure is shown in a message box and kept in a log.

Nothing of the game is imported before it can be watched, because an import may be what fails.
"""

import ctypes
import io
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from datetime import datetime
from pathlib import Path

from clinic.disk.folder import home
from myodrive.__main__ import main as run_command

LOG_FILE = "errors.log"
LOG_LIMIT_BYTES = 200_000
CAUSE_LIMIT = 600  # characters; a longer box could push its button off the screen
_ERROR_ICON, _IN_FRONT = 0x10, 0x10000


class ErrorLog(io.TextIOBase):
    """Stands in for the console. It makes no file until there is something to say, and forgets the oldest."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.kept = False  # whether the last write reached the disk
        self._dated = False

    def write(self, text: str) -> int:
        data = text.encode("utf-8", "backslashreplace")
        if not self._dated:
            data = f"\n--- {datetime.now():%Y-%m-%d %H:%M:%S} ---\n".encode() + data
        try:
            if text:
                self._append(data)
                self.kept = self._dated = True
        except OSError:  # a full disk must not hide the failure that is being reported
            self.kept = False
        return len(text)

    def _append(self, data: bytes) -> None:
        self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
        with self.path.open("ab") as file:
            file.write(data)
        if self.path.stat().st_size > LOG_LIMIT_BYTES:
            self.path.write_bytes(self.path.read_bytes()[-LOG_LIMIT_BYTES // 2 :])


def show_error(message: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, "MyoDrive", _ERROR_ICON | _IN_FRONT)
    else:
        print(message, file=sys.stderr)


def run_watched(program: Callable[[], None], show: Callable[[str], None]) -> int:
    """Run the program with the log for its console, show why if it fails, and give its exit status."""
    log = ErrorLog(home() / LOG_FILE)
    try:
        with redirect_stderr(log), redirect_stdout(io.StringIO()):  # pygame's greeting is not worth keeping
            program()
    except SystemExit as ending:
        if not ending.code:
            return 0
        if isinstance(ending.code, str):  # a sentence that gives its own remedy
            log.write(f"{ending.code}\n")
            show(ending.code)
        else:
            show(_stopped(f"It ended with status {ending.code}.", log))
        return 1
    except Exception as failure:
        log.write(traceback.format_exc())
        show(_stopped(f"{type(failure).__name__}: {failure}"[:CAUSE_LIMIT], log))
        return 1
    return 0


def _stopped(cause: str, log: ErrorLog) -> str:
    remedy = "Start it again. If this keeps happening, install it again, which keeps the records."
    details = [f"The details are in {log.path}."] if log.kept else []
    return "\n\n".join(["MyoDrive had to stop.", cause, remedy, *details])


if __name__ == "__main__":
    sys.exit(run_watched(run_command, show_error))
