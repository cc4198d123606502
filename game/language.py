"""The language in force, and words and figures in it.

It follows the screen on top. A patient's screen may be built while a therapist's is there, so translate as you draw.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from clinic import words
from game.catalogs import ENGLISH, UNTRANSLATED, find_language

NO_BREAK = "\N{NO-BREAK SPACE}"

_spoken = UNTRANSLATED


def speak(language: str) -> None:
    """From now on. A language that has no file is English."""
    global _spoken
    _spoken = find_language(language)


@contextmanager
def in_english() -> Iterator[None]:
    """For what a therapist reads on a patient's screen, and for what is stored."""
    global _spoken
    before, _spoken = _spoken, UNTRANSLATED
    try:
        yield
    finally:
        _spoken = before


def spoken() -> str:
    return _spoken.code


def _(message: str) -> str:
    return _spoken.translations.gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    """Both forms name the number `{count}`."""
    try:
        return _spoken.translations.ngettext(singular, plural, count)
    except ArithmeticError:  # the file's own rule for plurals
        return singular if count == 1 else plural


def N_(message: str) -> str:
    """Marks words that are translated later, where they are shown."""
    return message


def number(value: float, digits: int = 0) -> str:
    """With the language's own decimal mark and grouping."""
    return words.number(value, digits).translate(_marks(_spoken.code))


def percent(share: float) -> str:
    return _("{number}%").format(number=number(100 * share))


def duration(seconds: float) -> str:
    """As `clinic.words.duration` has it in English."""
    if seconds < 9.95:
        return _("{seconds} s").format(seconds=number(seconds, 1 if round(seconds, 1) % 1 else 0))
    minutes, spare_s = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    if hours:
        form = _("{hours} h {minutes} min") if minutes else _("{hours} h")
    elif minutes:
        form = _("{minutes} min {seconds} s") if spare_s else _("{minutes} min")
    else:
        form = _("{seconds} s")
    return form.format(hours=hours, minutes=minutes, seconds=spare_s)


def listed(items: Sequence[str]) -> str:
    if len(items) < 2:
        return "".join(items)
    return _("{others} and {last}").format(others=", ".join(items[:-1]), last=items[-1])


@lru_cache
def _marks(code: str) -> dict[int, str]:
    if code == ENGLISH:
        return {}
    from babel import UnknownLocaleError, numbers  # English does not wait for it

    try:
        decimal, group = numbers.get_decimal_symbol(code), numbers.get_group_symbol(code)
    except (UnknownLocaleError, ValueError):
        return {}
    return {ord("."): decimal, ord(","): NO_BREAK if group.isspace() else group}  # our typeface has no narrow space
