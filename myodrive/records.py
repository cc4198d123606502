"""The store, as every command opens it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from myodrive.output import warn

if TYPE_CHECKING:
    from clinic.store import Store


@contextmanager
def open_store() -> Iterator["Store"]:
    """Afterwards it names any damage that the command had to step round."""
    from clinic.store import Store  # it brings numpy, which --help does without

    with Store() as store:
        try:
            yield store
        finally:
            warn(store.warnings)
