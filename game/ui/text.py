"""Measuring, wrapping and rendering text, with the system's fonts for scripts that our typeface lacks."""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from itertools import groupby

import pygame
import pygame.freetype

from game.ui.theme import Colour

_FOLDER = files("fontpkg_atkinson_hyperlegible") / "files"
_TYPEFACE = {bold: str(_FOLDER / f"AtkinsonHyperlegible-{'Bold' if bold else 'Regular'}.ttf") for bold in (False, True)}
# Broad fonts of Linux, Windows and macOS, tried before whatever else is installed.
_PREFERRED = (
    *("notosans", "dejavusans", "notosanscjksc", "notosanscjkjp", "droidsansfallback"),
    *("segoeui", "microsoftyahei", "malgungothic", "nirmalaui", "arialunicodems", "pingfangsc"),
)
# A script whose letters join or change order has to be named to the shaper.
_SCRIPTS = {
    "ARABIC": "Arab",
    "HEBREW": "Hebr",
    "DEVANAGARI": "Deva",
    "BENGALI": "Beng",
    "GURMUKHI": "Guru",
    "GUJARATI": "Gujr",
    "TAMIL": "Taml",
    "TELUGU": "Telu",
    "KANNADA": "Knda",
    "MALAYALAM": "Mlym",
    "THAI": "Thai",
}
_RIGHT_TO_LEFT = ("Arab", "Hebr")


@lru_cache(maxsize=4096)
def width(line: str, size_px: int, bold: bool) -> int:
    return sum(font.size(run)[0] for font, run in _runs(line, size_px, bold))


@lru_cache(maxsize=512)
def render(line: str, size_px: int, bold: bool, colour: Colour) -> pygame.Surface:
    """One line, as tall as our own typeface whichever fonts it needs."""
    own = _font(_TYPEFACE[bold], size_px, None)
    picture = pygame.Surface((width(line, size_px, bold), own.get_height()), pygame.SRCALPHA)
    picture.fill((*colour, 0))
    left = 0
    for font, run in _runs(line, size_px, bold):
        if advance := font.size(run)[0]:
            picture.blit(font.render(run, True, colour), (left, own.get_ascent() - font.get_ascent()))
        left += advance
    return picture


@lru_cache(maxsize=1024)
def wrap(text: str, size_px: int, bold: bool, width_px: int) -> tuple[str, ...]:
    """Lines no wider than `width_px`. A word is broken only when it cannot have a line to itself."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in _printable(paragraph).split(" "):
            joined = f"{line} {word}" if line else word
            if width(joined, size_px, bold) <= width_px:
                line = joined
                continue
            if line:
                lines.append(line)
            line = word
            while (fits := max(1, _fitting(line, "", size_px, bold, width_px))) < len(line):
                lines.append(line[:fits])
                line = line[fits:]
        lines.append(line)
    return tuple(lines)


def elide(line: str, size_px: int, bold: bool, width_px: int) -> str:
    """As much of the line as fits before an ellipsis."""
    return line[: _fitting(line, "…", size_px, bold, width_px)].rstrip() + "…"


def _fitting(line: str, ending: str, size_px: int, bold: bool, width_px: int) -> int:
    count = 0
    while count < len(line) and width(line[: count + 1] + ending, size_px, bold) <= width_px:
        count += 1
    return count


def _printable(text: str) -> str:
    return "".join(" " if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text)


def _runs(line: str, size_px: int, bold: bool) -> list[tuple[pygame.Font, str]]:
    """Stretches that one font can draw. A space stays with the word before it, which keeps a phrase in order."""
    faces: list[tuple[str, str | None]] = []
    for letter in line:
        faces.append(faces[-1] if letter == " " and faces else _face(letter, bold))
    runs, start = [], 0
    for (path, script), letters in groupby(faces):
        stop = start + len(list(letters))
        runs.append((_font(path, size_px, script), line[start:stop]))
        start = stop
    return runs


@cache
def _face(letter: str, bold: bool) -> tuple[str, str | None]:
    """The font file and the script for a letter. The system's fonts are not listed until one is needed."""
    if letter.isascii() or _has(_TYPEFACE[bold], letter):
        return _TYPEFACE[bold], None
    paths = (pygame.font.match_font(name, bold) for name in (*_PREFERRED, *sorted(pygame.font.get_fonts())))
    path = next((path for path in paths if path and _has(path, letter)), _TYPEFACE[bold])
    return path, _SCRIPTS.get(unicodedata.name(letter, "").partition(" ")[0])


def _has(path: str, letter: str) -> bool:
    pygame.freetype.init()
    try:
        font = pygame.freetype.Font(path, 12)
        return font.scalable and font.get_metrics(letter)[0] is not None
    except (OSError, pygame.error):
        return False


@lru_cache(maxsize=64)
def _font(path: str, size_px: int, script: str | None) -> pygame.Font:
    pygame.font.init()
    font = pygame.Font(path, size_px)
    if script:
        font.set_script(script)
    if script in _RIGHT_TO_LEFT:
        font.set_direction(pygame.DIRECTION_RTL)
    return font
