"""The language that a patient reads. Each is one gettext file, read as it is, with nothing to compile."""

import gettext
from functools import cache
from io import BytesIO
from pathlib import Path

import assets

ENGLISH = "en"
FOLDER = assets.FOLDER / "languages"

_spoken = gettext.NullTranslations()


def speak(language: str) -> None:
    """From now on. A language that has no file is English."""
    global _spoken
    _spoken = _translations(FOLDER / f"{language}.po")


def _(message: str) -> str:
    return _spoken.gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _spoken.ngettext(singular, plural, count)


def N_(message: str) -> str:
    """Marks words that are translated later, where they are shown."""
    return message


@cache
def _translations(path: Path) -> gettext.NullTranslations:
    if not path.exists():
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile  # English does not wait for it

    compiled = BytesIO()
    with path.open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
