"""How commands print."""

import json
import math
import os
import re
import sys
from collections.abc import Iterable

from hmi.errors import InputError


def show(result: object, lines: Iterable[str], *, as_json: bool) -> None:
    """Print a command's result, for a program or for a person."""
    text = json.dumps(_finite(result), indent=2) if as_json else "\n".join(lines)
    try:
        print(text, flush=True)
    except BrokenPipeError:
        raise  # the reader has seen enough, and typer ends quietly
    except OSError as refusal:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
        raise InputError(f"The result cannot be written ({refusal.strerror}); send it somewhere else.") from None


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {one_line(warning)}", file=sys.stderr)


def ask(question: str) -> str:
    print(one_line(question), end="", file=sys.stderr, flush=True)  # standard output may be promised to JSON
    return sys.stdin.readline().strip()


def one_line(message: str) -> str:
    """A file's name may hold a line break, or a code that would drive the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda control: ascii(control[0]).strip("'"), message)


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
