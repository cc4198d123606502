"""What can be made to go wrong with a virtual arm, so that each guard can be seen at work."""

import math
import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from hmi.errors import InputError


class Trouble(StrEnum):
    TAP = "tap"
    DRIFT = "drift"
    DETACH = "detach"
    HUM = "hum"
    STRAY = "stray"
    TIRE = "tire"
    TURN = "turn"


@dataclass(frozen=True)
class Spell:
    """A trouble that comes and goes by the arm's own clock."""

    trouble: Trouble
    from_s: float = 0.0
    to_s: float = math.inf

    @classmethod
    def parse(cls, text: str) -> Self:
        """`hum` throughout, `hum@20` from 20 s on, `hum@20-35` for that time."""
        seconds = r"([0-9]+(?:\.[0-9]+)?)"
        found = re.fullmatch(rf"({'|'.join(Trouble)})(?:@{seconds}(?:-{seconds})?)?", text.strip().lower())
        if found is None:
            raise InputError(f"{text!r} is not a fault; use one of {', '.join(Trouble)}, as in hum or hum@20-35.")
        spell = cls(Trouble(found[1]), float(found[2] or 0), float(found[3] or math.inf))
        if spell.to_s <= spell.from_s:
            raise InputError(f"The fault {text!r} ends before it begins; give the earlier time first.")
        return spell
