import ast
import re
from pathlib import Path

import pytest
from babel.messages import pofile

from assets.languages.refresh import TEMPLATE, forms_of, marked, untranslated
from clinic import words
from devices.stream import SILENT
from game.catalogs import SHIPPED, find_language, placeholders_agree
from game.explanations import EXPLANATIONS, explained
from game.language import _, duration, in_english, listed, ngettext, number, percent, speak
from game.session.pauses import FAULT_WORDS
from hmi.decision import Fault

ROOT = Path(__file__).parents[2]
REFRESH = "run `python -m assets.languages.refresh`, and translate what is new"
DAYS = 'msgid "{count} day"\nmsgid_plural "{count} days"\nmsgstr[0] "un giorno"\nmsgstr[1] "{count} giorni"\n'


@pytest.fixture(autouse=True)
def english_afterwards():
    yield
    speak("en")


@pytest.fixture
def add(home):
    def added(text):
        (home / "languages").mkdir(parents=True, exist_ok=True)
        (home / "languages" / "it.po").write_text(text, encoding="utf-8")
        speak("it")
        return find_language("it")

    return added


def read(path):
    with path.open("rb") as file:
        return pofile.read_po(file, abort_invalid=True)


def test_each_shipped_language_translates_exactly_what_is_marked():
    wanted = {each.id for each in marked()}
    assert {each.id for each in read(TEMPLATE)} == wanted, REFRESH
    assert {path.stem for path in SHIPPED.glob("*.po")} >= {"de", "es", "fr"}
    for path in SHIPPED.glob("*.po"):
        catalog, language = read(path), find_language(path.stem)
        assert {each.id for each in catalog} == wanted and not catalog.obsolete, REFRESH
        assert not untranslated(catalog), REFRESH
        assert language.model_translated and not language.refused and not language.unreadable
        for message in filter(lambda each: each.pluralizable, catalog):
            assert all(placeholders_agree(message.id[0], form) for form in [message.id[1], *forms_of(message)])


def test_the_sentences_that_are_explained_are_still_the_ones_said():
    folders = ("clinic/packs", "clinic/disk", "devices/hardware", "hmi/calibration", "hmi/profile")
    files = [file for folder in folders for file in (ROOT / folder).glob("*.py")]
    files += [ROOT / "devices/stream.py", ROOT / "game/session/readiness.py"]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
    said = "\n".join(node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    pieces = [piece for each in EXPLANATIONS.values() for sentence in each for piece in re.split(r"\{\w+\}", sentence)]
    assert [piece for piece in pieces if piece.strip() not in said] == []
    assert {fault: fault.words for fault in Fault if fault is not Fault.NONE} == FAULT_WORDS


def test_lower_layers_are_explained_only_in_another_language():
    assert explained(SILENT) == SILENT
    speak("de")
    assert explained(SILENT) == "Das Signal ist weg. Prüfen Sie Kabel und Akku."
    assert explained("Saved E:/{x}.myopack, with 2 sessions of P1.") == "Gespeichert als E:/{x}.myopack."
    assert explained("Something rare.") == "Something rare."


def test_figures_follow_the_language():
    for seconds in (0, 0.25, 3, 9.96, 59.6, 60, 150, 3600, 3725):
        assert duration(seconds) == words.duration(seconds)
    speak("de")
    said = [number(1234.5, 1), percent(0.4), duration(150), listed(["1", "2", "3"])]
    assert [each.replace("\xa0", " ") for each in said] == ["1.234,5", "40 %", "2 Min. 30 s", "1, 2 und 3"]
    with in_english():
        assert number(1234.5, 1) == "1,234.5"
    assert _("Settings") == "Einstellungen"


@pytest.mark.parametrize(
    "wrong", ["Per {paziente}", "Per {patient", "Per {}", "Per {patient.id}", "Per {patient:d}", "Per"]
)
def test_wrong_placeholders_cost_only_that_message(add, wrong):
    language = add(f'msgid "For {{patient}}"\nmsgstr "{wrong}"\n\n{DAYS}')
    assert language.refused == ("For {patient}",) and _("For {patient}") == "For {patient}"
    assert [ngettext("{count} day", "{count} days", count) for count in (1, 2)] == ["un giorno", "{count} giorni"]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Not a catalog at all",
        f'msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=n +* 1;\\n"\n\n{DAYS}',
        f'msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=n % 0;\\n"\n\n{DAYS}',
    ],
)
def test_a_broken_file_leaves_english(add, text):
    add(text)
    assert ngettext("{count} day", "{count} days", 2) == "{count} days"


@pytest.mark.parametrize("code", ["../languages/de", str(SHIPPED / "de"), "", "de\0", "*"])
def test_a_stored_language_is_never_a_path(code):
    speak(code)
    assert _("Settings") == "Settings"
