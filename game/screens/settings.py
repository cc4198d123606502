"""How the game looks, reads and sounds. A change shows at once and is remembered."""

from functools import partial

from clinic.records.aids import CuePlace
from game.catalogs import Language, languages
from game.language import N_, _, ngettext
from game.preferences import SavedPreferences
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import choice, page, remark, toggle

LANGUAGE, CUES = N_("Language"), N_("Where the cues go")
AIDS = {
    "large_text": (N_("Large text"), N_("Letters half as big again.")),
    "high_contrast": (N_("High contrast"), N_("White on black, with outlines.")),
    "reduced_motion": (N_("Reduced motion"), N_("Only the road and the car move.")),
    "calm": (N_("Calm view"), N_("Traces and figures stay hidden until something needs attention.")),
    "music": (N_("Music"), N_("Music while you drive.")),
}
COMPUTERS = {
    "muted": (N_("Mute"), N_("No sound at all.")),
    "full_screen": (N_("Full screen"), N_("F11 does the same on any screen.")),
}
MEANINGS = {
    CUES: N_("Put the picture of the hand where it is easiest to notice."),
    **dict([*AIDS.values(), *COMPUTERS.values()]),
}
PLACES = {CuePlace.LEFT: N_("On the left"), CuePlace.CAR: N_("By the car"), CuePlace.RIGHT: N_("On the right")}
KEYS = N_(
    "One hand is enough. The arrows or Tab move the ring, Enter presses and Esc goes back; or use only the mouse."
)
# Translators: give the name of your own language here, such as "Italiano", and not its word for English.
N_("English")
LONGEST_NAME = 24  # of a language, which comes from a file or a pack


class SettingsScreen(Screen):
    """The aids of the patient whose screen lies beneath, or else of a guest, and then what is the computer's."""

    for_patient = True

    def __init__(self, nav: Navigator, preferences: SavedPreferences) -> None:
        super().__init__(nav.pop)
        self.nav, self.preferences = nav, preferences
        self.languages = {each.code: each for each in languages()}

    def draw(self, canvas: Canvas) -> None:
        current, patient_id = self.preferences.current, self.preferences.patient_id
        foot, body = page(canvas, _("Settings"), self.back).cut_bottom(2 * canvas.line_height(Style.SMALL), 8)
        height = min(60.0, (body.height - 2 * canvas.line_height(Style.SMALL) - 24) / 6 - 8)
        whose = _("For guests, and for patients who have not chosen")
        if patient_id is not None:
            whose = _("For {patient}").format(patient=patient_id)
        language, cues, *rows = _headed(canvas, body, whose).rows(5, 8, height=height)
        choice(canvas, language, LANGUAGE, self._names(), current.language, partial(self._change, "language"))
        places = {place: _(words) for place, words in PLACES.items()}
        choice(canvas, cues, CUES, places, current.cues, partial(self._change, "cues"))
        self._draw_switches(canvas, rows, AIDS)
        rest = body.cut_top(rows[-1].bottom - body.y)[1]
        self._draw_switches(canvas, [_headed(canvas, rest, _("For this computer")).cut_top(height)[0]], COMPUTERS)
        if problem := self._problem():
            remark(canvas, foot, Icon.WARNING, problem, canvas.palette.accent, Style.SMALL, elide=True)
        else:
            canvas.text(_(MEANINGS.get(self.focus.name or "", KEYS)), foot, Style.SMALL, canvas.palette.muted)

    def _draw_switches(self, canvas: Canvas, rows: list[Box], switches: dict[str, tuple[str, str]]) -> None:
        boxes = [box for row in rows for box in row.columns(2)]
        for (name, (label, _meaning)), box in zip(switches.items(), boxes, strict=False):
            toggle(canvas, box, label, getattr(self.preferences.current, name), partial(self._change, name))

    def _names(self) -> dict[str, str]:
        """A patient may arrive with a language that this computer has no file for. It stays theirs."""
        names = {}
        for code, language in self.languages.items():
            form = _("{language} (model-translated)") if language.model_translated else "{language}"
            names[code] = form.format(language=language.name[:LONGEST_NAME])
        chosen = self.preferences.current.language
        return names if chosen in names else {**names, chosen: chosen[:LONGEST_NAME]}

    def _problem(self) -> str | None:
        """That of the chosen language; or, while one is being chosen, that of any file."""
        chosen = self.preferences.current.language
        if chosen not in self.languages:
            return f"This computer has no file {chosen[:LONGEST_NAME]}.po, so the screens are in English."
        others = self.languages.values() if self.focus.name == LANGUAGE else ()
        return next(filter(None, map(_fault, [self.languages[chosen], *others])), None)

    def _change(self, name: str, value: object) -> None:
        try:
            self.preferences.change(**{name: value})
        finally:  # a choice that could not be saved holds for now
            self.nav.on_change()


def _headed(canvas: Canvas, box: Box, heading: str) -> Box:
    line, rest = box.cut_top(canvas.line_height(Style.LABEL), 8)
    canvas.text(heading, line, Style.LABEL, canvas.palette.muted, elide=True)
    return rest


def _fault(language: Language) -> str | None:
    file, count = f"{language.code}.po", len(language.refused)
    if language.unreadable:
        return _("{file} cannot be used: {reason}").format(file=file, reason=language.unreadable)
    if not count:
        return None
    return ngettext(
        "{count} text in {file} has wrong placeholders and stays English: “{text}”",
        "{count} texts in {file} have wrong placeholders and stay English, such as “{text}”",
        count,
    ).format(count=count, file=file, text=language.refused[0])
