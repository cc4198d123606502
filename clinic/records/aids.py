"""What one patient needs of a screen. It goes with them from computer to computer."""

from dataclasses import dataclass
from enum import StrEnum


class CuePlace(StrEnum):
    """Where the picture of the hand goes, for a patient who misses one side."""

    LEFT = "left"
    CAR = "car"
    RIGHT = "right"


@dataclass(frozen=True)
class Aids:
    language: str = "en"
    large_text: bool = False
    high_contrast: bool = False
    reduced_motion: bool = False
    calm: bool = False  # traces and figures stay hidden until a guard has something to say
    cues: CuePlace = CuePlace.LEFT
    music: bool = True
