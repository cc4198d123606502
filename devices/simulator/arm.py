"""What the two virtual arms share: an intent, troubles at the electrodes, and a tape made in fixed blocks."""

import math
import threading
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from devices.simulator.troubles import Spell, Trouble
from hmi.errors import InputError
from hmi.movements import OTHER, Movement
from hmi.signal import Chunk, Floats, Origin, SignalInfo, join

BLOCK_S = 0.02
ELECTRODE_TROUBLES = (Trouble.TAP, Trouble.DRIFT, Trouble.DETACH, Trouble.HUM)
_TAP_EVERY_S = 1.3
_MAINS_HZ = 50.03


class Arm(ABC):
    """A tape that is made one block at a time as it is read, so that how it is read does not change it.

    One thread reads it. Any other may call `intend` and `toggle`.
    """

    origin = Origin.SIMULATOR
    movements: tuple[Movement, ...]  # those that it can make, rest first
    troubles: tuple[Trouble, ...]  # those that it can suffer
    goniometer = False

    def __init__(self, info: SignalInfo, loudness: float) -> None:
        self.info = info
        self.intent = Movement.REST
        self.effort = 1.0  # as a share of an ordinary hold
        self.active: frozenset[Trouble] = frozenset()
        self._loudness = loudness  # the RMS of a busy channel, which sets the size of each artefact
        self._block = max(1, round(BLOCK_S * info.rate_hz))
        self._made = 0
        self._spare: Chunk | None = None
        self._switches: list[tuple[float, Trouble, bool]] = []
        self._since_s: dict[Trouble, float] = {}
        self._lock = threading.Lock()

    def intend(self, movement: Movement, effort: float = 1.0) -> None:
        self.intent = movement if movement in self.movements else Movement.REST
        if self.intent is not Movement.REST:  # a gentle hold that is let go fades from where it was
            self.effort = effort

    def toggle(self, trouble: Trouble) -> bool:
        """Switch a trouble on or off, and say whether it is now on."""
        with self._lock:
            self.active = (self.active ^ {trouble}).intersection(self.troubles)
            return trouble in self.active

    def schedule(self, spells: Sequence[Spell]) -> None:
        for spell in spells:
            if spell.trouble not in self.troubles:
                raise InputError(f"This arm cannot {spell.trouble}; choose from {', '.join(self.troubles)}.")
            self._switches += [(spell.from_s, spell.trouble, True), (spell.to_s, spell.trouble, False)]
        self._switches.sort(key=lambda switch: (switch[0], switch[2]), reverse=True)

    def channel(self, trouble: Trouble) -> int:
        """The electrode that a trouble strikes, counted from 0. Each has its own, so that they can be combined."""
        return ELECTRODE_TROUBLES.index(trouble) * max(1, self.info.channels // 4) % self.info.channels

    def take(self, samples: int) -> Chunk:
        parts = [self._spare] if self._spare else []
        held = len(parts[0]) if parts else 0
        while held < max(samples, 1):
            parts.append(self._next_block())
            held += self._block
        whole = parts[0] if len(parts) == 1 else join(parts)
        if held == samples:
            self._spare = None
            return whole
        self._spare = whole[samples:]
        return whole[:samples]

    @abstractmethod
    def _contract(self, code: int, active: frozenset[Trouble]) -> tuple[Floats, Floats | None]:
        """One block of EMG, and of angles, for an arm that means this movement."""

    def _next_block(self) -> Chunk:
        now_s = self._made / self.info.rate_hz
        while self._switches and self._switches[-1][0] <= now_s:
            _, trouble, on = self._switches.pop()
            with self._lock:
                self.active = self.active | {trouble} if on else self.active - {trouble}
        active = self.active
        code = OTHER if Trouble.STRAY in active else self.intent.code
        emg, angles_deg = self._contract(code, active)
        if active or self._since_s:
            self._since_s = {each: self._since_s.get(each, now_s) for each in ELECTRODE_TROUBLES if each in active}
            for trouble, since_s in self._since_s.items():
                self._spoil(emg[:, self.channel(trouble)], trouble, now_s - since_s)
        self._made += self._block
        return Chunk(emg, angles_deg, np.full(self._block, code, np.int8))

    def _spoil(self, samples: Floats, trouble: Trouble, elapsed_s: float) -> None:
        time_s = elapsed_s + np.arange(len(samples)) / self.info.rate_hz
        if trouble is Trouble.TAP:
            since_s = time_s % _TAP_EVERY_S
            samples += 8 * self._loudness * np.exp(-since_s / 0.12) * np.sin(math.tau * 6 * since_s)
        elif trouble is Trouble.DRIFT:
            wander = np.sin(math.tau * 0.21 * time_s) + 0.5 * np.sin(math.tau * 0.77 * time_s)
            samples += 6 * self._loudness * wander
        elif trouble is Trouble.HUM:
            phase = math.tau * _MAINS_HZ * time_s
            samples += 3 * self._loudness * (np.sin(phase) + 0.2 * np.sin(3 * phase))
        else:
            samples[:] = 0.0
