"""A sitting of cues, each with its picture and countdown."""

from collections.abc import Callable, Sequence
from functools import partial

from clinic import words
from devices.cues import Cue, Sitting
from game.connection import Connection
from game.language import N_, _
from game.overlays.cue import draw_cue
from game.session.pauses import STALL_S
from game.sound import Chime, PlayChime
from game.ui.canvas import Canvas
from game.ui.navigator import STAY, Navigator
from game.ui.screen import Screen
from game.ui.widgets import page
from hmi.movements import Movement
from hmi.signal import Recording


class GuidedScreen(Screen):
    """Asks for each cue in turn. It leaves when the last ends, and hands on what was recorded."""

    for_patient = True

    def __init__(
        self,
        nav: Navigator,
        connection: Connection,
        title: str,
        cues: Sequence[Cue],
        then: Callable[[Recording], object],
        *,
        left_arm: bool,
        chime: PlayChime,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.left_arm, self.chime = nav, left_arm, chime
        self.connection, self.title, self.then = connection, title, then
        self.sitting = Sitting(connection.info, cues)
        self.paused = False

    def enter(self) -> None:
        self.connection.stream.drain()

    def close(self) -> None:
        self.connection.cue(Movement.REST)

    def back(self) -> None:
        self._pause(True)
        self.nav.confirm(
            N_("Stop here?"), N_("What has been recorded so far is not kept."), N_("Stop"), self.nav.pop, no=STAY
        )

    def update(self, elapsed_s: float) -> None:
        sitting, index = self.sitting, self.sitting.index
        chunk = self.connection.stream.drain()
        if elapsed_s > STALL_S:  # these samples would be labelled with cues that nobody saw
            sitting.restart_cue()
        elif chunk and not self.paused:
            sitting.feed(chunk)
        if sitting.cue is None:
            self.nav.pop()
            self.then(sitting.recording(f"the {self.title.lower()}"))
            return
        self.connection.cue(Movement.REST if self.paused else sitting.cue.movement)
        if sitting.index != index:
            self.chime(Chime.RELAX if sitting.cue.movement is Movement.REST else Chime.MOVE)

    def draw(self, canvas: Canvas) -> None:
        sitting, problem = self.sitting, self.connection.stream.problem
        left_s = (1 - sitting.progress) * sum(cue.seconds for cue in sitting.cues)
        body = page(canvas, _(self.title), self.back, note=_("{time} to go").format(time=words.clock(left_s)))
        toggle = partial(self._pause, not self.paused)
        draw_cue(canvas, body, sitting, self.left_arm, paused=self.paused, toggle=toggle, problem=problem)

    def _pause(self, paused: bool) -> None:
        self.paused = paused
        self.sitting.restart_cue()
        self.connection.cue(Movement.REST)
