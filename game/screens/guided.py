"""A sitting of cues, each with its picture and countdown."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from clinic import words
from devices.cues import Cue, Sitting
from game.art.hands import INSTRUCTIONS
from game.connection import Connection
from game.overlays.parts import card, dial, hand
from game.sound import Chime
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, page, progress
from hmi.movements import Movement
from hmi.signal import Recording

if TYPE_CHECKING:
    from game.app import App

STALL_S = 1.0  # samples from a frozen window would be labelled with cues that nobody saw


class GuidedScreen(Screen):
    """It leaves the stack when the last cue ends, and hands on what was recorded."""

    def __init__(
        self, app: "App", connection: Connection, title: str, cues: Sequence[Cue], then: Callable[[Recording], object]
    ) -> None:
        super().__init__(app)
        self.connection, self.title, self.then = connection, title, then
        self.sitting = Sitting(connection.info, cues)
        self.paused = False

    def enter(self) -> None:
        self.connection.stream.drain()

    def close(self) -> None:
        self.connection.cue(Movement.REST)

    def back(self) -> None:
        self._pause(True)
        self.app.confirm("Stop here?", "What has been recorded so far is not kept.", "Stop", self.app.pop, no="Stay")

    def update(self, elapsed_s: float) -> None:
        sitting, index = self.sitting, self.sitting.index
        chunk = self.connection.stream.drain()
        if elapsed_s > STALL_S:
            sitting.restart_cue()
        elif chunk and not self.paused:
            sitting.feed(chunk)
        if sitting.cue is None:
            self.app.pop()
            self.then(sitting.recording(f"the {self.title.lower()}"))
            return
        self.connection.cue(Movement.REST if self.paused else sitting.cue.movement)
        if sitting.index != index:
            self.app.chime(Chime.RELAX if sitting.cue.movement is Movement.REST else Chime.MOVE)

    def draw(self, canvas: Canvas) -> None:
        palette, sitting = canvas.palette, self.sitting
        left_s = (1 - sitting.progress) * sum(cue.seconds for cue in sitting.cues)
        footer, body = page(canvas, self.title, self.back, note=f"{words.clock(left_s)} to go").cut_bottom(ROW, 14)
        place, bar = footer.cut_right(190, 24)
        label, icon = ("Carry on", Icon.PLAY) if self.paused else ("Pause", Icon.PAUSE)
        Button(label, lambda: self._pause(not self.paused), True, icon, name="Pause").draw(canvas, place)
        progress(canvas, bar.middle(bar.width, 10), sitting.progress)
        if (cue := sitting.cue) is None:
            return
        picture, side = body.shares(1, 1.1, gap=28)
        hand(canvas, card(canvas, picture), cue.movement, self.app.left_arm)
        heading, side = side.cut_top(2 * canvas.line_height(Style.TITLE), 4)
        canvas.text(INSTRUCTIONS[cue.movement], heading, Style.TITLE, align="centre")
        below, middle = side.cut_bottom(112)
        ring, whole_s = middle.middle(*[min(middle.height, 200)] * 2), math.ceil(sitting.remaining_s)
        resting = cue.movement is Movement.REST
        shown_s = min(whole_s, cue.seconds) if canvas.preferences.reduced_motion else sitting.remaining_s
        dial(canvas, ring, shown_s / cue.seconds, palette.teal if resting else palette.accent, 12)
        canvas.text(str(whole_s), ring, Style.HERO, align="centre")
        if problem := self.connection.stream.problem:
            canvas.text(problem, below, colour=palette.accent, align="centre", elide=True)
        elif self.paused:
            canvas.text("Paused. This step will start again.", below, Style.HEADING, align="centre")
        elif not resting:
            canvas.text("Keep going", below, Style.HEADING, palette.accent, align="centre")
        elif sitting.upcoming:
            following = f"Next: {INSTRUCTIONS[sitting.upcoming.movement].lower()}"
            canvas.text(following, below, colour=palette.muted, align="centre")

    def _pause(self, paused: bool) -> None:
        self.paused = paused
        self.sitting.restart_cue()
        self.connection.cue(Movement.REST)
