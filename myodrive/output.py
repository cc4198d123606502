"""How commands print."""

import json
import math
import sys
from collections.abc import Iterable


def show(result: object, lines: Iterable[str], *, as_json: bool) -> None:
    """Print a command's result, for a program or for a person."""
    print(json.dumps(_finite(result), indent=2) if as_json else "\n".join(lines))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _finite(value: object) -> object:
    """JSON has no NaN, so a figure that could not be measured is null."""
    match value:
        case float() if not math.isfinite(value):
            return None
        case dict():
            return {key: _finite(item) for key, item in value.items()}
        case list() | tuple():
            return [_finite(item) for item in value]
    return value
