"""A drive with no clock and no threads in its loop: the same every time, and as fast as it can go."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from clinic.endings import uninterrupted
from clinic.store import Store
from devices.simulator.arm import Arm
from devices.source import Tape
from game.rules.autopilot import Driver
from game.rules.car import STEP_S
from game.session.drive import ABANDON_AFTER_S, Drive, Result
from game.session.plan import Plan
from hmi.decision import Output
from hmi.movements import UNLABELLED, Movement
from hmi.signal import Chunk

if TYPE_CHECKING:
    from hmi.profile import Profile

STEPS_AT_ONCE = 50


class Lockstep(Drive):
    """A drive that takes each step's samples from a tape, decodes them, and only then moves on."""

    def __init__(
        self,
        plan: Plan,
        tape: Tape,
        store: Store | None = None,
        *,
        autopilot: Driver | None = None,
        watch: Callable[[Chunk, Output], None] | None = None,
    ) -> None:
        """`watch` sees every chunk and what the decoder made of it."""
        self._tape, self._watch = tape, watch
        self._pipeline = plan.pipeline(tape.info.rate_hz, background=False)
        self._steps = 0
        self._paused_s = 0.0
        super().__init__(plan, tape.info, tape.origin, tape if isinstance(tape, Arm) else None, store, autopilot)

    def run(self) -> Result:
        try:
            while not self.over:
                with uninterrupted():  # numba turns an interruption of one of its calls into a SystemError
                    self._run_a_while()
        finally:
            result = self.finish()
        return result

    def _run_a_while(self) -> None:
        for _ in range(STEPS_AT_ONCE):
            if not self.over:
                self.step()
                self._end_if_unsaved()

    def step(self) -> None:
        self._steps += 1
        try:
            chunk = self._tape.take(round(self._steps * STEP_S * self.info.rate_hz) - self.recent.samples)
        except EOFError:
            self._ended = True
            return
        hint = self.hint
        hints = np.full(len(chunk), UNLABELLED if hint is None else hint.code, np.int8)
        chunk = Chunk(chunk.emg, chunk.angles_deg, chunk.labels, hints)
        output = self._pipeline.feed(chunk)
        self._take_in(chunk, output)
        if self._watch:
            self._watch(chunk, output)
        self._step(self.recent.decision)
        self._paused_s = self._paused_s + STEP_S if self.pause else 0.0
        if self.arm and self.pause and self._paused_s > ABANDON_AFTER_S:  # a file will end by itself
            self._abandon(self.pause)

    @property
    def _unclear(self) -> tuple[Movement, ...]:
        return self._pipeline.unclear

    def _stop_decoding(self) -> "Profile":
        self._pipeline.close()
        return self._pipeline.profile()
