"""Reading one stored session back."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from clinic.measures import metrics
from clinic.records.answers import Answer
from clinic.records.sessions import SessionEvent, Standing
from clinic.store import blocks, mirrors
from clinic.store.database import Database
from clinic.store.formats import SETUP
from clinic.store.rows import believable
from hmi.arm.power import PowerTrack
from hmi.decision import Adaptation, Change, Decision
from hmi.errors import InputError
from hmi.movements import UNLABELLED, Movement
from hmi.profile import Profile
from hmi.signal import Chunk, Codes, Recording, join

BLOCKS_AT_ONCE = 64
CHANNEL_LIMIT, RATES_HZ = 256, (10, 100_000)  # far beyond any session that was really driven
_COURSE_COLUMNS = ["sample", "time_s", "movement", "level", "halt", "faults", "excluded", "fatigue", "tired"]


@dataclass(frozen=True, eq=False)
class SessionCourse:
    """How a session went, one row a decision: enough for a summary or a plot, and small even after hours."""

    decisions: NDArray  # the _COURSE_COLUMNS of `blocks.decision_type`
    hop_s: float  # the time that each decision stands for
    driving: NDArray[np.bool_]  # neither paused nor resting
    asked: Codes  # the road's call, or else a played-back file's cue
    marks: metrics.Marks | None


class Log:
    """Reads one stored session back, as it stood when this was made, even if it is still being played.

    Any of it may turn out to be damaged, so it is used inside `damage.reading` or `Damage.skipping`.
    """

    def __init__(self, database: Database, key: int) -> None:
        self._database, self._key = database, key
        if any(mirrors.is_altered(database, table, key) for table in mirrors.LOGS):
            raise ValueError("the disk has changed a row")
        [(setup, profile)] = database.rows("SELECT setup, profile FROM setups WHERE session = ?", key)
        self.setup = SETUP.decode(setup)
        self.starting_profile: bytes = profile  # `Profile.to_bytes`
        last = "SELECT rowid, sample + samples FROM blocks WHERE session = ? ORDER BY rowid DESC LIMIT 1"
        self._last_block, self.samples = (database.rows(last, key) or [(0, 0)])[0]
        self.events = self._rows("sample, event", "events", tuple[int, SessionEvent])
        self.standings = [
            Standing(*row)
            for row in self._rows("sample, seconds, score, difficulty", "standings", tuple[int, float, int, float])
        ]
        self.answers = [
            (sample, Answer(movement, held_s, bool(released), *figures))
            for sample, movement, held_s, released, *figures in self._rows(
                "sample, movement, held_s, released, points, coactivation, coactivation_limit",
                "answers",
                tuple[int, Movement, float, int, int, float | None, float | None],
            )
        ]
        self.adaptations = [
            Adaptation(*row)
            for row in self._rows(
                "sample, lesson, change, samples_learned, detail", "adaptations", tuple[int, int, Change, int, str]
            )
        ]
        info = self.setup.info
        believable((self.samples, self.events, self.standings, self.answers, self.adaptations, self.setup.timing))
        if not (1 <= info.channels <= CHANNEL_LIMIT and RATES_HZ[0] <= info.rate_hz <= RATES_HZ[1]):
            raise ValueError(info)

    def profile(self) -> Profile | None:
        """That it began with; None if that cannot be read, which need not stop a summary or a report."""
        with suppress(InputError):
            return Profile.from_bytes(self.starting_profile)
        return None

    def chunks(self) -> Iterator[Chunk]:
        """The samples exactly as the decoder got them, a block at a time."""
        for stale, emg, angles, labels, hints in self._blocks("stale, emg, angles, labels, hints"):
            emg = blocks.unpack(emg, blocks.SAMPLE, self.setup.info.channels)
            yield _chunk(emg, angles, labels, hints, bool(stale))

    def recording(self) -> Recording:
        chunks = list(self.chunks()) or [Chunk(np.empty((0, self.setup.info.channels)))]
        return Recording(self.setup.info, join(chunks), "the stored session")

    def decisions(self) -> Iterator[Decision]:
        for (packed,) in self._blocks("decisions"):
            yield from blocks.from_table(self._table(packed))

    def packed(self) -> Iterator[bytes]:
        """Every column of every block, as it is stored."""
        for columns in self._blocks("decisions, labels, hints, angles, emg"):
            yield from (column for column in columns if column is not None)

    def course(self) -> SessionCourse:
        whole = blocks.decision_type(self.setup.info.channels)
        narrow = np.dtype([(name, whole[name]) for name in _COURSE_COLUMNS])
        rows = bytearray()  # grows in place; joining hours of small tables would need room for them twice
        joined, beside = [Chunk(np.empty((0, 0)))], []
        for first, samples, packed, *columns in self._blocks("sample, samples, decisions, angles, labels, hints"):
            table = self._table(packed)
            if not 0 < samples <= blocks.MOST_BYTES // blocks.SAMPLE.itemsize:
                raise ValueError(samples)
            rows += table[_COURSE_COLUMNS].astype(narrow).tobytes()
            newest = np.clip(table["sample"] - 1 - first, 0, samples - 1)
            beside.append(metrics.rows(_chunk(np.empty((samples, 0)), *columns), newest))
            if len(beside) > BLOCKS_AT_ONCE:
                joined.append(join(beside))
                beside.clear()
        decisions = np.frombuffer(rows, narrow)
        driving = np.ones(len(decisions), bool)
        for start, stop, _ in self.breaks():
            driving[slice(*np.searchsorted(decisions["sample"], (start, stop), "right"))] = False
        references = join(joined + beside)
        marks = metrics.mark(
            decisions["time_s"],
            decisions["movement"],
            references,
            movements=self.setup.prescription.movements,
            angle_threshold_deg=self.setup.prescription.angle_threshold_deg,
            counted=driving,
            timing=self.setup.timing,
        )
        hop_s = float(np.median(np.diff(decisions["time_s"]))) if len(decisions) > 1 else 0.0
        return SessionCourse(decisions, hop_s, driving, _asked(references), marks)

    def power(self) -> PowerTrack:
        """The signal with what was asked of the arm, small enough for hours."""
        called = any(_has_cues(blocks.unpack(hints, blocks.CODE)) for (hints,) in self._blocks("hints") if hints)
        track = PowerTrack(self.setup.info)
        for chunk in self.chunks():
            track.add(chunk.emg, chunk.hints if called else chunk.labels)
        return track

    def breaks(self) -> list[tuple[int, int, SessionEvent]]:
        """The first and last sample of each pause and rest."""
        turns = [
            (sample, event)
            for sample, event in self.events
            if event in (SessionEvent.PAUSE, SessionEvent.REST, SessionEvent.RESUME)
        ]
        ends = [sample for sample, _ in turns[1:]] + [self.samples]
        return [
            (start, end, event)
            for (start, event), end in zip(turns, ends, strict=False)
            if event != SessionEvent.RESUME
        ]

    def _table(self, packed: bytes) -> NDArray:
        return blocks.unpack(packed, blocks.decision_type(self.setup.info.channels))

    def _rows(self, columns: str, table: str, kind: Any) -> list[Any]:
        rows = self._database.rows(f"SELECT {columns} FROM {table} WHERE session = ? ORDER BY rowid", self._key)
        return msgspec.convert(rows, list[kind])

    def _blocks(self, columns: str) -> Iterator[list[Any]]:
        query = f"SELECT rowid, {columns} FROM blocks WHERE session = ? AND rowid > ? AND rowid <= ? ORDER BY 1 LIMIT ?"
        after = 0
        while rows := self._database.rows(query, self._key, after, self._last_block, BLOCKS_AT_ONCE):
            after = rows[-1][0]
            yield from (row[1:] for row in rows)


def _has_cues(codes: Codes) -> bool:
    return bool((codes != UNLABELLED).any())


def _asked(references: Chunk) -> Codes:
    if references.hints is not None and _has_cues(references.hints):
        return references.hints
    return np.full(len(references), UNLABELLED, np.int8) if references.labels is None else references.labels


def _chunk(emg: NDArray, angles: bytes | None, labels: bytes | None, hints: bytes | None, stale: bool = False) -> Chunk:
    angles_deg = None if angles is None else blocks.unpack(angles, blocks.SAMPLE, 2)
    codes = [None if packed is None else blocks.unpack(packed, blocks.CODE) for packed in (labels, hints)]
    if any(column is not None and len(column) != len(emg) for column in (angles_deg, *codes)):
        raise ValueError("a block's columns differ in length")
    return Chunk(emg, angles_deg, codes[0], codes[1], stale)
