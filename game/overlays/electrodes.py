"""A trust light for each electrode: a tick, a warning or a cross, with the fault in plain words."""

import math
from dataclasses import dataclass

from game.language import N_, _, ngettext, percent
from game.overlays.kept import Kept
from game.overlays.parts import PADDING, caption, card
from game.overlays.steady import Steady
from game.overlays.traces import Traces
from game.session.pauses import FAULT_WORDS, copes_with
from game.session.recent import Recent
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.theme import LARGE_TEXT, Colour, Palette, Style
from hmi.decision import Decision, Fault

MOST_ROWS = 8
MOST_LARGE_ROWS = 6  # they are taller, and the card has no more room
FAULT_LINES = 3
TRACES_EVERY_S = 0.12  # they are the dearest thing on the screen to draw
RECOVERING, FILTERED = N_("recovering"), N_("hum filtered")
_LINES = {
    FAULT_WORDS[Fault.TAP]: N_("Knocked: {numbers}"),
    FAULT_WORDS[Fault.DRIFT]: N_("Slipping: {numbers}"),
    FAULT_WORDS[Fault.NOISE]: N_("Noisy: {numbers}"),
    FAULT_WORDS[Fault.HUM]: N_("Mains hum: {numbers}"),
    FAULT_WORDS[Fault.FLAT]: N_("No signal: {numbers}"),
    FAULT_WORDS[Fault.RAILED]: N_("Overloaded: {numbers}"),
    RECOVERING: N_("Recovering: {numbers}"),
    FILTERED: N_("Hum filtered: {numbers}"),
}


@dataclass(frozen=True, slots=True)
class Light:
    fault: Fault = Fault.NONE
    left_out: bool = False
    coping: bool = False

    @property
    def good(self) -> bool:
        return self.coping or self.words is None

    @property
    def words(self) -> str | None:
        """What is wrong, if anything, in English. A channel stays out for a while after its fault has gone."""
        if self.fault is Fault.NONE:
            return RECOVERING if self.left_out else None
        return FILTERED if self.coping else FAULT_WORDS[self.fault]

    @property
    def icon(self) -> Icon:
        return Icon.CROSS if self.left_out else Icon.TICK if self.good else Icon.WARNING

    def colour(self, palette: Palette) -> Colour:
        return palette.bad if self.left_out else palette.teal if self.good else palette.accent


class Electrodes:
    """Draws a light for each electrode."""

    def __init__(self, recent: Recent) -> None:
        self.count = recent.info.channels
        self._traces = Traces(recent)
        self._lights = [Steady(Light(), 0.0, 1.5) for _ in range(self.count)]
        self._trust = Steady((1.0,) * self.count, 0.0, 0.4)
        self._live = Steady(True, 0.5, 1.0)
        self._kept, self._card = Kept(), Kept()
        self._time_s, self._tick = 0.0, -1
        self._trace_places: dict[int, Box] = {}

    def update(self, decision: Decision | None, elapsed_s: float) -> None:
        self._time_s += elapsed_s
        if (tick := int(self._time_s / TRACES_EVERY_S)) != self._tick:
            self._tick = tick
            self._traces.update()
        self._live.update(decision is not None, elapsed_s)
        if decision:
            self._trust.update(decision.trust, elapsed_s)
            for channel, light in enumerate(self._lights):
                left_out = channel in decision.excluded
                light.update(Light(decision.faults[channel], left_out, copes_with(decision, channel)), elapsed_s)

    @property
    def all_good(self) -> bool:
        """There is nothing for the patient to mend."""
        return self._live.value and all(light.value.good for light in self._lights)

    def faults(self) -> list[str]:
        """A line for each kind of fault, naming the electrodes that have it."""
        numbers: dict[str, list[str]] = {}
        for electrode, light in enumerate(self._lights, 1):
            if self._live.value and (words := light.value.words):
                numbers.setdefault(words, []).append(str(electrode))
        return [_(_LINES[words]).format(numbers=", ".join(which)) for words, which in numbers.items()]

    def height(self, canvas: Canvas) -> float:
        lines = 1 + min(len(self.faults()), FAULT_LINES)
        return self.rows_height(canvas) + lines * canvas.line_height(Style.SMALL) + 8 + 2 * PADDING

    def rows_height(self, canvas: Canvas | None = None) -> float:
        """With no canvas, at the ordinary size of text."""
        _columns, rows = self._grid(large=canvas is not None and canvas.text_growth >= LARGE_TEXT)
        return rows * max(34.0 if rows <= 4 else 25.0, canvas.line_height(Style.LABEL) if canvas else 0)

    def draw(self, canvas: Canvas, box: Box) -> None:
        state = self._tick, self._live.value, [light.value for light in self._lights]
        self._card.draw(canvas, box, state, lambda: self._draw_card(canvas, box))

    def _draw_card(self, canvas: Canvas, box: Box) -> None:
        grid, rest = self.draw_heading(canvas, card(canvas, box)).cut_top(self.rows_height(canvas), 4)
        self.draw_rows(canvas, grid, detailed=False)
        lines = self.faults()
        if len(lines) > FAULT_LINES:
            count = len(lines) - FAULT_LINES + 1
            more = ngettext("and {count} more fault", "and {count} more faults", count)
            lines[FAULT_LINES - 1 :] = [more.format(count=count)]
        colour = canvas.palette.muted if all(light.value.good for light in self._lights) else canvas.palette.accent
        for line, row in zip(lines, rest.rows(len(lines), 0, height=canvas.line_height(Style.SMALL)), strict=True):
            canvas.text(line, row, Style.LABEL, colour, elide=True)

    def draw_heading(self, canvas: Canvas, box: Box) -> Box:
        good = sum(light.value.good for light in self._lights)
        state = (
            _("No signal")
            if not self._live.value
            else _("All good")
            if good == self.count
            else _("{good} of {total} good").format(good=good, total=self.count)
        )
        return caption(canvas, box, _("Electrodes"), state)

    def draw_rows(self, canvas: Canvas, box: Box, *, detailed: bool) -> None:
        """In detail, each row also has its fault or its trust."""
        lights = [light.value if self._live.value else Light(Fault.FLAT, left_out=True) for light in self._lights]
        traced = detailed or not canvas.preferences.reduced_motion
        notes = [""] * self.count
        if detailed or not traced:
            notes = [
                _(light.words) if light.words else percent(trust)
                for light, trust in zip(lights, self._trust.value, strict=True)
            ]
        self._kept.draw(canvas, box, (lights, notes), lambda: self._draw_lights(canvas, box, lights, notes))
        for channel, place in self._trace_places.items() if traced else ():
            self._traces.draw(canvas, place, channel, lights[channel].colour(canvas.palette))

    def _grid(self, *, large: bool) -> tuple[int, int]:
        """How many columns and rows."""
        columns = math.ceil(self.count / (MOST_LARGE_ROWS if large else MOST_ROWS))
        return columns, math.ceil(self.count / columns)

    def _draw_lights(self, canvas: Canvas, box: Box, lights: list[Light], notes: list[str]) -> None:
        """Also settles where the traces go. In a narrow cell, a fault's name takes the place of its trace."""
        columns, rows = self._grid(large=canvas.text_growth >= LARGE_TEXT)
        cells = [cell for column in box.columns(columns, 8) for cell in column.rows(rows, 0)]
        note_width = canvas.text_width(_(FILTERED) if columns == 1 else percent(1), Style.SMALL) * any(notes)
        self._trace_places = {}
        for channel, (light, note, cell) in enumerate(zip(lights, notes, cells, strict=False)):
            colour = light.colour(canvas.palette)
            label, cell = cell.cut_left(canvas.text_width("00" if self.count > 9 else "0", Style.LABEL), 4)
            canvas.text(str(channel + 1), label, Style.LABEL, align="right")
            lamp, cell = cell.cut_left(21, 6)
            canvas.panel(lamp.middle(21, 21), colour, 10.5 if light.good else 5)
            draw_icon(canvas, light.icon, lamp.middle(16, 16), canvas.palette.on_accent)
            width = canvas.text_width(note, Style.SMALL) if note else 0
            if width <= cell.width:
                canvas.text(note, cell, Style.SMALL, colour if light.words else canvas.palette.muted, align="right")
            if width <= note_width:
                self._trace_places[channel] = cell.cut_right(note_width, 3)[1].inset(0, 2)
