"""The repetitions of a release-1 session, whose road kept no answers, worked out from its calls and decisions."""

import numpy as np

from clinic.measures.spells import spells
from clinic.records.answers import LONGEST_LAPSE_S, RELAXED_S, SHORTEST_HOLD_S, Answer
from clinic.store.log import SessionCourse
from hmi.arm.timing import LONGEST_RELEASE_S
from hmi.movements import MOVEMENTS, UNLABELLED, Movement
from hmi.signal import runs


def recount(course: SessionCourse) -> list[Answer]:
    """That road asked for no letting go, so going on to any other movement counts as a release."""
    asked, decided = np.where(course.driving, course.asked, UNLABELLED), course.decisions["movement"]
    answers = []
    for call in runs(asked) if course.hop_s else ():
        if asked[call.start] > Movement.REST.code:
            code = asked[call.start]
            held_s = _longest_s(decided[call] == code, course.hop_s, LONGEST_LAPSE_S)
            after = decided[call.stop :][: round(LONGEST_RELEASE_S / course.hop_s)]
            released = _longest_s(after != code, course.hop_s, 0.0) >= RELAXED_S
            answers.append(Answer(MOVEMENTS[code], held_s if held_s >= SHORTEST_HOLD_S else 0.0, released))
    return answers


def _longest_s(active: np.ndarray, hop_s: float, lapse_s: float) -> float:
    return round(float(np.diff(spells(active, hop_s, lapse_s)).max(initial=0)) * hop_s, 3)
