"""Guided calibration: a picture and a countdown for each movement, which wait for a slow arm."""

from collections.abc import Callable
from enum import Enum

from clinic.records.prescription import Prescription
from devices.cues import Cue, Sitting, schedule
from devices.stream import Stream, StreamState
from game.art.hands import INSTRUCTIONS
from game.explanations import explained
from game.language import N_, _, ngettext
from game.overlays.cue import draw_cue
from game.overlays.parts import hand_gallery
from game.session.pauses import STALL_S
from game.session.realtime import arm_of
from game.sound import Chime, PlayChime
from game.ui.canvas import Canvas
from game.ui.icons import Icon
from game.ui.navigator import LEAVE, STAY, Navigator
from game.ui.screen import Screen
from game.ui.widgets import Button, page, remark
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.profile import Profile
from hmi.signal import Recording

HOLDS = 4  # in all, at least: fewer movements are each asked for more often
BRISK_HOLD_S = 3.0
BRISK_REST_S = 2.5
LAST_REST = Cue(Movement.REST, 2.0)  # so that the last release is seen


class CalibrationStep(Enum):
    READY = "ready"
    CUES = "cues"
    PAUSED = "paused"


def cues_for(prescription: Prescription, short: bool) -> tuple[Cue, ...]:
    """A full calibration holds each movement at least twice, since no two holds are alike: briskly, if it must."""
    movements = prescription.commands
    rounds = HOLDS // len(movements)
    if rounds >= 2 and not short:
        return (*schedule(movements, repetitions=rounds), LAST_REST)
    brisk = schedule(movements, hold_s=BRISK_HOLD_S, rest_s=BRISK_REST_S, repetitions=rounds if short else 2)
    return (*brisk, LAST_REST)


class CalibrationScreen(Screen):
    """Records the cues, has `learn` make a profile of them on a thread, and hands that to `then`."""

    for_patient = True

    def __init__(
        self,
        nav: Navigator,
        stream: Stream,
        prescription: Prescription,
        learn: Callable[[Recording], Profile],
        then: Callable[[Profile], object],
        *,
        left_arm: bool,
        chime: PlayChime,
        short: bool = False,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.left_arm, self.chime = nav, left_arm, chime
        self.stream, self.prescription, self.learn, self.then = stream, prescription, learn, then
        self.title = N_("Short recalibration") if short else N_("Calibration")
        self.cues = cues_for(prescription, short)
        self.sitting = Sitting(stream.wait_ready(), self.cues, waits=True)
        self.step = CalibrationStep.READY
        self.problem: str | None = None  # why the last sitting could not be learned from
        self._arm = arm_of(stream)
        self._cued: Cue | None = None

    def close(self) -> None:
        self._ask_for(None)

    def back(self) -> None:
        if self.step is CalibrationStep.READY:
            self.nav.pop()
            return
        if self.step is CalibrationStep.CUES:
            self._pause()
        question = N_("The movements that you have just made will not be kept.")
        self.nav.confirm(N_("Leave without this calibration?"), question, LEAVE, self.nav.pop, no=STAY)

    def update(self, elapsed_s: float) -> None:
        chunk = self.stream.drain()
        if self.step is not CalibrationStep.CUES:
            return
        if self.stream.state in (StreamState.FAILED, StreamState.ENDED):
            self.step, self.problem = (
                CalibrationStep.READY,
                self.stream.problem or N_("The signal has ended; connect again."),
            )
        elif elapsed_s > STALL_S:  # these samples would be labelled with cues that nobody saw
            self.sitting.restart_cue()
        elif chunk:
            self.sitting.feed(chunk)
        self._ask_for(self.sitting.cue if self.step is CalibrationStep.CUES else None)
        if self.sitting.done:
            self.step = CalibrationStep.READY
            self.nav.work(N_("Learning your movements"), self._learn, self._review, N_("You can relax your arm."))

    def draw(self, canvas: Canvas) -> None:
        if self.step is not CalibrationStep.READY:
            self._draw_cue(canvas)
        else:
            self._draw_ready(canvas)

    def redo(self, movement: Movement | None = None) -> None:
        """Ask for one movement again, or else for all."""
        if movement:
            self.sitting.redo(movement)
        else:
            self.sitting, self.problem = Sitting(self.sitting.info, self.cues, waits=True), None
        self._carry_on()

    def _pause(self) -> None:
        self.step = CalibrationStep.PAUSED
        self._ask_for(None)

    def _carry_on(self) -> None:
        self.stream.drain()
        self.sitting.restart_cue()
        self.step = CalibrationStep.CUES

    def _ask_for(self, cue: Cue | None) -> None:
        if cue and cue != self._cued:
            self.chime(Chime.RELAX if cue.movement is Movement.REST else Chime.MOVE)
        self._cued = cue
        if self._arm:
            self._arm.intend(cue.movement if cue else Movement.REST)

    def _learn(self) -> Profile | InputError:
        try:
            return self.learn(self.sitting.recording())
        except InputError as refusal:
            return refusal

    def _review(self, outcome: Profile | InputError) -> None:
        if isinstance(outcome, InputError):
            self.problem = str(outcome)
        else:
            self.chime(Chime.FINISH)
            self.then(outcome)

    def _draw_ready(self, canvas: Canvas) -> None:
        start = Button(N_("Try again") if self.problem else N_("Start"), self.redo, primary=True, icon=Icon.PLAY)
        seconds = 5 * round(sum(cue.seconds for cue in self.cues) / 5)
        note = ngettext("About {count} second", "About {count} seconds", seconds).format(count=seconds)
        body = page(canvas, _(self.title), self.back, start, note=note)
        if self.problem:
            body = remark(canvas, body, Icon.WARNING, explained(self.problem), canvas.palette.accent)
        else:
            advice = _("Rest your forearm palm down, with your hand free to move. Copy each picture, and hold it.")
            body = canvas.paragraph(advice, body)
            body = canvas.paragraph(
                _("Use a comfortable effort. Trying counts, even if your hand does not move."), body
            )
        captions = {movement: _(INSTRUCTIONS[movement]) for movement in self.prescription.movements}
        hand_gallery(canvas, body, captions, self.left_arm)

    def _draw_cue(self, canvas: Canvas) -> None:
        paused, problem = self.step is CalibrationStep.PAUSED, self.stream.problem
        body, toggle = page(canvas, _(self.title), self.back), self._carry_on if paused else self._pause
        draw_cue(canvas, body, self.sitting, self.left_arm, paused=paused, toggle=toggle, problem=problem)
