"""Merging one patient's profiles from two computers. Every one is kept; the only question is which is in use."""

import sqlite3
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import sha256

from clinic.packs.rows import CurrentProfileRow, EarlierProfileRow
from clinic.records.profiles import Reason
from clinic.store.database import stamp
from clinic.store.profiles import KEEP
from clinic.store.rows import moment
from hmi.errors import InputError
from hmi.profile import Profile
from hmi.signal import Origin


@dataclass
class _Past:
    """What one computer has had in use on one kind of source."""

    digests: set[bytes] = field(default_factory=set)
    calibrations: set[int | None] = field(default_factory=set)
    changed_s: float = 0.0  # when a drive, a calibration or going back last replaced the one in use

    def add(self, stored: bytes, kept: str | None = None, reason: str | None = None) -> None:
        self.digests.add(_digest(stored))
        self.calibrations.add(_calibration(stored))
        if kept and reason not in (Reason.PACK, Reason.PRESET):
            with suppress(ValueError, TypeError):
                self.changed_s = max(self.changed_s, moment(kept).timestamp())


class ProfileMerger:
    """It takes a pack's earlier profiles, and then those in use."""

    def __init__(self, connection: sqlite3.Connection, patient: int, *, from_clinic: bool) -> None:
        self._connection, self._patient, self._from_clinic = connection, patient, from_clinic
        self._here, self._there = ({origin: _Past() for origin in Origin} for _ in range(2))
        self._kept: set[tuple[str, bytes]] = set()
        query = "SELECT profile, kept, reason FROM earlier_profiles WHERE patient = ? AND origin = ?"
        for origin, past in self._here.items():
            for stored, kept, reason in connection.execute(query, (patient, origin)):
                past.add(stored, kept, reason)
                self._kept.add((origin, _digest(stored)))

    def add_earlier(self, row: EarlierProfileRow) -> None:
        self._there[row.origin].add(row.profile, row.kept, row.reason)
        self._keep(row.origin, row.profile, row.kept, row.reason)

    def offer(self, row: CurrentProfileRow) -> bool:
        """Whether it is taken into use."""
        query = "SELECT profile FROM profiles WHERE patient = ? AND origin = ?"
        mine = next((stored for (stored,) in self._connection.execute(query, (self._patient, row.origin))), None)
        if mine == row.profile:
            return False
        if mine is not None and not self._is_better(row.origin, mine, row.profile):
            self._keep(row.origin, row.profile, stamp(), Reason.PACK)
            return False
        if mine is not None:
            self._keep(row.origin, mine, stamp(), Reason.PACK)
        self._connection.execute("REPLACE INTO profiles VALUES (?, ?, ?)", (self._patient, row.origin, row.profile))
        return True

    def _is_better(self, origin: Origin, mine: bytes, theirs: bytes) -> bool:
        here, there = self._here[origin], self._there[origin]
        my_calibration, their_calibration = _calibration(mine), _calibration(theirs)
        if None in (my_calibration, their_calibration):  # damaged
            return their_calibration is not None
        left_behind_there, left_behind_here = _digest(mine) in there.digests, _digest(theirs) in here.digests
        if left_behind_there != left_behind_here:
            return left_behind_there
        if my_calibration != their_calibration:  # a new prescription may need the clinic's new calibration
            if self._from_clinic and their_calibration not in here.calibrations:
                return True
            if not self._from_clinic and my_calibration not in there.calibrations:
                return False
        return there.changed_s > here.changed_s

    def _keep(self, origin: Origin, stored: bytes, kept: str, reason: Reason) -> None:
        if (origin, _digest(stored)) not in self._kept:
            self._kept.add((origin, _digest(stored)))
            self._connection.execute(KEEP, (self._patient, origin, kept, reason, stored))


def _digest(stored: object) -> bytes:
    return sha256(stored if isinstance(stored, bytes) else b"").digest()


def _calibration(stored: bytes) -> int | None:
    with suppress(InputError):
        return Profile.from_bytes(stored).fingerprint
    return None
