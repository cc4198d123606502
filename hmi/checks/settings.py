"""Variants of a preset. The limits keep out what would crash, hang or exhaust memory, and not what is unwise."""

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from functools import partial
from typing import Any

from hmi.checks.values import flag, instance, member, number, several, whole
from hmi.errors import InputError
from hmi.modes import Preset
from hmi.settings import Settings

MOST_SAMPLES = 16_000  # of all movements together: the kernel between every two then takes 2 GB
MOST_WINDOW_HOPS = 10_000  # each decision sums them all
MOST_COST, MOST_GAMMA = math.inf, 1e12
NEVER = 1e12  # stands for no limit, and still counts in hops as an int64


def _band(name: str, values: object) -> tuple[float, float]:
    low, high = several(name, values, 2, 2)
    low_hz = number(f"The low edge of {name}", low, 0.001, 10_000)
    return low_hz, number(f"The high edge of {name}", high, low_hz, math.inf)


def _grid(name: str, values: object, most: float) -> tuple[float, ...]:
    """A grid may start at 0, though nothing can be learned there."""
    grid = [number(f"A value in {name}", value, 0, most) for value in several(name, values, 1, 100)]
    if not any(grid):
        raise InputError(f"{name} holds only 0, with which nothing is learned; give a value above 0.")
    return tuple(value for value in grid if value)


def _margin(name: str, value: object) -> float | None:
    return None if value is None else number(name, value, 1e-9, math.inf)


_RULES: Mapping[str, Callable[[str, Any], object]] = {
    "preset": partial(member, kind=Preset),
    "band_hz": _band,
    "hop_ms": partial(number, least=0.01, most=60_000),
    "window_ms": partial(number, least=0, most=60_000),
    "longest_window_ms": partial(number, least=0, most=NEVER),
    "costs": partial(_grid, most=MOST_COST),
    "gammas": partial(_grid, most=MOST_GAMMA),
    "vote": partial(whole, least=1, most=1000),
    "rejection_margin": _margin,
    "sample_ms": partial(number, least=0, most=NEVER),
    "lesson_s": partial(number, least=0, most=NEVER),
    "anchors": partial(whole, least=1, most=MOST_SAMPLES),
    "memory": partial(whole, least=0, most=MOST_SAMPLES),
}


def checked_settings(settings: Settings) -> Settings:
    instance("The settings", settings, Settings, "one of PRESETS, or a variant made with dataclasses.replace")
    values: dict[str, Any] = {}
    for field in fields(settings):
        if rule := flag if field.type is bool else _RULES.get(field.name):
            values[field.name] = rule(f"Settings.{field.name}", getattr(settings, field.name))
    settings = replace(settings, **values)
    if settings.window_ms > MOST_WINDOW_HOPS * settings.hop_ms:
        raise InputError(f"Settings.window_ms is over {MOST_WINDOW_HOPS:,} hops long; shorten it, or lengthen hop_ms.")
    return settings


def check_room(settings: Settings, movements: int) -> None:
    if movements * (settings.anchors + settings.memory) > MOST_SAMPLES:
        raise InputError(
            f"The settings keep too many samples of {movements} movements to fit in memory; "
            f"lower anchors and memory to {MOST_SAMPLES // movements:,} between them."
        )
