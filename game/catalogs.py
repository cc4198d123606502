"""Finding and reading the files of the languages. Each is one gettext file, read as it is, with nothing to compile."""

import gettext
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from io import BytesIO, StringIO
from pathlib import Path
from string import Formatter

import assets
from clinic.disk.folder import home

ENGLISH = "en"
SHIPPED = assets.FOLDER / "languages"
ADDED = "languages"  # in the data folder
OWN_NAME = "English"  # each file translates this as the name of its own language
MODEL_TRANSLATED = "model-translated"


@dataclass(frozen=True)
class Language:
    """What a file gave. Whatever it lacks stays English."""

    code: str  # the file's name without its ending
    name: str
    translations: gettext.NullTranslations = field(default_factory=gettext.NullTranslations)
    model_translated: bool = False
    unreadable: str | None = None  # why nothing of the file is used
    refused: tuple[str, ...] = ()  # messages whose translations have the wrong placeholders


UNTRANSLATED = Language(ENGLISH, OWN_NAME)


def languages() -> list[Language]:
    """English first."""
    return [UNTRANSLATED, *(_load(path) for _code, path in sorted(_files().items()))]


def find_language(code: str) -> Language:
    """A code may have come in a pack, so it is only looked up among the files, and never made into a path."""
    path = None if code == ENGLISH else _files().get(code)
    return _load(path) if path else UNTRANSLATED


def placeholders_agree(english: str, translated: str, *, plural: bool = False) -> bool:
    """A plural form may spell its count out, as in "one day"."""
    try:
        given, used = _placeholders(english), _placeholders(translated)
    except ValueError:  # a brace that is never closed
        return False
    return used <= given and all(plural and name == "count" for name, _format, _conversion in given - used)


def _placeholders(text: str) -> set[tuple[str, str | None, str | None]]:
    return {(name, spec, conversion) for _text, name, spec, conversion in Formatter().parse(text) if name is not None}


def _files() -> dict[str, Path]:
    """An added file takes the place of a shipped one of the same name."""
    found: dict[str, Path] = {}
    for folder in (SHIPPED, home() / ADDED):
        with suppress(OSError):
            found |= {path.stem: path for path in folder.glob("*.po") if not path.name.startswith(".")}
    found.pop(ENGLISH, None)
    return found


def _load(path: Path) -> Language:
    try:
        return _parse(path.stem, path.read_text(encoding="utf-8-sig"))
    except UnicodeError:
        return Language(path.stem, path.stem, unreadable="it is not saved as UTF-8")
    except Exception as fault:  # Babel and gettext raise many kinds at a malformed file, and none may stop a drive
        return Language(path.stem, path.stem, unreadable=" ".join(str(fault).split()) or type(fault).__name__)


@lru_cache(maxsize=32)
def _parse(code: str, text: str) -> Language:
    from babel.messages import mofile, pofile  # English does not wait for it

    catalog, refused = pofile.read_po(StringIO(text), ignore_obsolete=True, abort_invalid=True), []
    for message in [each for each in catalog if each.id]:
        english, forms = message.id, message.string or ""
        singular = english if isinstance(english, str) else english[0]
        forms = [forms] if isinstance(forms, str) else forms
        if not all(placeholders_agree(singular, form, plural=message.pluralizable) for form in forms if form):
            refused.append(singular)
            catalog.delete(singular, message.context)
        elif not any(forms):
            catalog.delete(singular, message.context)
    if not len(catalog) and not refused:
        raise ValueError("it holds no translation")
    catalog.charset, compiled = "utf-8", BytesIO()
    mofile.write_mo(compiled, catalog)
    translations = gettext.GNUTranslations(BytesIO(compiled.getvalue()))
    name = translations.gettext(OWN_NAME)
    if name == OWN_NAME:  # left untranslated
        name = _name_of(code)
    by_model = MODEL_TRANSLATED in f"{catalog.header_comment} {catalog.last_translator}".lower()
    return Language(code, name, translations, by_model, refused=tuple(refused))


def _name_of(code: str) -> str:
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(code).display_name or code
    except (UnknownLocaleError, ValueError):
        return code
