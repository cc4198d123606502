"""One damaged item is named, and the rest of the records go on working."""

import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import BytesIO
from lzma import LZMAError

import msgspec

from clinic.disk.troubles import RESTORE, DiskError
from clinic.store.mirrors import LISTS
from hmi.errors import DamageError, InputError

# What making a value out of a spoiled row can raise.
_SPOILED = (InputError, ValueError, TypeError, LookupError, ArithmeticError, AttributeError, msgspec.ValidationError)


class DamagedItem(DamageError):
    def __init__(self, item: str, remedy: str = RESTORE) -> None:
        super().__init__(f"{item[0].upper()}{item[1:]} is damaged; {remedy}.")
        self.item = item


@contextmanager
def reading(item: str, remedy: str = RESTORE) -> Iterator[None]:
    """Whatever cannot be made sense of in here is damage to that item, such as "the summary of session X"."""
    try:
        yield
    except (DamagedItem, DiskError):
        raise
    except MemoryError:
        raise DamagedItem(
            item, "it does not fit in this computer's memory, so try another, or restore a backup"
        ) from None
    except _SPOILED as cause:
        raise DamagedItem(item, remedy) from cause


class Damage:
    """What has been found damaged since a store was opened. Reached as `Store.damage`."""

    def __init__(self) -> None:
        self._sentences: dict[str, str] = {}

    @property
    def items(self) -> list[str]:
        return list(self._sentences)

    @property
    def sentences(self) -> list[str]:
        return list(self._sentences.values())

    def about(self, patient_id: str, session_ids: Iterable[str]) -> list[str]:
        """The sentences that belong in one patient's report, which must not name another."""
        theirs = (f" of {patient_id}", *(f"session {each}" for each in session_ids))
        return [said for item, said in self._sentences.items() if item.endswith(theirs) or item in LISTS.values()]

    def note(self, damaged: DamagedItem) -> None:
        self._sentences[damaged.item] = str(damaged)

    @contextmanager
    def skipping(self, item: str) -> Iterator[None]:
        """If the item is damaged, note that and carry on after the block."""
        try:
            with reading(item):
                yield
        except DamagedItem as damaged:
            self.note(damaged)


def check_archive(profile: bytes) -> None:
    """A stored profile, by its checksums, which takes a fraction of the time that opening it would."""
    try:
        spoiled = zipfile.ZipFile(BytesIO(profile)).testzip()
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, LZMAError) as cause:
        raise ValueError("not an archive") from cause
    if spoiled:
        raise ValueError(spoiled)
