"""What a pack holds: a header, the patient's own rows, and then each session followed by its rows.

A row's tag names its table in the store and its fields the columns. Released packs must go on opening, so a class here
only ever gains a field at its end, with a default, and then VERSION goes up.
"""

from typing import Annotated

from msgspec import Meta, Struct

from clinic.records.profiles import Reason
from hmi.signal import Origin

VERSION = 2

Whole = Annotated[int, Meta(ge=-(2**53), le=2**53)]
Number = Annotated[float, Meta(ge=-1e12, le=1e12)]
Short = Annotated[str, Meta(max_length=1000)]
Text = Annotated[str, Meta(max_length=1_000_000)]


class PackHeader(Struct, frozen=True):
    identity: Short  # tells two people with one ID apart
    id: Short
    side: Short
    notes: Text
    prescription: Text
    from_clinic: bool
    packed: Number  # when the clinic last packed them, in seconds since 1970
    store_format: Whole  # which says what versions of JSON it may hold


class Row(Struct, array_like=True):
    @classmethod
    def table(cls) -> str:
        return str(cls.__struct_config__.tag)

    @classmethod
    def columns(cls) -> str:
        return ", ".join(cls.__struct_fields__)


class ElectrodesRow(Row, tag="electrodes"):
    map: Text


class AidsRow(Row, tag="aids"):
    changed: Number
    aids: Text


class GarageRow(Row, tag="garages"):
    origin: Origin
    changed: Number
    garage: Text


class GoalRow(Row, tag="goals"):
    goal: Text


class ScoreRow(Row, tag="clinical_scores"):
    scale: Short
    taken: Short
    grade: Short


class ScreeningRow(Row, tag="screenings"):
    origin: Origin
    taken: Short
    screening: Text


class ReachTestRow(Row, tag="reach_tests"):
    origin: Origin
    taken: Short
    result: Text


class CalibrationRow(Row, tag="calibrations"):
    fingerprint: Whole
    profile: bytes


class EarlierProfileRow(Row, tag="earlier_profiles"):
    origin: Origin
    kept: Short
    reason: Reason
    profile: bytes


class CurrentProfileRow(Row, tag="profiles"):
    origin: Origin
    profile: bytes


class SessionRow(Row, tag="sessions"):
    """With its rows of session_identities and remarks."""

    identity: Short
    at_home: bool
    id: Annotated[str, Meta(pattern=r"\A[0-9]{8}-[0-9]{6}(-[0-9]{1,6})?\Z")]
    started: Short
    origin: Short
    source: Text
    state: Short
    seconds: Number
    score: Whole
    collisions: Whole
    rating: Whole | None
    voided: bool
    pain: Whole | None
    note: Text


class SetupRow(Row, tag="setups"):
    setup: Text
    profile: bytes


class SummaryRow(Row, tag="summaries"):
    summary: Text


class LegRow(Row, tag="legs"):
    leg: Text


class BlockRow(Row, tag="blocks"):
    sample: Whole
    samples: Whole
    stale: Whole
    decisions: bytes
    labels: bytes | None
    hints: bytes | None
    angles: bytes | None
    emg: bytes


class StandingRow(Row, tag="standings"):
    sample: Whole
    seconds: Number
    score: Whole
    difficulty: Number


class EventRow(Row, tag="events"):
    sample: Whole
    event: Short


class AnswerRow(Row, tag="answers"):
    sample: Whole
    movement: Short
    held_s: Number
    released: Whole
    points: Whole
    coactivation: Number | None
    coactivation_limit: Number | None


class AdaptationRow(Row, tag="adaptations"):
    sample: Whole
    lesson: Whole
    change: Short
    samples_learned: Whole
    detail: Short


OfPatient = (
    ElectrodesRow
    | AidsRow
    | GarageRow
    | GoalRow
    | ScoreRow
    | ScreeningRow
    | ReachTestRow
    | CalibrationRow
    | EarlierProfileRow
    | CurrentProfileRow
)
OfSession = SetupRow | SummaryRow | LegRow | BlockRow | StandingRow | EventRow | AnswerRow | AdaptationRow
AnyRow = OfPatient | SessionRow | OfSession
