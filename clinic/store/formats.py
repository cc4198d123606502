"""The JSON inside the store's rows, and the way from each released version of it to the next.

A summary and a set-up each hold a prescription, so a change to that needs a migration in all three.
"""

from clinic.measures.summary import Summary
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.records.sessions import SessionSetup
from clinic.screening import Screening
from hmi.stored_json import Fields, JsonFormat


def _setup_to_version_2(setup: Fields) -> Fields:
    """It names its decoder."""
    return setup | {"decoder": 1}


def _screening_to_version_2(screening: Fields) -> Fields:
    """It counts channels from 0, and leaves out what can be worked out from them."""

    def from_zero(fields: Fields | None) -> Fields | None:
        return fields and fields | {"channel": fields["channel"] - 1}

    channels = [from_zero(each | {"detector": from_zero(each["detector"])}) for each in screening["channels"]]
    derived = ("pdsr", "sufficient", "suggested_movements", "detector")
    return {name: value for name, value in screening.items() if name not in derived} | {"channels": channels}


_RESTORE = "restore a backup to read it"

PRESCRIPTION = JsonFormat(Prescription, "The patient's prescription", _RESTORE)
SCREENING = JsonFormat(Screening, "A saved screening", _RESTORE, (_screening_to_version_2,))
REACH_RESULT = JsonFormat(ReachResult, "A saved reach test", _RESTORE)
SETUP = JsonFormat(SessionSetup, "A session's set-up", _RESTORE, (_setup_to_version_2,))
SUMMARY = JsonFormat(Summary, "A session's summary", _RESTORE)
