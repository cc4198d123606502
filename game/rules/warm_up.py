"""The cues that open a drive on a new wearing of the electrodes."""

from collections.abc import Collection

from clinic.records.prescription import Prescription
from devices.cues import Cue
from hmi.arm.timing import USUAL, USUAL_S, Timing
from hmi.movements import MOVEMENTS, OPPOSITE, Movement

CALL_S = 4.0
PRACTISED_CALL_S = 3.0
BRISK_CALLS = 5
SETTLED_S = 1.5  # of rest, once a movement has been let go
LAST_LESSON = Cue(Movement.REST, 1.0)  # time for the last hold to be learned


def only_measured(prescription: Prescription) -> list[Movement]:
    """The opposing movements that selectivity needs to see once, and that do not drive the car."""
    opposing = [OPPOSITE[each] for each in prescription.commands] if prescription.selective else []
    return [each for each in opposing if each not in prescription.commands]


def warm_up_cues(prescription: Prescription, timing: Timing = USUAL, *, practised: bool = False) -> tuple[Cue, ...]:
    """Rest and every movement in turn, twice over if that is brisk. A slow arm gets its time to start and let go.

    Selectivity is measured against these holds, so it keeps them long, and adds a rest after each.
    """
    call_s = PRACTISED_CALL_S if practised and not prescription.selective else CALL_S
    turn = _turn([Movement.REST, *prescription.commands, *only_measured(prescription)], call_s, prescription, timing)
    return _ended(turn * (2 if 2 * sum(cue.seconds for cue in turn) <= BRISK_CALLS * call_s else 1))


def second_try(unclear: Collection[Movement], prescription: Prescription, timing: Timing) -> tuple[Cue, ...]:
    return _ended(_turn(unclear, CALL_S, prescription, timing)) if unclear else ()


def _turn(movements: Collection[Movement], call_s: float, prescription: Prescription, timing: Timing) -> list[Cue]:
    cues = []
    for movement in sorted(movements, key=MOVEMENTS.index):
        cues.append(Cue(movement, call_s if movement is Movement.REST else call_s + timing.late_s))
        if movement is not Movement.REST and (prescription.selective or timing.release_s > USUAL_S):
            cues.append(Cue(Movement.REST, timing.release_s + SETTLED_S))
    return cues


def _ended(cues: list[Cue]) -> tuple[Cue, ...]:
    return tuple(cues) if cues[-1].movement is Movement.REST else (*cues, LAST_LESSON)
