"""A pack on the disk: a line that names it, its version, frames of MessagePack, and a SHA-256 of all that.

Each frame is a header or one row, after four bytes that give its length. So a pack of any size is read in little
memory, nothing in it is ever run, and no name in it is ever used as a path.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from typing import BinaryIO

from msgspec import MsgspecError
from msgspec.msgpack import Decoder, encode

from clinic.disk.kinds import HEAD_BYTES, Kind
from clinic.packs.rows import VERSION, AnyRow, PackHeader, Row
from clinic.store.schema import MIGRATIONS
from hmi.errors import InputError

SUFFIX = ".myopack"
MAGIC = b"MyoDrive pack\n"
MOST_BYTES = 16_000_000_000
MOST_FRAME_BYTES = 100_000_000
MOST_ROWS = 20_000_000
_DIGEST_BYTES = 32
_HEADER, _ROW = Decoder(PackHeader), Decoder(AnyRow)


def write(path: Path, header: PackHeader, rows: Iterable[Row]) -> None:
    digest = sha256()
    with path.open("wb") as file:
        for piece in _pieces(header, rows):
            digest.update(piece)
            file.write(piece)
        file.write(digest.digest())


def _pieces(header: PackHeader, rows: Iterable[Row]) -> Iterator[bytes]:
    yield MAGIC + VERSION.to_bytes(4)
    yield _frame(header)
    yield from map(_frame, rows)


def _frame(value: PackHeader | Row) -> bytes:
    content = encode(value)
    return len(content).to_bytes(4) + content


class PackFile:
    """A pack whose checksum holds. Whatever is wrong with it is an `InputError` that names the file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._opened() as file:
            self._check_head(file.read(HEAD_BYTES))
            self._check_digest(file)
            self.header: PackHeader = _HEADER.decode(next(self._frames(file), b""))
        if self.header.store_format > len(MIGRATIONS):
            raise self._newer()

    def rows(self) -> Iterator[AnyRow]:
        with self._opened() as file:
            frames = self._frames(file)
            next(frames, None)
            for number, frame in enumerate(frames):
                if number >= MOST_ROWS:
                    raise self.beyond(f"{MOST_ROWS:,} rows")
                yield _ROW.decode(frame)

    def damaged(self) -> InputError:
        return InputError(
            f"{self.path.name} is damaged or was not copied whole, so nothing was changed; "
            "save the pack again on the other computer."
        )

    def beyond(self, limit: str) -> InputError:
        return InputError(f"{self.path.name} holds more than {limit}, which is the limit; move a backup instead.")

    def _check_head(self, head: bytes) -> None:
        if head.startswith(b"SQLite format 3"):
            raise InputError(f"{self.path.name} is a backup of all the records, not one patient's pack; restore it.")
        if not Kind.PACK.begins(head):
            raise InputError(f"{self.path.name} is not a patient's pack; choose a file whose name ends in {SUFFIX}.")
        if self.path.stat().st_size > MOST_BYTES:
            raise self.beyond(f"{MOST_BYTES / 1e9:g} GB")

    def _check_digest(self, file: BinaryIO) -> None:
        digest, left = sha256(), file.seek(0, 2) - _DIGEST_BYTES
        file.seek(0)
        while left > 0 and (piece := file.read(min(left, 1 << 20))):
            digest.update(piece)
            left -= len(piece)
        if file.read() != digest.digest():
            raise self.damaged()
        file.seek(len(MAGIC))
        if int.from_bytes(file.read(4)) > VERSION:
            raise self._newer()

    def _frames(self, file: BinaryIO) -> Iterator[bytes]:
        end, at = file.seek(0, 2) - _DIGEST_BYTES, file.seek(len(MAGIC) + 4)
        while at < end:
            size = int.from_bytes(file.read(4))
            if (at := at + 4 + size) > end:
                raise self.damaged()
            if size > MOST_FRAME_BYTES:
                raise self.beyond(f"{MOST_FRAME_BYTES / 1e6:g} MB in one item")
            yield file.read(size)

    def _newer(self) -> InputError:
        return InputError(
            f"{self.path.name} comes from a newer MyoDrive; upgrade MyoDrive on this computer to open it."
        )

    @contextmanager
    def _opened(self) -> Iterator[BinaryIO]:
        try:
            if not self.path.is_file():
                cause = "is not a file" if self.path.exists() else "does not exist"
                raise InputError(f"{self.path} {cause}; choose a file whose name ends in {SUFFIX}.")
            with self.path.open("rb") as file:
                yield file
        except OSError as refusal:
            raise InputError(f"{self.path} cannot be read ({refusal.strerror}); check the name and the disk.") from None
        except (MsgspecError, UnicodeDecodeError, RecursionError):
            raise self.damaged() from None
