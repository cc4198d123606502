"""Writing patient data outside the store: private, and whole or not at all."""

import re
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from clinic.store import database, lock
from hmi.errors import InputError

LONGEST_STEM = 40


@contextmanager
def written(path: Path) -> Iterator[Path]:
    """A private draft to write, which takes the place of `path` only once it is complete."""
    if path.name.startswith((database.FILE_NAME, lock.FILE_NAME)) and path.with_name(database.FILE_NAME).exists():
        raise InputError(f"Writing {path} would overwrite a MyoDrive store; choose another name.")
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is a folder or a device; give the name of a file to write.")
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".draft-", dir=path.parent) as drafts:
            yield (draft := Path(drafts, path.name))
            database.make_private(draft)
            draft.replace(path)
    except (OSError, sqlite3.OperationalError) as error:
        cause = str(getattr(error, "strerror", None) or error).lower()
        raise InputError(
            f"{path} cannot be written ({cause}); choose a folder that is writable and has room."
        ) from None


def file_stem(kind: str, identifier: str) -> str:
    """A name such as patient-P017 that is safe on every system, and different for every ID."""
    safe = re.sub(r"[^\w-]+", "_", identifier)[:LONGEST_STEM]
    return f"{kind}-{safe}" if safe == identifier else f"{kind}-{safe}-{sha256(identifier.encode()).hexdigest()[:8]}"
