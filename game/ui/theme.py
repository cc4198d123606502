"""The palette and the sizes of type."""

from dataclasses import dataclass
from enum import Enum

Colour = tuple[int, int, int]

RADIUS = 12.0
LARGE_TEXT = 1.5
THERAPISTS_LARGE_TEXT = 1.25  # their pages hold tables and forms


@dataclass(frozen=True)
class Palette:
    """Every ink reads on every ground at 4.5:1 or better, and so does `on_accent` on every ink."""

    # Grounds
    background: Colour
    panel: Colour
    raised: Colour  # a control
    hover: Colour
    # Inks
    text: Colour
    muted: Colour
    accent: Colour  # amber: the one thing to do next, and warnings
    teal: Colour  # signals, progress and what is chosen
    good: Colour
    bad: Colour
    # The rest
    on_accent: Colour
    line: Colour  # rules and outlines
    outlined: bool  # whether panels have an outline, for grounds that are all alike


NORMAL = Palette(
    background=(13, 27, 42),
    panel=(21, 43, 62),
    raised=(31, 62, 84),
    hover=(39, 75, 99),
    text=(241, 246, 247),
    muted=(176, 199, 210),
    accent=(255, 190, 80),
    teal=(94, 214, 200),
    good=(138, 222, 150),
    bad=(255, 164, 150),
    on_accent=(13, 27, 42),
    line=(64, 100, 124),
    outlined=False,
)

HIGH_CONTRAST = Palette(
    background=(0, 0, 0),
    panel=(0, 0, 0),
    raised=(14, 22, 30),
    hover=(30, 46, 60),
    text=(255, 255, 255),
    muted=(232, 238, 242),
    accent=(255, 212, 64),
    teal=(110, 255, 236),
    good=(150, 255, 160),
    bad=(255, 180, 170),
    on_accent=(0, 0, 0),
    line=(190, 204, 214),
    outlined=True,
)


class Style(Enum):
    """A size in design units before large text, and whether it is bold."""

    HERO = (56, True)
    TITLE = (30, True)
    HEADING = (22, True)
    BODY = (18, False)
    STRONG = (18, True)
    SMALL = (15, False)
    LABEL = (15, True)


def mix(first: Colour, second: Colour, share: float) -> Colour:
    """`share` of the way from the first colour to the second."""
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(first, second, strict=True))
    return red, green, blue


def contrast(first: Colour, second: Colour) -> float:
    """The WCAG 2 contrast ratio, from 1 to 21."""
    darker, lighter = sorted(map(_luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: Colour) -> float:
    linear = (part / 255 / 12.92 if part <= 10 else ((part / 255 + 0.055) / 1.055) ** 2.4 for part in colour)
    return sum(weight * part for weight, part in zip((0.2126, 0.7152, 0.0722), linear, strict=True))
