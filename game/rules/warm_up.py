"""The cues that open a drive on a new wearing of the electrodes."""

from clinic.records.prescription import Prescription
from devices.cues import Cue
from hmi.arm.timing import USUAL, USUAL_S, Timing
from hmi.movements import MOVEMENTS, OPPOSITE, Movement

CALL_S = 4.0
BRISK_S = 20.0
SETTLED_S = 1.5  # of rest, once a movement has been let go


def only_measured(prescription: Prescription) -> list[Movement]:
    """The opposing movements that selectivity needs to see once, and that do not drive the car."""
    opposing = [OPPOSITE[each] for each in prescription.commands] if prescription.selective else []
    return [each for each in opposing if each not in prescription.commands]


def warm_up_cues(prescription: Prescription, timing: Timing = USUAL) -> tuple[Cue, ...]:
    """Rest and every movement in turn, twice over if that is brisk. A slow arm gets its time to start and let go.

    Selectivity is measured against these holds, so it adds a rest after each.
    """
    turn = [Cue(Movement.REST, CALL_S)]
    for movement in sorted([*prescription.commands, *only_measured(prescription)], key=MOVEMENTS.index):
        turn.append(Cue(movement, CALL_S + timing.late_s))
        if prescription.selective or timing.release_s > USUAL_S:
            turn.append(Cue(Movement.REST, timing.release_s + SETTLED_S))
    return tuple(turn) * (2 if 2 * sum(cue.seconds for cue in turn) <= BRISK_S else 1)
