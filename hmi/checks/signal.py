"""Chunks, recordings and their descriptions."""

import math
from dataclasses import replace

import numpy as np

from hmi.checks.values import flag, floats, instance, number, refusal, several, whole
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, OTHER, UNLABELLED
from hmi.signal import MOST_CHANNELS, Chunk, Codes, Floats, Recording, SignalInfo

RATES_HZ = (95.0, 10_500.0)

_CODE_BYTES = np.arange(OTHER, len(MOVEMENTS), dtype=np.int8).tobytes()
_FLOAT64, _INT8 = np.dtype(np.float64), np.dtype(np.int8)


def checked_recording(recording: Recording) -> Recording:
    instance("The recording", recording, Recording, "a Recording, such as read_recording returns")
    info = checked_info(recording.info)
    return replace(recording, info=info, samples=checked_chunk(recording.samples, info.channels, recording.name))


def checked_info(info: SignalInfo) -> SignalInfo:
    """It describes some signal. `check_decodable` says whether the decoder takes that."""
    instance("The signal's info", info, SignalInfo)
    off = None if info.off is None else several("SignalInfo.off", info.off, 0, 10_000)
    return SignalInfo(
        number("SignalInfo.rate_hz", info.rate_hz, 1, math.inf),
        whole("SignalInfo.channels", info.channels, 1, math.inf),
        flag("SignalInfo.envelope", info.envelope),
        None if info.ring is None else flag("SignalInfo.ring", info.ring),
        off and tuple(whole("A channel in SignalInfo.off", channel, 1, math.inf) for channel in off),
    )


def check_decodable(info: SignalInfo, name: str) -> None:
    if info.channels > MOST_CHANNELS:
        raise InputError(
            f"There are {info.channels} channels in {name}, and the decoder takes {MOST_CHANNELS} at most; "
            "choose some with --emg, or switch the others off."
        )
    if not RATES_HZ[0] <= info.rate_hz <= RATES_HZ[1]:
        raise InputError(
            f"The rate of {name} is {info.rate_hz:g} Hz, and the decoder needs 100 to 10,000 Hz; "
            "record within that range, or correct the rate with --rate."
        )


def checked_chunk(chunk: Chunk, channels: int, name: str) -> Chunk:
    """The same chunk, if it needs no converting."""
    if _is_well_formed(chunk, channels):
        return chunk
    if not all(hasattr(chunk, column) for column in ("emg", "angles_deg", "labels", "hints")):
        raise refusal("The samples", chunk, "a Chunk, as in Chunk(emg)")
    emg = _emg(f"The EMG of {name}", chunk.emg, channels)
    angles_deg, labels, hints = chunk.angles_deg, chunk.labels, chunk.hints
    return Chunk(
        emg,
        None if angles_deg is None else _column(f"The angles of {name}", angles_deg, (len(emg), 2)),
        None if labels is None else _codes(f"The labels of {name}", labels, len(emg)),
        None if hints is None else _codes(f"The hints of {name}", hints, len(emg)),
        getattr(chunk, "stale", False),
    )


def _is_well_formed(chunk: Chunk, channels: int) -> bool:
    """Every `feed` pays for this, so it calls no numpy function: one alone would take longer than all of it."""
    if type(chunk) is not Chunk or type(emg := chunk.emg) is not np.ndarray or emg.dtype is not _FLOAT64:
        return False
    if len(shape := emg.shape) != 2 or shape[1] != channels:
        return False
    for codes in (chunk.labels, chunk.hints):
        if codes is not None and (
            type(codes) is not np.ndarray
            or codes.dtype is not _INT8
            or codes.shape != (shape[0],)
            or codes.tobytes().lstrip(_CODE_BYTES)
        ):
            return False
    angles = chunk.angles_deg
    return angles is None or (type(angles) is np.ndarray and angles.dtype is _FLOAT64 and angles.shape == (shape[0], 2))


def _emg(name: str, values: object, channels: int) -> Floats:
    emg = floats(name, values)
    if not len(emg) or emg.ndim == channels == 1:
        return emg.reshape(len(emg), channels)
    if emg.shape[1:] != (channels,):
        turned = emg.ndim == 2 and len(emg) == channels and emg.shape[1] > MOST_CHANNELS
        remedy = "transpose it" if turned else "give a row for each sample and a column for each channel"
        raise InputError(f"{name} has the shape {emg.shape}, where (samples, {channels}) is expected; {remedy}.")
    return emg


def _column(name: str, values: object, shape: tuple[int, ...]) -> Floats:
    column = floats(name, values)
    if column.shape != shape and (len(column) or shape[0]):
        each = "one code" if len(shape) == 1 else "flexion and abduction (or NaN)"
        raise InputError(f"{name} have the shape {column.shape}, not {shape}; give {each} for each sample.")
    return column.reshape(shape)


def _codes(name: str, values: object, samples: int) -> Codes:
    codes = _column(name, values, (samples,))
    codes = np.where(np.isnan(codes), UNLABELLED, codes)  # a data frame's empty cell
    if len(strays := codes[(codes < OTHER) | (codes >= len(MOVEMENTS)) | (codes != codes.round())]):
        raise InputError(
            f"{name} include {strays[0]:g}, which is no code; "
            f"give Movement.code, {UNLABELLED} for none or {OTHER} for an untaught movement."
        )
    return codes.astype(np.int8)
