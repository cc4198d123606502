"""Sessions written from a script, so that every figure about them is known beforehand."""

import io
import zipfile
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import numpy as np

from clinic.records.answers import Answer
from clinic.records.prescription import Prescription
from clinic.store.recorder import Recorder
from hmi.arm.timing import USUAL
from hmi.decision import Decision, Fault, Output
from hmi.modes import Adapt
from hmi.movements import DEFAULT_COMMANDS, Command, Movement
from hmi.settings import Settings
from hmi.signal import Chunk, Origin, SignalInfo

INFO = SignalInfo(200.0, 2)
HOP = 10  # samples
FIRST_DAY = datetime(2026, 3, 2, 14, 15, tzinfo=UTC)
HOSTILE = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "Robert'); DROP TABLE patients;--",
    "../../outside",
    "=1+2",
    "患者 مريض Пациент",
    "{{ 7*7 }} $x^$ [bold] %s",
    "CON",
]


def archive(content):
    with zipfile.ZipFile(stored := io.BytesIO(), "w") as opened:
        opened.writestr(zipfile.ZipInfo("header.npy"), content)
    return stored.getvalue()


@dataclass(frozen=True)
class Sealed:
    """All that the store asks of a profile, without the cost of calibrating one."""

    content: bytes = b"a profile"
    signal: None = None
    fingerprint = 0
    settings = Settings()
    timing = USUAL

    def to_bytes(self):
        return archive(self.content)


def decision(sample, movement=Movement.REST, **fields):
    plain = Decision(
        *(sample, (sample - 1) / INFO.rate_hz, movement, DEFAULT_COMMANDS.get(movement, Command.STOP)),
        *(1.0, float(movement is not Movement.REST), 0.9, (0.1, 0.2, 0.3, 0.4, 0.0), None),
        *((1.0, 0.5), (Fault.NONE, Fault.NONE), (), None, False),
    )
    return replace(plain, **fields)


class Script:
    def __init__(self, store, patient=None, origin=Origin.DEVICE, day=0, source="serial:COM3", **prescribed):
        self.recorder = Recorder(
            *(store, patient and store.ensure_patient(patient).id, origin, source, INFO, Sealed(), Adapt.ROAD),
            Prescription(**{"duration_s": 60} | prescribed),
            seed=1,
            started=FIRST_DAY + timedelta(days=day),
        )
        self.id = self.recorder.session_id
        self.samples = 0
        self._random = np.random.default_rng(abs(round(day)))

    def hold(self, decided, seconds, *, cue=None, hint=None, adaptations=(), **fields):
        """The decoder says `decided` for so long, while the cue or the road says what it likes."""
        count = round(seconds * INFO.rate_hz)
        labels, hints = (None if meant is None else np.full(count, meant.code, np.int8) for meant in (cue, hint))
        chunk = Chunk(self._random.integers(-500, 500, (count, 2)).astype(float), None, labels, hints)
        ends = range(self.samples + HOP, self.samples + count + 1, HOP)
        self.recorder.add(chunk, Output([decision(end, decided, **fields) for end in ends], list(adaptations)))
        self.samples += count
        return self

    def answer(self, movement, held_s=2.0, released=True, points=10):
        self.recorder.answer(Answer(movement, held_s, released, points))
        return self

    def finish(self, score=0, difficulty=0.5):
        self.recorder.standing(self.samples / INFO.rate_hz, score, difficulty)
        return self.recorder.finish()


def drive(store, patient=None, origin=Origin.DEVICE, day=0, *, holds=5, score=100, **options):
    """Forty seconds, with so many holds of flexion in them."""
    script = Script(store, patient, origin, day, **options)
    for _ in range(holds):
        script.hold(Movement.FLEXION, 2, cue=Movement.FLEXION).hold(Movement.REST, 2, cue=Movement.REST)
        script.answer(Movement.FLEXION)
    return script.hold(Movement.REST, 40 - 4 * holds, cue=Movement.REST).finish(score)
