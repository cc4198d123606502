"""The JSON inside the store's rows, and the way from each released version of it to the next.

A summary and a set-up each hold a prescription, so a change to that needs a migration in all three.
"""

from clinic.measures.summary import Summary
from clinic.records.aids import Aids
from clinic.records.electrodes import ElectrodeMap
from clinic.records.journey import Garage, Leg
from clinic.records.prescription import Prescription
from clinic.records.reach import ReachResult
from clinic.records.sessions import SessionSetup
from clinic.screening import Screening
from hmi.stored_json import Fields, JsonFormat

_A_SECOND = {"start_s": 1.0, "release_s": 1.0}


def _setup_to_version_2(setup: Fields) -> Fields:
    """It names its decoder."""
    return setup | {"decoder": 1}


def _prescription_to_version_2(prescription: Fields) -> Fields:
    """It can train selectivity."""
    return prescription | {"selective": False}


def _setup_to_version_3(setup: Fields) -> Fields:
    """It says how long the road waited, and whether it kept answers."""
    prescription = _prescription_to_version_2(setup["prescription"])
    return setup | {"prescription": prescription, "timing": _A_SECOND, "rewarded": False, "warm_up_s": 0.0}


def _summary_to_version_2(summary: Fields) -> Fields:
    """It has the measures of the arm, and what was earned. The store fills in what the signal can show."""
    unknown = dict.fromkeys(("arm", "earned", "stars", "limit", "info", "calibration"))
    return (
        summary
        | unknown
        | {
            "prescription": _prescription_to_version_2(summary["prescription"]),
            "work": [work | {"asked": 0, "held": 0} for work in summary["work"]],
            "timing": _A_SECOND,
            "unreleased": 0,
            "warm_up_s": 0.0,
        }
    )


def _with_channels_off(fields: Fields) -> Fields:
    """Its signal can say which of the device's channels were switched off."""
    return fields | {"info": fields["info"] and fields["info"] | {"off": None}}


def _prescription_to_version_3(prescription: Fields) -> Fields:
    """It has a mix, and the patient's next drive begins the journey."""
    return prescription | {"mix": "balanced"}


def _on_the_plain_road(fields: Fields) -> Fields:
    """Its prescription has a mix, and there was only one road then."""
    return fields | {"prescription": fields["prescription"] | {"mix": "plain"}}


def _screening_to_version_2(screening: Fields) -> Fields:
    """It counts channels from 0, and leaves out what can be worked out from them."""

    def from_zero(fields: Fields | None) -> Fields | None:
        return fields and fields | {"channel": fields["channel"] - 1}

    channels = [from_zero(each | {"detector": from_zero(each["detector"])}) for each in screening["channels"]]
    derived = ("pdsr", "sufficient", "suggested_movements", "detector")
    return {name: value for name, value in screening.items() if name not in derived} | {"channels": channels}


_RESTORE = "restore a backup to read it"

PRESCRIPTION = JsonFormat(
    Prescription, "The patient's prescription", _RESTORE, (_prescription_to_version_2, _prescription_to_version_3)
)
SCREENING = JsonFormat(Screening, "A saved screening", _RESTORE, (_screening_to_version_2,))
REACH_RESULT = JsonFormat(ReachResult, "A saved reach test", _RESTORE)
SETUP = JsonFormat(
    SessionSetup,
    "A session's set-up",
    _RESTORE,
    (_setup_to_version_2, _setup_to_version_3, _with_channels_off, _on_the_plain_road),
)
ELECTRODES = JsonFormat(ElectrodeMap, "The picture of the electrodes", "place them again")
SUMMARY = JsonFormat(
    Summary, "A session's summary", _RESTORE, (_summary_to_version_2, _with_channels_off, _on_the_plain_road)
)
LEG = JsonFormat(Leg, "A leg of the journey", _RESTORE)
GARAGE = JsonFormat(Garage, "The garage", "choose a car again")
AIDS = JsonFormat(Aids, "A patient's choice of settings", "choose them again")
