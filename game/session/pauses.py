"""Why the car, or the whole game, has stopped."""

from dataclasses import dataclass, field
from enum import StrEnum

from game.explanations import explained
from game.language import N_, _, in_english, listed, ngettext
from game.rules.car import STEP_S
from hmi.decision import Decision, Fault, Halt

STALL_S = 1.0  # a frame that takes longer pauses the game
SENSORS_FAIL_S = 1.0  # a knock stops the car, but only a lasting fault pauses the game
SENSORS_MEND_S = 1.0
COPING_TRUST = 0.8

FAULT_WORDS = {  # `Fault.words`, marked for translation
    Fault.TAP: N_("knocked"),
    Fault.DRIFT: N_("slipping"),
    Fault.NOISE: N_("noisy"),
    Fault.HUM: N_("mains hum"),
    Fault.FLAT: N_("no signal"),
    Fault.RAILED: N_("overloaded"),
}
_HALT_WORDS = {
    Halt.GAP: N_("Signal interrupted"),
    Halt.REJECTED: N_("Movement not recognised"),
    Halt.SENSORS: N_("Check the electrodes"),
}


class Cause(StrEnum):
    PLAYER = "player"  # these three last until `resume`
    STALL = "stall"
    STORE = "store"
    SIGNAL = "signal"  # these two end by themselves
    SENSORS = "sensors"
    FAILURE = "failure"  # this one never ends: all that is left is to finish

    @property
    def resumable(self) -> bool:
        return self in (Cause.PLAYER, Cause.STALL, Cause.STORE)


@dataclass(frozen=True)
class Pause:
    """Why the game is waiting."""

    cause: Cause
    message: str = ""  # in English, since it also goes to the command line and into the records
    decision: Decision | None = field(default=None, compare=False)  # that found too few sound electrodes

    @property
    def words(self) -> str:
        """The message in the language in force."""
        return _electrodes_to_check(self.decision) if self.decision else explained(self.message)


STALLED = Pause(Cause.STALL, N_("The computer was busy for a moment, so the game waited for you."))


def doubt(decision: Decision | None) -> str | None:
    """A few words on why the car is being held, if it is."""
    if decision is None:
        return _("Waiting for the signal")
    return None if decision.halt is None else _(_HALT_WORDS[decision.halt])


def copes_with(decision: Decision, channel: int) -> bool:
    """Whether the channel's fault is only hum that the filter takes out, so that there is nothing to mend."""
    trusted = channel not in decision.excluded and decision.trust[channel] >= COPING_TRUST
    return trusted and decision.faults[channel] is Fault.HUM


class SensorWatch:
    """Pauses the game while too few electrodes can be trusted. It is stepped with the world's step."""

    def __init__(self) -> None:
        self.pause: Pause | None = None
        self._contrary_s = 0.0

    def step(self, decision: Decision | None) -> None:
        if decision is None:
            return
        failing = decision.halt is Halt.SENSORS
        self._contrary_s = self._contrary_s + STEP_S if failing == (self.pause is None) else 0.0
        if failing and (self.pause or self._contrary_s >= SENSORS_FAIL_S):
            with in_english():
                self.pause, self._contrary_s = Pause(Cause.SENSORS, _electrodes_to_check(decision), decision), 0.0
        elif self.pause and self._contrary_s >= SENSORS_MEND_S:
            self.pause, self._contrary_s = None, 0.0


def _electrodes_to_check(decision: Decision) -> str:
    faults = decision.faults
    faulty = {each for each, fault in enumerate(faults) if fault is not Fault.NONE and not copes_with(decision, each)}
    channels = sorted(faulty.union(decision.excluded))
    if not channels or len(channels) == len(faults) > 2:
        return _("Check all the electrodes; the game will carry on by itself.")
    named = [
        str(each + 1) if faults[each] is Fault.NONE else f"{each + 1} ({_(FAULT_WORDS[faults[each]])})"
        for each in channels
    ]
    return ngettext(
        "Check electrode {numbers}; the game will carry on by itself.",
        "Check electrodes {numbers}; the game will carry on by itself.",
        len(named),
    ).format(numbers=listed(named))
