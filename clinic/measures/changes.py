"""Where the conditions changed between one session and the next."""

from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from clinic.measures.days import History
from clinic.measures.progress import same_device
from clinic.measures.summary import Summary
from clinic.records.sessions import Session


class Condition(StrEnum):
    CALIBRATION = "recalibrated"
    PRESCRIPTION = "new prescription"
    DEVICE = "another device"


@dataclass(frozen=True)
class Changed:
    session: Session  # the first under the new condition
    condition: Condition


def changes(history: History) -> list[Changed]:
    """`history` is oldest first."""
    return [
        Changed(session, condition)
        for (_, before), (session, summary) in pairwise(history)
        for condition in _between(before, summary)
    ]


def _between(before: Summary, after: Summary) -> list[Condition]:
    """The length of a drive is left aside: it changes no figure's meaning, and a recalibration shortens it."""
    settings = [
        (each.exercise, each.effort_band, each.difficulty_limits) for each in (before.prescription, after.prescription)
    ]
    differs = {
        Condition.CALIBRATION: before.calibration != after.calibration,
        Condition.PRESCRIPTION: settings[0] != settings[1],
        Condition.DEVICE: None not in (before.info, after.info) and not same_device(before, after),
    }
    return [condition for condition, changed in differs.items() if changed]
