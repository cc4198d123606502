"""Single values and arrays of numbers. `name` is how a message refers to each."""

import math
from contextlib import suppress
from decimal import Decimal
from enum import StrEnum
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from hmi.errors import InputError
from hmi.signal import Floats

T = TypeVar("T")
Named = TypeVar("Named", bound=StrEnum)


def refusal(name: str, value: object, wanted: str) -> InputError:
    """
    >>> print(refusal("The vote", [3], "a number"))
    The vote cannot be a value of type list; give a number.
    """
    plain = value is None or isinstance(value, str | float) or not math.isnan(as_float(value))
    shown = f"a value of type {type(value).__name__}"
    if plain and len(str(value)) <= 40:
        shown = repr(str(value)) if isinstance(value, str) else str(value)
    return InputError(f"{name} cannot be {shown}; give {wanted}.")


def instance(name: str, value: object, kind: type[T], wanted: str = "") -> T:
    if not isinstance(value, kind):
        raise refusal(name, value, wanted or f"a {kind.__name__}")
    return value


def member(name: str, value: Any, kind: type[Named]) -> Named:
    if not isinstance(value, str) or value not in list(kind):
        raise refusal(name, value, f"one of {', '.join(kind)}")
    return kind(value)


def flag(name: str, value: object) -> bool:
    if value is not None and as_float(value) not in (0, 1):
        raise refusal(name, value, "True or False")
    return bool(value)


def number(name: str, value: object, least: float, most: float) -> float:
    if not least <= (found := as_float(value)) <= most:
        raise refusal(name, value, f"a number {_span(least, most)}")
    return found


def whole(name: str, value: object, least: float, most: float) -> int:
    if not (least <= (found := as_float(value)) <= most and found.is_integer()):
        raise refusal(name, value, f"a whole number {_span(least, most)}")
    return int(found)


def several(name: str, values: Any, fewest: int, most: int) -> tuple[Any, ...]:
    try:
        count = len(values)
    except (TypeError, OverflowError):
        count = None
    if count is None or isinstance(values, str | bytes):
        raise refusal(name, values, "a tuple")
    if not fewest <= count <= most:
        wanted = fewest if fewest == most else f"{fewest} to {most}"
        raise InputError(f"{name} cannot have a length of {count}; give {wanted} values.")
    return tuple(values)


def floats(name: str, values: object) -> Floats:
    """An array that is float64 already is not copied. Text passes if it spells numbers, as a CSV reader's rows do."""
    with suppress(TypeError, ValueError, OverflowError), np.errstate(all="ignore"):
        array = np.asarray(values)
        if array.ndim and array.dtype.kind in "biufOSU":
            return array.astype(np.float64, copy=False)
    raise InputError(f"{name} must be an array of real numbers; give one, with rows of equal length.")


def as_float(value: object) -> float:
    """NaN for whatever is not a real number, so that it lies in no range."""
    if isinstance(value, np.ndarray | np.generic) and not value.ndim:
        value = value.tolist()
    with suppress(OverflowError, ValueError):
        if isinstance(value, Real | Decimal):
            return float(value)
    return math.nan


def _span(least: float, most: float) -> str:
    return f"of {least:,g} or more" if most == math.inf else f"from {least:,g} to {most:,g}"
