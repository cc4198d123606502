"""How much a recording may hold. Every limit is well above real use."""

from hmi.errors import InputError

MOST_BYTES = 4_000_000_000
MOST_LINE_CHARACTERS = 65_536
MOST_COLUMNS = 256
MOST_VALUES = 250_000_000  # 2 GB in memory
MOST_HOURS = 4
MOST_CHANNELS = 16
LOWEST_RATE_HZ, HIGHEST_RATE_HZ = 100, 10_000
RATE_SLACK = 0.05  # a device's real rate wanders this far from its nominal one


def supported(rate_hz: float) -> bool:
    return LOWEST_RATE_HZ * (1 - RATE_SLACK) <= rate_hz <= HIGHEST_RATE_HZ * (1 + RATE_SLACK)


def check_size(name: str, columns: int, values: float = 0) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(
            f"{name} has {columns:,} columns and the limit is {MOST_COLUMNS}; "
            "save it with one column for each channel and one row for each sample."
        )
    if values > MOST_VALUES:
        raise InputError(f"{name} holds more than {MOST_VALUES:,} values, which is the limit; save a part of it.")


def check_duration(name: str, seconds: float) -> None:
    if seconds > MOST_HOURS * 3600 + 1:
        raise InputError(f"{name} lasts more than {MOST_HOURS} hours, which is the limit; save a shorter part of it.")
