"""Samples and decisions as compressed bytes, and back again, bit for bit."""

import zlib
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import DTypeLike, NDArray

from hmi.decision import Decision, Fault, Halt
from hmi.errors import DamageError
from hmi.movements import MOVEMENTS, Command

# A value is stored as its place in one of these, so they may only ever grow at the end.
COMMANDS = (Command.STOP, Command.FORWARD, Command.BACKWARD, Command.LEFT, Command.RIGHT)
HALTS = (None, Halt.GAP, Halt.REJECTED, Halt.SENSORS)
FAULTS = (Fault.NONE, Fault.TAP, Fault.DRIFT, Fault.NOISE, Fault.HUM, Fault.FLAT, Fault.RAILED)

SAMPLE = np.dtype("<f8")
CODE = np.dtype("i1")
MOST_BYTES = 64_000_000  # in one column of a block: 50 s at 16 channels and 10 kHz, where a block lasts about 5 s
DAMAGED = "Part of this session's signal is damaged on the disk; restore a backup to read it."


def pack(values: NDArray, dtype: DTypeLike) -> bytes:
    """Each row's first bytes, then each row's second, and so on: like beside like compresses far better."""
    rows = np.ascontiguousarray(values, dtype)
    return zlib.compress(rows.view(np.uint8).reshape(len(rows), -1).T.tobytes() if len(rows) else b"", 1)


def unpack(packed: bytes, dtype: np.dtype, columns: int | None = None) -> NDArray:
    planes = np.frombuffer(inflate(packed), np.uint8)
    if len(planes) % (width := dtype.itemsize * (columns or 1)):
        raise DamageError(DAMAGED)
    planes = planes.reshape(width, -1)
    values = planes.T.copy().reshape(-1).view(dtype)
    return values.reshape(-1, columns) if columns else values


def inflate(packed: bytes) -> bytes:
    """Its checksum must hold, and it must not swell without end."""
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(packed, MOST_BYTES)
    except (zlib.error, TypeError):
        raise DamageError(DAMAGED) from None
    if not inflater.eof:
        raise DamageError(DAMAGED)
    return content


@cache
def decision_type(channels: int) -> np.dtype:
    return np.dtype(
        [
            ("sample", "<i8"),
            ("time_s", "<f8"),
            ("movement", "i1"),
            ("command", "i1"),
            ("speed", "<f8"),
            ("level", "<f8"),
            ("confidence", "<f8"),
            ("probabilities", "<f8", (len(MOVEMENTS),)),
            ("halt", "i1"),
            ("trust", "<f8", (channels,)),
            ("faults", "i1", (channels,)),
            ("excluded", "?", (channels,)),
            ("fatigue", "<f8"),  # NaN until it can be told
            ("tired", "?"),
        ]
    )


def to_table(decisions: Sequence[Decision], channels: int) -> NDArray:
    rows = [
        (
            each.sample,
            each.time_s,
            each.movement.code,
            COMMANDS.index(each.command),
            each.speed,
            each.level,
            each.confidence,
            each.probabilities,
            HALTS.index(each.halt),
            each.trust,
            [FAULTS.index(fault) for fault in each.faults],
            [channel in each.excluded for channel in range(channels)],
            np.nan if each.fatigue is None else each.fatigue,
            each.tired,
        )
        for each in decisions
    ]
    return np.array(rows, decision_type(channels))


def from_table(table: NDArray) -> list[Decision]:
    return [
        Decision(
            sample=sample,
            time_s=time_s,
            movement=MOVEMENTS[movement],
            command=COMMANDS[command],
            speed=speed,
            level=level,
            confidence=confidence,
            probabilities=tuple(chances.tolist()),
            halt=HALTS[halt],
            trust=tuple(trust.tolist()),
            faults=tuple(FAULTS[fault] for fault in faults),
            excluded=tuple(np.flatnonzero(excluded).tolist()),
            fatigue=None if np.isnan(fatigue) else fatigue,
            tired=tired,
        )
        for (
            sample, time_s, movement, command, speed, level, confidence,
            chances, halt, trust, faults, excluded, fatigue, tired,
        ) in table.tolist()
    ]  # fmt: skip
