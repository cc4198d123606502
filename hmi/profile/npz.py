"""Reads an .npz archive that may be damaged, taking no more memory than the caller allows."""

import io
import math
import zipfile

import numpy as np
from numpy.typing import NDArray

_END_MARK = b"PK\x05\x06"
_END_COUNT = slice(10, 12)  # where the end record says how many members there are


class BoundedNpz:
    """Unlike `np.load`, it believes no size until it has checked it. Damage can raise any kind of exception."""

    def __init__(self, stored: bytes, most_bytes: int) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(stored))
        members = self._zip.infolist()
        self._members = {member.filename.removesuffix(".npy"): member for member in members}
        # No checksum covers the directory, and a spoiled length in it hides the members that follow.
        if len(self._members) != int.from_bytes(stored[stored.rindex(_END_MARK) :][_END_COUNT], "little"):
            raise ValueError("the directory has lost a member")
        if sum(member.file_size for member in members) > most_bytes:
            raise ValueError("it unpacks to too much")

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def read(self, name: str, kinds: str, most_bytes: int) -> NDArray:
        """`kinds` are those of `dtype.kind`."""
        member = self._members[name]
        # zipfile stops at the stated size, but only for these two does it also unpack a piece at a time.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"{name} is packed in another way")
        with self._zip.open(member) as file:
            if np.lib.format.read_magic(file) != (1, 0):  # a later version's header may itself be gigabytes long
                raise ValueError(f"{name} is in another format")
            shape, _, dtype = np.lib.format.read_array_header_1_0(file)
            size = math.prod(shape) * dtype.itemsize
            # The checksum is tested on reaching the member's end, so the array must end there too.
            if dtype.kind not in kinds or size != member.file_size - file.tell():
                raise ValueError(f"{name} is not what its header says")
            if max(size, *shape, 0) > most_bytes:
                raise ValueError(f"{name} is too large")
            file.seek(0)
            return np.lib.format.read_array(file, allow_pickle=False)
