"""Writing a session as it is played, on a thread of its own.

    recorder = Recorder(store, "P017", Origin.DEVICE, "serial:COM3", info, profile, Adapt.ROAD, prescription, seed=1)
    worker = Worker(pipeline, stream.read, recorder.add)    # every chunk that the pipeline is fed, in order
    recorder.standing(seconds, score, difficulty)           # each frame
    recorder.event(Event.COLLISION)
    recorder.problem                                        # a sentence while the disk refuses: pause and show it
    session = recorder.finish()                             # after the worker has stopped

The adapted profile is the caller's to keep, with `Store.profiles.save`.
"""

import threading
from collections import deque
from contextlib import closing, suppress
from dataclasses import astuple, replace
from datetime import datetime
from importlib.metadata import version
from itertools import groupby

from clinic.records.answers import Answer
from clinic.records.journey import Leg
from clinic.records.prescription import Prescription
from clinic.records.sessions import Session, SessionEvent, SessionSetup, SessionState, Standing
from clinic.store import blocks
from clinic.store.database import Database
from clinic.store.formats import LEG
from clinic.store.store import Store
from hmi.decision import Output
from hmi.errors import InputError
from hmi.modes import Adapt
from hmi.profile import Profile
from hmi.signal import Chunk, Origin, SignalInfo, join
from hmi.stored_json import to_fields
from hmi.version import DECODER_VERSION

WRITE_EVERY_S = 0.25  # even when a busy disk is slow to write, a crash costs under a second
LONGEST_BLOCK_S = 5.0  # of signal; a headless run brings that much well within WRITE_EVERY_S
STANDING_EVERY_S = 1.0
MOST_UNSAVED_BYTES = 100_000_000  # held in memory while the disk refuses


class Recorder:
    """Writes one session to the store as it is played.

    No call but the first and `finish` touches the disk, so a slow disk delays neither a decision nor a frame.
    """

    def __init__(
        self,
        store: Store,
        patient_id: str | None,
        origin: Origin,
        source: str,
        info: SignalInfo,
        profile: Profile,
        adapt: Adapt,
        prescription: Prescription,
        *,
        seed: int,
        warm_up_s: float = 0.0,
        started: datetime | None = None,
    ) -> None:
        """`profile` is the one that the pipeline starts from, and `prescription` has its commands and threshold."""
        settings = profile.settings
        source = source.encode(errors="replace").decode()  # a file's name need not be valid text
        setup = SessionSetup(
            source=source,
            info=info,
            adapt=adapt,
            prescription=prescription,
            seed=seed,
            preset=settings.preset,
            settings=to_fields(settings),
            release=version("myodrive"),
            decoder=DECODER_VERSION,
            timing=profile.timing,
            rewarded=True,
            warm_up_s=warm_up_s,
        )
        stored = replace(profile, signal=None).to_bytes()
        store.claim()
        at_home = store.homes.home_mode or store.homes.is_away(patient_id)
        self._key, self.session_id = store.lifecycle.begin(
            store.patient_key(patient_id), origin, setup, stored, started or datetime.now(), at_home
        )
        self.problem: str | None = None
        self._store, self._info = store, info
        self._database = Database(store.folder)  # its own connection: the screens never wait on its writes
        self._fed: deque[tuple[Chunk, Output]] = deque()
        self._noted: deque[tuple[int, SessionEvent | Answer] | Standing] = deque()
        self._standing = self._noted_standing = Standing(0, 0.0, 0, 0.0)
        self._leg: Leg | None = None
        self._saved_leg: Leg | None = None
        self._samples = self._packed_samples = self._collisions = 0
        self._unsaved: list[tuple[str, tuple]] = []  # tables and their rows
        self._unsaved_bytes = 0
        self._gave_up = self._ending = False
        self._wake = threading.Event()
        self._thread = threading.Thread(target=self._run, name="recorder", daemon=True)
        self._thread.start()

    def add(self, chunk: Chunk, output: Output) -> None:
        """A chunk and what the pipeline made of it. Its arrays must not be written to afterwards."""
        if not self._gave_up:
            self._fed.append((chunk, output))
        self._samples += len(chunk)
        if self._samples - self._packed_samples >= LONGEST_BLOCK_S * self._info.rate_hz:
            self._wake.set()

    def event(self, event: SessionEvent) -> None:
        self._noted.append((self._samples, event))

    def answer(self, answer: Answer) -> None:
        self._noted.append((self._samples, answer))

    def leg(self, leg: Leg | None) -> None:
        """What the drive has added to the journey so far, so that a crash does not take it back."""
        self._leg = leg

    def standing(self, seconds: float, score: int, difficulty: float) -> None:
        """The time driven, the score and the difficulty (0 to 1) as they are now."""
        self._standing = Standing(self._samples, float(seconds), int(score), float(difficulty))
        if seconds - self._noted_standing.seconds >= STANDING_EVERY_S:
            self._note_standing()

    def finish(self, state: SessionState = SessionState.FINISHED) -> Session:
        """Write the rest and the summary. If the disk still refuses, that is an `InputError`; what it took is kept."""
        if not self._ending:
            self._note_standing()
            self._ending = True
            self._wake.set()
            self._thread.join()
            if self.problem:
                with suppress(InputError):
                    self._store.lifecycle.conclude(self.session_id, SessionState.INTERRUPTED)
                raise InputError(self.problem)
            self._store.lifecycle.conclude(self.session_id, state)
        return self._store.session(self.session_id)

    def _note_standing(self) -> None:
        if self._standing is not self._noted_standing:
            self._noted_standing = self._standing
            self._noted.append(self._standing)

    def _run(self) -> None:
        with closing(self._database):
            try:
                while not self._ending and self._unsaved_bytes < MOST_UNSAVED_BYTES:
                    self._wake.wait(WRITE_EVERY_S)
                    self._wake.clear()
                    self._save()
                self._save()
                if not self._ending:
                    self.problem = (
                        "The disk refused this session for too long; end it, free some space and start again."
                    )
            except Exception as error:
                self.problem = f"The session is no longer being saved ({error!r}); end it and start another."
                raise
            finally:
                self._gave_up = True

    def _save(self) -> None:
        """Write all that is waiting. What the disk refuses stays waiting, so freeing some space loses nothing."""
        standing, leg = self._standing, self._leg
        self._pack()
        if not self._unsaved and leg is self._saved_leg:
            return
        try:
            with self._database.transaction() as connection:
                for table, row in self._unsaved:
                    connection.execute(f"INSERT INTO {table} VALUES (?{', ?' * len(row)})", (self._key, *row))
                if leg and leg is not self._saved_leg:
                    connection.execute("REPLACE INTO legs VALUES (?, ?)", (self._key, LEG.encode(leg)))
                connection.execute(
                    "UPDATE sessions SET seconds = ?, score = ?, collisions = ? WHERE key = ?",
                    (standing.seconds, standing.score, self._collisions, self._key),
                )
        except InputError as refusal:
            self.problem = str(refusal)
        else:
            self.problem, self._unsaved, self._unsaved_bytes, self._saved_leg = None, [], 0, leg

    def _pack(self) -> None:
        for note in [self._noted.popleft() for _ in range(len(self._noted))]:
            if isinstance(note, Standing):
                self._unsaved.append(("standings", astuple(note)))
            elif isinstance(note[1], Answer):
                self._unsaved.append(("answers", (note[0], *astuple(note[1]))))
            else:
                self._unsaved.append(("events", note))
                self._collisions += note[1] is SessionEvent.COLLISION
        fed = [self._fed.popleft() for _ in range(len(self._fed))]
        self._unsaved += [("adaptations", astuple(each)) for _, output in fed for each in output.adaptations]
        for _, alike in groupby((pair for pair in fed if len(pair[0])), lambda pair: _form(pair[0])):
            self._pack_block(list(alike))

    def _pack_block(self, fed: list[tuple[Chunk, Output]]) -> None:
        samples = join([chunk for chunk, _ in fed])
        table = blocks.to_table([each for _, output in fed for each in output.decisions], self._info.channels)
        columns = (
            (table, table.dtype),
            (samples.labels, blocks.CODE),
            (samples.hints, blocks.CODE),
            (samples.angles_deg, blocks.SAMPLE),
            (samples.emg, blocks.SAMPLE),
        )
        packed = [None if values is None else blocks.pack(values, dtype) for values, dtype in columns]
        self._unsaved.append(("blocks", (self._packed_samples, len(samples), bool(fed[0][0].stale), *packed)))
        self._unsaved_bytes += sum(len(each) for each in packed if each)
        self._packed_samples += len(samples)


def _form(chunk: Chunk) -> tuple[bool, ...]:
    """Chunks share a block only if joining them would lose nothing."""
    return chunk.stale, chunk.angles_deg is None, chunk.labels is None, chunk.hints is None
