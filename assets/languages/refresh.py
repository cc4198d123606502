"""Bring the template and each language up to date with the source: `python -m assets.languages.refresh`."""

from pathlib import Path

from babel.messages import Catalog, Message, pofile
from babel.messages.extract import extract_from_dir

FOLDER = Path(__file__).parent
SOURCE = FOLDER.parents[1] / "game"
TEMPLATE = FOLDER / "myodrive.pot"


def marked() -> Catalog:
    """Every message that the game marks for translation."""
    header = "# What MyoDrive says to a patient. See docs/languages.md."
    template = Catalog(project="MyoDrive", header_comment=header, fuzzy=False)
    for file, _line, message, comments, _context in extract_from_dir(
        SOURCE, comment_tags=["Translators:"], strip_comment_tags=True
    ):
        template.add(message, locations=[(f"game/{Path(file).as_posix()}", 0)], auto_comments=comments)
    return template


def refresh() -> None:
    template = marked()
    if TEMPLATE.exists():
        template.creation_date = _read(TEMPLATE).creation_date
    _write(TEMPLATE, template)
    for path in sorted(FOLDER.glob("*.po")):
        catalog = _read(path)
        catalog.update(template, no_fuzzy_matching=True, update_creation_date=False)
        _write(path, catalog)
        print(f"{path.name}: {len(untranslated(catalog))} of {len(catalog)} to translate")


def untranslated(catalog: Catalog) -> list[Message]:
    return [each for each in catalog if each.id and (each.fuzzy or not all(forms_of(each)))]


def forms_of(message: Message) -> list[str]:
    return [message.string] if isinstance(message.string, str) else list(message.string or [""])


def _read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return pofile.read_po(file, abort_invalid=True)


def _write(path: Path, catalog: Catalog) -> None:
    """In order and without line numbers, so that a file changes only when its words do."""
    with path.open("wb") as file:
        pofile.write_po(file, catalog, width=120, sort_output=True, include_lineno=False, ignore_obsolete=True)


if __name__ == "__main__":
    refresh()
