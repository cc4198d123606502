"""The sign that says what the road calls for, with a picture of the hand that does it."""

from game.art.hands import INSTRUCTIONS
from game.language import N_, _
from game.overlays.kept import Kept
from game.overlays.parts import card, hand
from game.rules.calls import Call, StretchKind
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.theme import Style
from game.ui.widgets import progress
from hmi.movements import Command, Movement

BAR = 10.0
RETURN_S, FADE_S = 0.25, 1.2
_COMMANDS = {
    Command.FORWARD: N_("Drive on"),
    Command.BACKWARD: N_("Back up"),
    Command.LEFT: N_("Steer left"),
    Command.RIGHT: N_("Steer right"),
    Command.STOP: N_("Stop and wait"),
}
_KINDS = {
    StretchKind.FORK: N_("Choose a way"),
    StretchKind.PASS: N_("Overtake"),
    StretchKind.DELIVERY: N_("Deliver"),
    StretchKind.CLIMB: N_("Keep steady"),
    StretchKind.CREST: N_("To the top"),
    StretchKind.FOLLOW: N_("Follow"),
    StretchKind.BRIDGE: N_("Gently across"),
}


def title_of(call: Call | None) -> str:
    if call is None:
        return _("Rest")
    if call.letting_go:
        return _("Glide") if call.kind is StretchKind.CREST else _("Let go")
    if call.kind is StretchKind.OPEN and call.command is Command.STOP:
        return _("Relax") if call.movement is Movement.REST else _("Copy this")
    return _(_KINDS.get(call.kind) or _COMMANDS[call.command])


class Sign:
    """It fades as a movement is mastered, and comes back quickly when it is needed."""

    def __init__(self, left_arm: bool) -> None:
        self.opacity = 1.0
        self._left_arm, self._kept = left_arm, Kept()
        self._call: Call | None = None

    def update(self, call: Call | None, elapsed_s: float) -> None:
        self._call, wanted = call, call.reminder if call else 1.0
        self.opacity = min(max(wanted, self.opacity - elapsed_s / FADE_S), self.opacity + elapsed_s / RETURN_S)

    def draw(self, canvas: Canvas, box: Box, key: str | None, *, brief: bool = False) -> None:
        """A `brief` sign has only its pictures."""
        if self.opacity < 0.05:
            return
        call = self._call
        title, movement = title_of(call), call.movement if call else Movement.REST
        pair = call.either if call else ()

        def draw() -> None:
            inside = card(canvas, box).cut_bottom(BAR, 6)[1]
            picture = inside if brief else _draw_words(canvas, inside, title, None if pair else movement, key)
            if pair:
                _draw_pair(canvas, picture, pair, self._left_arm)
            else:
                hand(canvas, picture, movement, self._left_arm)

        self._kept.draw(canvas, box, (title, movement, pair, key, brief), draw, self.opacity)
        if self.opacity > 0.5:
            _draw_bar(canvas, box, call.progress if call else 0.0, movement)


def draw_sign(
    canvas: Canvas, box: Box, title: str, movement: Movement, done: float, left_arm: bool, key: str | None = None
) -> None:
    """`key` says how to make a simulated arm do the same."""
    picture = _draw_words(canvas, card(canvas, box).cut_bottom(BAR, 6)[1], title, movement, key)
    hand(canvas, picture, movement, left_arm)
    _draw_bar(canvas, box, done, movement)


def _draw_words(canvas: Canvas, box: Box, title: str, movement: Movement | None, key: str | None) -> Box:
    """Returns the room that is left for the picture."""
    palette = canvas.palette
    style = Style.TITLE if canvas.text_width(title, Style.TITLE) <= box.width else Style.HEADING
    heading, rest = box.cut_top(max(canvas.line_height(Style.TITLE), canvas.text_height(title, box.width, style)), 0)
    canvas.text(title, heading, style, palette.teal if movement is Movement.REST else palette.accent, align="centre")
    if key:  # it is for whoever tries the simulator, and must not crowd out the picture
        small = canvas.ordinary()
        line, rest = rest.cut_bottom(small.text_height(key, rest.width, Style.LABEL), 0)
        small.text(key, line, Style.LABEL, palette.teal, align="centre")
    if movement:
        words = _(INSTRUCTIONS[movement])
        height = max(2 * canvas.line_height(Style.STRONG), canvas.text_height(words, rest.width, Style.STRONG))
        line, rest = rest.cut_bottom(height, 0)
        canvas.text(words, line, Style.STRONG, align="centre")
    return rest


def _draw_pair(canvas: Canvas, box: Box, movements: tuple[Movement, ...], left_arm: bool) -> None:
    """The two ways at a fork, the left one first."""
    box = box.middle(box.width, min(box.height, box.width / 2 + 44))
    for movement, icon, place in zip(movements, (Icon.ARROW_LEFT, Icon.ARROW_RIGHT), box.columns(2, 0), strict=True):
        arrow, picture = place.cut_bottom(36, 4)
        hand(canvas, picture, movement, left_arm)
        draw_icon(canvas, icon, arrow, canvas.palette.accent)


def _draw_bar(canvas: Canvas, sign: Box, done: float, movement: Movement) -> None:
    colour = canvas.palette.teal if movement is Movement.REST else canvas.palette.accent
    progress(canvas, sign.inset(14, 12).cut_bottom(BAR)[0], done, colour)
