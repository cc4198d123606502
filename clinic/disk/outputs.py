"""The one way that a command writes a file: private, whole or not at all, and over nothing but its own kind.

with written(path, Kind.REPORT) as draft:
    draft.write_text(page)

No command reads the kind of file that it writes, so this keeps its inputs safe too.
"""

import errno
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from hashlib import sha256
from pathlib import Path

from clinic.disk.drafts import drafting, put_in_place, unused
from clinic.disk.folder import GAME_LOCK, STORE
from clinic.disk.kinds import HEAD_BYTES, Kind
from clinic.disk.troubles import DiskError

LONGEST_STEM = 40
STREAMED = (Kind.DECISIONS, Kind.SCREENSHOT)  # these may go to a pipe, or to /dev/null


@contextmanager
def written(path: Path, kind: Kind) -> Iterator[Path]:
    """A draft to write, which takes the place of `path` only once it is complete."""
    with _explained(path):
        if _is_stream(path, kind):
            yield path
            return
        target = _checked(path, kind)
        with drafting(target.parent) as place:
            yield place / path.name
            put_in_place(place / path.name, _checked(path, kind))


def check_output(path: Path, kind: Kind, *, make_folder: bool = False) -> None:
    """Refuse now what `written` would refuse later, before anyone has done the work."""
    with _explained(path):
        if not (make_folder or path.parent.is_dir()):
            raise DiskError(f"{path} cannot be written, since its folder does not exist; choose another place for it.")
        if not _is_stream(path, kind):
            with drafting(_checked(path, kind).parent):
                if path.exists() and os.name == "nt":
                    path.open("rb+").close()


def move_aside(path: Path) -> Path:
    """Keep an earlier output beside where it was, under the time when it was made."""
    made = datetime.fromtimestamp(path.stat().st_mtime)
    return path.rename(unused(path.with_stem(f"{path.stem}-{made:%Y%m%d-%H%M%S}")))


def is_folder(out: Path) -> bool:
    """For a flag that takes the file to write or a folder to put it in."""
    return out.is_dir() or not (out.suffix or out.exists())


def file_stem(kind: str, identifier: str) -> str:
    """A name such as patient-P017 that is safe on every system, and different for every ID."""
    safe = re.sub(r"[^\w-]+", "_", identifier)[:LONGEST_STEM]
    return f"{kind}-{safe}" if safe == identifier else f"{kind}-{safe}-{sha256(identifier.encode()).hexdigest()[:8]}"


def _is_stream(path: Path, kind: Kind) -> bool:
    return kind in STREAMED and (path.is_char_device() or path.is_fifo() or path == Path("/dev/stdout"))


def _checked(path: Path, kind: Kind) -> Path:
    """The file to replace, with links followed, in a folder that exists."""
    target = Path(os.path.realpath(path))
    name = target.name.lower()
    if name in (STORE, f"{STORE}-wal", f"{STORE}-shm", f"{STORE}-journal", GAME_LOCK):
        starts_a_store = kind is Kind.BACKUP and name == STORE and not any(target.parent.glob(f"{STORE}*"))
        if not starts_a_store:
            raise DiskError(f"Writing {path} would overwrite a MyoDrive store; choose another name.")
    if target.exists():
        if not target.is_file():
            raise DiskError(f"{path} is a folder or a device; choose another name for the file.")
        with target.open("rb") as file:
            head = file.read(HEAD_BYTES)
        if head and not kind.begins(head):
            found = next((each.words for each in Kind if each.begins(head) and each is not Kind.SCREENSHOT), "a file")
            raise DiskError(
                f"{path} is {found} that would be destroyed by writing {kind.words} there; "
                "choose another name, or move it away first."
            )
    target.parent.mkdir(0o700, parents=True, exist_ok=True)
    return target


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except (OSError, sqlite3.OperationalError) as error:
        if _is_open_elsewhere(path, error):
            raise DiskError(
                f"{path} is open in another program, such as Excel; close it there, or choose another name."
            ) from None
        cause = str(getattr(error, "strerror", None) or error).lower()
        raise DiskError(f"{path} cannot be written ({cause}); choose a folder that is writable and has room.") from None


def _is_open_elsewhere(path: Path, error: Exception) -> bool:
    """Windows, and a share that it serves, deny access to a file that its permissions would allow."""
    if not isinstance(error, OSError) or error.errno not in (errno.EACCES, errno.EBUSY):
        return False
    return Path(error.filename or path).name == path.name and os.access(path, os.R_OK | os.W_OK)
