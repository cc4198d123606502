"""One pass over the patient's screens, trying each language and each place for the cues at every one."""

import re

from babel.messages import pofile

from assets.languages.refresh import marked
from clinic.records.aids import CuePlace
from game.ui import text, widgets
from tests.game.driving.booth import Booth
from tests.game.screens.patients_tour import PATIENT, REMINDER, patients_tour
from tests.game.user import layout_faults

LOOKS = (("de", CuePlace.LEFT), ("es", CuePlace.CAR), ("fr", CuePlace.RIGHT), ("en", CuePlace.LEFT))
MARKED = re.compile("«[^«»]*»")
NEVER_TRANSLATED = re.compile(rf"Myo|Drive|{PATIENT.id}|{REMINDER}|\S*[/\\…]\S*|\S*\.myopack")
BY_PICTURES = (
    "at-home",
    "calibration",
    "cue",
    "clarity",
    "leave",
    "guided",
    "reach-intro",
    "reach-results",
    "menu",
    "results",
    "map",
)


def write_pseudo_language(folder):
    """Each message between «marks», so that whatever is left outside them never went through gettext."""
    catalog = marked()
    for message in filter(lambda each: each.id, catalog):
        message.string = tuple(f"«{each}»" for each in message.id) if message.pluralizable else f"«{message.id}»"
    folder.mkdir(parents=True)
    with (folder / "pseudo.po").open("wb") as file:
        pofile.write_po(file, catalog)


def unmarked(words):
    while MARKED.search(words):
        words = MARKED.sub("", words)
    return re.search(r"[A-Za-z]{2}", NEVER_TRANSLATED.sub("", words))


def test_each_fits_in_each_language_with_nothing_unmarked_and_a_picture_on_each_button(home, tmp_path, monkeypatch):
    faults, broken, buttons = [], set(), []
    wrap, draw = text.wrap, widgets.Button.draw

    def noting_broken_words(words, *how):
        lines = wrap(words, *how)
        if " ".join(lines).split() != words.split() and ".myopack" not in words:
            broken.add(words)
        return lines

    def look(language, cues=CuePlace.LEFT):
        booth.app.services.preferences.change(language=language, cues=cues)
        booth.app.services.follow_screen()
        buttons.clear()
        booth.app.frame(0)
        return booth.app.canvas.written

    monkeypatch.setattr(widgets.Button, "draw", lambda button, *where: (buttons.append(button), draw(button, *where)))
    write_pseudo_language(home / "languages")
    booth = Booth(language="pseudo", large_text=True)
    try:
        for name in patients_tour(booth, tmp_path / "stick"):
            assert booth.app.canvas.text_growth == 1.5, name
            with monkeypatch.context() as patched:
                patched.setattr(text, "wrap", noting_broken_words)
                for language, cues in LOOKS:
                    shortened = [f"shortened: {each.text!r}" for each in look(language, cues) if each.shortened]
                    faults += [(name, language, fault) for fault in layout_faults(booth.app) + shortened]
            seen = [each.text for each in look("pseudo")]
            faults += [(name, "unmarked", words) for words in seen if unmarked(words)]
            if name.startswith(BY_PICTURES):
                faults += [(name, "no picture", button.label) for button in buttons if button.icon is None]
    finally:
        booth.close()
    assert not faults, "\n".join(sorted(map(str, set(faults))))
    assert not broken
