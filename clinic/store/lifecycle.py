"""A session's start and end in the store, and its recovery when the game that was playing it has died."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from uuid import uuid4

from clinic.records.sessions import SessionSetup, SessionState
from clinic.store.damage import Damage
from clinic.store.database import Database, stamp
from clinic.store.formats import SETUP, SUMMARY
from clinic.store.summaries import Summaries
from hmi.errors import InputError
from hmi.signal import Origin

DATE_AND_TIME = len("20260302-141500")


class Lifecycle:
    """Reached as `Store.lifecycle`. `which` gives a session's key."""

    def __init__(self, database: Database, which: Callable[[str], int], summaries: Summaries, damage: Damage) -> None:
        self._database, self._which, self._summaries, self._damage = database, which, summaries, damage
        self.abandoned: set[str] = set()  # on a disk that cannot be written, they still show as interrupted

    def begin(
        self, patient: int | None, origin: Origin, setup: SessionSetup, profile: bytes, started: datetime, at_home: bool
    ) -> tuple[int, str]:
        """Its key and its ID."""
        with self._database.transaction() as connection:
            session_id = self.free_id(f"{started:%Y%m%d-%H%M%S}")
            connection.execute(
                "INSERT INTO sessions (id, patient, started, origin, source, state) VALUES (?, ?, ?, ?, ?, ?)",
                (session_id, patient, stamp(started), origin, setup.source, SessionState.RUNNING),
            )
            key = self._which(session_id)
            connection.execute("INSERT INTO setups VALUES (?, ?, ?)", (key, SETUP.encode(setup), profile))
            connection.execute("INSERT INTO session_identities VALUES (?, ?, ?)", (key, uuid4().hex, at_home))
        return key, session_id

    def free_id(self, wanted: str) -> str:
        """That ID, or else its date and time with the first number that is free."""
        session_id, twins = wanted, 0
        while self._database.rows("SELECT 1 FROM sessions WHERE id = ?", session_id):
            twins += 1
            session_id = wanted[:DATE_AND_TIME] + (f"-{twins}" if twins > 1 else "")
        return session_id

    def conclude(self, session_id: str, state: SessionState) -> None:
        """End a running session, with a summary of all that reached the disk."""
        key, summary = self._which(session_id), None
        with self._damage.skipping(f"session {session_id}"):
            summary = SUMMARY.encode(self._summaries.from_signal(session_id))
        with self._database.transaction() as connection:
            connection.execute(
                "UPDATE sessions SET state = ? WHERE key = ? AND state = ?", (state, key, SessionState.RUNNING)
            )
            if summary:
                connection.execute("INSERT OR IGNORE INTO summaries VALUES (?, ?)", (key, summary))

    def running(self) -> list[str]:
        running = self._database.rows("SELECT id FROM sessions WHERE state = ?", SessionState.RUNNING)
        return [str(found) for (found,) in running]

    def recover(self, session_ids: list[str]) -> None:
        self.abandoned.update(session_ids)
        for session_id in session_ids:
            with suppress(InputError):
                self.conclude(session_id, SessionState.INTERRUPTED)
