"""Seeded ways to damage a stored profile."""

import io
import json
import zipfile

import numpy as np

from hmi.decoding.pipeline import Pipeline
from hmi.modes import Adapt
from hmi.profile import Profile
from hmi.profile.clarity import is_noise
from tests.hmi.arm import arm

ODD_VALUES = [
    *(0, -1, 1, 2, 7, 17, 0.5, 99, 1000, 1e-300, 1e-9, 1e9, 1e300, 10**30, 10**400, np.nan, np.inf, -np.inf),
    *(None, True, False, "", "rest", "paper", "fuzzy", [], [0], [1e9], [[1]], {}),
]
ODD_NUMBERS = [0, -1, 0.5, 9, 1e-300, 1e-90, 1e-20, 1e20, 1e29, 1e300, np.nan, np.inf]
TYPES = ["?", "i1", "u1", "i8", "f2", "f4", ">f8", "c16", "U3", "S3", "O", "M8[s]"]


def arrays_of(stored):
    with np.load(io.BytesIO(stored)) as archive:
        return dict(archive)


def zipped(members, method=zipfile.ZIP_STORED):
    """With valid checksums. A member is an array, or the bytes of one."""
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w", method) as archive:
        for name, member in members.items():
            archive.writestr(f"{name}.npy", member if isinstance(member, bytes) else npy(member))
    return stored.getvalue()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def pick(random, choices):
    return choices[random.integers(len(choices))]


def torn(stored, random):
    """As a disk or a copy would leave it. Half of the changes are to the directory, which has no checksum."""
    damaged = bytearray(stored)
    start = pick(random, [0, stored.index(b"PK\x01\x02")])
    for at in random.integers(start, len(stored), pick(random, [1, 1, 3])):
        noise = random.bytes(pick(random, [1, 1, 4]))
        damaged[at : at + len(noise)] = pick(random, [noise, noise, bytes([stored[at] ^ 1]), b"\xff" * 4, b""])
    return bytes(damaged[: random.integers(len(damaged))] if random.random() < 0.05 else damaged)


def with_odd_header(stored, random):
    arrays = arrays_of(stored)
    header = json.loads(str(arrays["header"]))
    holder, key = pick(random, list(_places(header)))
    if random.random() < 0.1:
        del holder[key]
    else:
        holder[key] = pick(random, ODD_VALUES)
    return zipped(arrays | {"header": np.array(json.dumps(header))})


def with_odd_array(stored, random):
    arrays = arrays_of(stored)
    name = pick(random, [name for name in arrays if name != "header"])
    array, number = arrays.pop(name), pick(random, ODD_NUMBERS)
    spoiled_header = bytearray(npy(array))
    spoiled_header[random.integers(6, 80)] = pick(random, b"09-(',[ \0\xff")
    with np.errstate(all="ignore"):
        changes = [
            lambda: None,
            lambda: pick(random, [array[:-1], array[:1], array[:0], array[..., :-1], array[::-1], array.T]),
            lambda: pick(random, [array[None], array.ravel(), array.sum(), array.repeat(2, 0), array.repeat(2, -1)]),
            lambda: array.astype(pick(random, TYPES)),
            lambda: array * number,
            lambda: np.full(array.shape, number),
            lambda: np.where(
                np.arange(array.size).reshape(array.shape) == random.integers(array.size or 1), number, array
            ),
            lambda: bytes(spoiled_header),
        ]
        changed = pick(random, changes)()
    return zipped(arrays if changed is None else arrays | {name: changed})


def drive(profile, seconds):
    """Everything that a session asks of a profile."""
    info = profile.info
    samples = arm((0, 1, 2), channels=info.channels, rate_hz=info.rate_hz, hold_s=seconds / 3, seed=1).samples
    pipeline = Pipeline(profile, Adapt.SUPERVISED)
    for decision in pipeline.feed(samples).decisions:
        assert np.isfinite([decision.speed, decision.level, *decision.probabilities, *decision.trust]).all()
    is_noise(Profile.from_bytes(pipeline.profile().to_bytes()))


def _places(holder):
    for key in holder if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from _places(holder[key])
