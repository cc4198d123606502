"""A damaged profile is refused, or it runs. Either way it takes little time and memory."""

import io
import struct
import time
import tracemalloc
import zipfile
from contextlib import contextmanager, suppress

import numpy as np
import pytest

from devices.files import ReadOptions
from hmi.errors import InputError
from hmi.profile import MOST_PROFILE_BYTES, Profile
from hmi.profile.checks import MOST_KEPT
from myodrive.inputs import read_calibration
from tests.hmi.damage import arrays_of, drive, npy, torn, with_odd_array, with_odd_header, zipped


@contextmanager
def capped(most_bytes):
    started_s = time.process_time()
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < most_bytes
    finally:
        tracemalloc.stop()
    assert time.process_time() - started_s < 30


def claiming(shape):
    """An array's header, without the array."""
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return file.getvalue()


def with_last_entry(stored, offset, layout, value):
    """With a field changed in the last entry of the zip's directory."""
    changed = bytearray(stored)
    struct.pack_into(layout, changed, stored.rindex(b"PK\x01\x02") + offset, value)
    return bytes(changed)


@pytest.mark.parametrize("damage", [torn, with_odd_header, with_odd_array])
def test_random_damage_is_refused_or_runs(damage, small, one_muscle):
    random, originals = np.random.default_rng(0), [small.to_bytes(), one_muscle.to_bytes()]
    cases = [(original, damage(original, random)) for original in originals * 15]
    opened = []
    with capped(10e6):
        for original, damaged in cases:
            with suppress(InputError):
                opened.append((original, Profile.from_bytes(damaged)))
    assert len(opened) < 2 / 3 * len(cases)
    for original, profile in opened:
        assert damage is not torn or profile.to_bytes() == original
        drive(profile, seconds=0.6)


def test_no_size_is_believed(small, refusal):
    arrays = arrays_of(small.to_bytes())
    del arrays["signal_emg"]
    zeros = npy(np.zeros((100_000, 4)))
    cases = [zipped(arrays | {name: zeros}, zipfile.ZIP_DEFLATED) for name in ("confusion", "header", "anything_else")]
    cases.append(zipped(arrays | {"signal_emg": zeros}, zipfile.ZIP_BZIP2))
    cases.append(zipped(arrays | {"signal_emg": b"\x93NUMPY\x02\x00\xff\xff\xff\x7f" + zeros}, zipfile.ZIP_DEFLATED))
    for rows in (MOST_KEPT // 4 + 1, 2**25):  # the second is a gigabyte
        header = claiming((rows, 4))
        stored = zipped(arrays | {"signal_emg": header})
        cases += [stored, with_last_entry(stored, 24, "<I", len(header) + 32 * rows)]
    with capped(2e6):
        for stored in cases:
            assert "damaged" in refusal(Profile.from_bytes, stored)


def test_whatever_zipfile_raises_is_damage(small, refusal):
    stored = small.to_bytes()
    version, encrypted, method = (6, "<H", 99), (8, "<H", 1), (10, "<H", 99)
    for change in (version, encrypted, method):
        assert "damaged" in refusal(Profile.from_bytes, with_last_entry(stored, *change))


def test_a_member_cannot_go_missing_unnoticed(small, refusal):
    stored = bytearray(small.to_bytes())
    last_needed = stored.rindex(b"PK\x01\x02", 0, stored.rindex(b"recent_labels"))
    stored[last_needed + 33] = 1  # its comment now swallows the entries of the raw calibration
    assert "damaged" in refusal(Profile.from_bytes, stored)


def test_a_newer_profile_says_so_whatever_arrays_it_holds(refusal):
    assert "newer" in refusal(Profile.from_bytes, zipped({"novelty": np.ones(3), "header": np.array('{"format": 99}')}))


def test_a_file_too_large_for_a_profile_is_not_read(tmp_path, refusal):
    with (path := tmp_path / "film.profile").open("wb") as file:
        file.truncate(MOST_PROFILE_BYTES + 1)
    with capped(1e6):
        assert refusal(read_calibration, path, ReadOptions(), None).startswith("film.profile: No calibration is over")
