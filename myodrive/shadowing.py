"""MyoDrive's packages have everyday names, so a user's own `game.py` or `devices.py` can be found in their place.

Nothing here imports those packages.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.abc import MetaPathFinder
from importlib.machinery import PathFinder
from pathlib import Path

PACKAGES = ("adaptation", "assets", "clinic", "devices", "game", "hmi")
_OURS = Path(__file__).resolve().parents[1]


class ShadowedError(ImportError):
    """Somebody's file hides one of our packages. The message is one sentence, and names that file."""


@contextmanager
def guarded() -> Iterator[None]:
    """Within this, an import of ours that meets somebody else's file raises `ShadowedError`, and does not run it.

    A file that is in nobody's way does no harm.
    """
    guard = _Guard()
    sys.meta_path.insert(0, guard)
    try:
        yield
    except ModuleNotFoundError as missing:  # the program had imported its own already
        package = (missing.name or "").partition(".")[0]
        _check(package, getattr(sys.modules.get(package), "__file__", None))
        raise
    finally:
        sys.meta_path.remove(guard)


class _Guard(MetaPathFinder):
    def find_spec(self, fullname: str, path: object, target: object = None) -> None:
        if fullname in PACKAGES and (spec := PathFinder.find_spec(fullname)):
            _check(fullname, spec.origin)


def _check(package: str, found: str | None) -> None:
    if package in PACKAGES and found and Path(found).resolve().parent != (_OURS / package).resolve():
        theirs = Path(found).parent if Path(found).stem == "__init__" else Path(found)
        message = f"{theirs} hides MyoDrive's own '{package}' package; give it another name."
        raise ShadowedError(message, name=package) from None
