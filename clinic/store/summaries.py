"""The stored summaries. Each can be worked out again from its session, so one that is old or damaged is."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from clinic.disk.troubles import DiskError
from clinic.measures.summary import Summary
from clinic.records.sessions import SessionState
from clinic.store import mirrors
from clinic.store.damage import Damage, DamagedItem, reading
from clinic.store.database import Database
from clinic.store.formats import SUMMARY
from clinic.store.log import Log
from clinic.store.rows import believable, session_named
from clinic.store.summarise import summarise
from hmi.errors import DamageError

MENDED = "its figures are worked out again from the signal, but check the disk and make a backup"


class Summaries:
    """Reached as `Store.summaries`. `which` gives a session's key, and `log` all that was recorded of it."""

    def __init__(
        self, database: Database, which: Callable[[str], int], log: Callable[[str], Log], damage: Damage
    ) -> None:
        self._database, self._which, self._log, self._damage = database, which, log, damage

    def of(self, session_id: str) -> Summary:
        stored = self.stored(session_id)
        if stored and stored.arm is not None:
            return stored
        try:
            summary = self.from_signal(session_id)
        except DamagedItem as damaged:
            if stored is None:
                raise
            self._damage.note(damaged)
            return stored  # release 1's figures are better than none
        with suppress(DiskError, DamageError):  # a read-only disk saves nothing
            self._keep(self._which(session_id), summary)
        return summary

    def stored(self, session_id: str) -> Summary | None:
        """With no signal read."""
        key = self._which(session_id)
        try:
            with reading(f"the summary of {session_named(session_id)}", MENDED):
                for (text,) in self._database.rows("SELECT summary FROM summaries WHERE session = ?", key):
                    summary = believable(SUMMARY.decode(text))
                    if not summary.work or mirrors.is_altered(self._database, "summaries", key):
                        raise ValueError("the disk has changed it")
                    return summary
        except DamagedItem as damaged:
            self._damage.note(damaged)
        return None

    def mend(self) -> None:
        for session_id, key in self._database.rows("SELECT id, key FROM sessions JOIN summaries ON session = key"):
            if self.stored(session_id) is None:
                with suppress(DamagedItem):
                    self._keep(key, self.from_signal(session_id))

    def from_signal(self, session_id: str) -> Summary:
        with reading(f"the signal of {session_named(session_id)}"), np.errstate(all="ignore"):
            return believable(summarise(self._log(session_id)))

    def _keep(self, key: int, summary: Summary) -> None:
        with self._database.transaction() as connection:
            if mirrors.is_altered(self._database, "summaries", key):
                # Making the mirror again hides every other change too, so all the changed ones go first.
                keys = [each for (each,) in self._database.rows("SELECT session FROM summaries NOT INDEXED")]
                altered = [(each,) for each in keys if mirrors.is_altered(self._database, "summaries", each)]
                connection.execute("REINDEX summaries")
                connection.executemany("DELETE FROM summaries WHERE session = ?", altered)
            connection.execute(
                "REPLACE INTO summaries SELECT key, ? FROM sessions WHERE key = ? AND state != ?",
                (SUMMARY.encode(summary), key, SessionState.RUNNING),
            )
