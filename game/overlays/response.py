"""What the arm is doing: the decoded command and its confidence, effort against the target band, and fatigue."""

from collections.abc import Collection

from game.language import N_, _, percent
from game.overlays.kept import Kept
from game.overlays.parts import PADDING, caption, card, hand
from game.overlays.steady import Steady, glide
from game.rules.calls import Band
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Style, mix
from game.ui.widgets import progress
from hmi.decision import Decision
from hmi.effort.fatigue import band_limited
from hmi.movements import Command, Movement
from hmi.signal import SignalInfo

METER = 22.0
METER_STEPS = 40  # from rest to the calibration effort
TIRING = 0.10  # the fall in median frequency that is worth a word
SPENT = 0.25  # and the one that fills the bar

JUST_RIGHT = N_("Just right")
REST_SOON = N_("Rest soon")

_HELD = (Movement.REST, N_("Stopped"))
_COMMANDS = {
    Command.STOP: N_("Stop"),
    Command.FORWARD: N_("Forward"),
    Command.BACKWARD: N_("Backward"),
    Command.LEFT: N_("Left"),
    Command.RIGHT: N_("Right"),
}


def effort_words(made: Movement, asked: Movement | None, level: float, band: tuple[float, float]) -> str:
    """Only the movement that is asked for is judged by its effort."""
    if made is Movement.REST:
        return ""
    if made is not asked:
        return N_("Let go") if asked in (None, Movement.REST) else N_("Let go first")
    return N_("A bit more") if level < band[0] else N_("Ease off") if level > band[1] else JUST_RIGHT


def fatigue_words(decision: Decision | None, info: SignalInfo) -> str:
    """A slow device can show that a muscle is tiring, but never that it is not."""
    fall = decision.fatigue if decision else None
    if decision and decision.tired:
        return REST_SOON
    if fall is not None and fall > TIRING:
        return N_("Rising")
    if info.envelope:
        return N_("Cannot tell")
    if band_limited(info.rate_hz):
        return N_("Hard to tell")
    return N_("Measuring") if fall is None else N_("Low")


class Response:
    """Draws what the decoder makes of the arm."""

    def __init__(self, band: tuple[float, float], info: SignalInfo, unjudged: Collection[Movement] = ()) -> None:
        """The decoder does not know the `unjudged` movements, so it has nothing to say of them."""
        self.band = self._prescribed = band
        self._info, self._unjudged, self._kept = info, unjudged, Kept()
        self._meter = Kept()
        self._doing = Steady(_HELD, 0.04, 0.35)
        self._sure = Steady(0.0, 0.0, 0.5)
        self._effort = Steady("", 0.2, 0.5)
        self._fatigue = Steady(fatigue_words(None, info), 0.5, 2.0)
        self._level = self._fall = 0.0
        self._asked: Movement | None = None

    @property
    def effort(self) -> str:
        """Words on effort are slow to change, but praise never outlasts the movement that it was for."""
        words = self._effort.value
        return "" if self._doing.value[0] is Movement.REST or (words == JUST_RIGHT and not self._as_asked) else words

    @property
    def _as_asked(self) -> bool:
        return self._doing.value[0] is self._asked is not Movement.REST

    def update(
        self, decision: Decision | None, asked: Movement | None, elapsed_s: float, band: Band | None = None
    ) -> None:
        """`band` is the road's own, where it has one."""
        self.band = band or self._prescribed
        if decision is None or decision.halt is not None:
            self._doing.update(_HELD, elapsed_s)
        else:
            resting = decision.movement is Movement.REST
            self._doing.update(
                (decision.movement, N_("Relaxed") if resting else _COMMANDS[decision.command]), elapsed_s
            )
            self._sure.update(round(decision.confidence, 2), elapsed_s)
        self._asked = asked
        words = "" if asked in self._unjudged else effort_words(self._doing.value[0], asked, self._level, self.band)
        self._effort.update(words, elapsed_s)
        self._level = glide(self._level, decision.level if decision else 0.0, elapsed_s)
        if decision:
            self._fatigue.update(fatigue_words(decision, self._info), elapsed_s)
            self._fall = glide(self._fall, decision.fatigue or 0.0, elapsed_s, 1.0)

    def height(self, canvas: Canvas) -> float:
        return canvas.line_height(Style.HEADING) + 3 * canvas.line_height(Style.SMALL) + METER + 38 + 2 * PADDING

    def draw(self, canvas: Canvas, box: Box, left_arm: bool) -> None:
        state = self._doing.value, self._sure.value, self.effort, self._fatigue.value, round(self._fall / SPENT, 2)
        self._kept.draw(canvas, box, state, lambda: self._draw_words(canvas, card(canvas, box), left_arm))
        above = canvas.line_height(Style.HEADING) + 2 * canvas.line_height(Style.SMALL) + 12
        meter = box.inset(PADDING + 2, PADDING).cut_top(above, 0)[1].cut_top(METER)[0]
        shown = round(self._level * METER_STEPS), [round(edge * METER_STEPS) for edge in self.band], self._as_asked
        self._meter.draw(canvas, meter.inset(-1), shown, lambda: self._draw_meter(canvas, meter))

    def _draw_words(self, canvas: Canvas, box: Box, left_arm: bool) -> None:
        palette, (movement, command) = canvas.palette, self._doing.value
        top, rest = box.cut_top(canvas.line_height(Style.HEADING) + canvas.line_height(Style.SMALL), 8)
        picture, words = top.cut_left(64, 10)
        hand(canvas, picture, movement, left_arm)
        below = canvas.paragraph(_(command), words, Style.HEADING, gap=0)
        detail = _("for a moment") if self._doing.value == _HELD else _("{percent} sure")
        canvas.text(detail.format(percent=percent(self._sure.value)), below, Style.SMALL, palette.muted)
        rest = caption(canvas, rest, _("Effort"), _(self.effort), palette.teal if self.effort == JUST_RIGHT else None)
        tired = self._fatigue.value == REST_SOON
        rest = rest.cut_top(METER, 12)[1]
        rest = caption(canvas, rest, _("Fatigue"), _(self._fatigue.value), palette.accent if tired else None)
        progress(canvas, rest.cut_top(8)[0], self._fall / SPENT, palette.accent if tired else palette.teal)

    def _draw_meter(self, canvas: Canvas, box: Box) -> None:
        """The target is a frame and the effort a bar with a knob, so the question is only: is the knob inside?"""
        palette, track, full = canvas.palette, box.inset(7, 7), self._prescribed[1] * 1.4
        low, high = (min(max(edge, 0.0), full) for edge in self.band)
        target = Box(track.x + track.width * low / full, box.y, track.width * (high - low) / full, box.height)
        canvas.panel(target, mix(palette.panel, palette.teal, 0.25), 6)
        share = min(max(self._level / full, 0.0), 1.0)
        progress(canvas, track, share, palette.teal if self._as_asked and low <= self._level <= high else palette.muted)
        canvas.outline(target, palette.teal, 2, 6)
        canvas.circle((track.x + track.width * share, box.centre[1]), 7, palette.text)
