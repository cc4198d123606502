"""Each patient's profile, every earlier one, and the signals that they were calibrated on."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from clinic.records.profiles import EarlierProfile, Reason
from clinic.store.damage import Damage
from clinic.store.database import Database, stamp
from clinic.store.rows import moment
from hmi.errors import InputError
from hmi.profile import Profile
from hmi.signal import Origin

KEEP = """INSERT INTO earlier_profiles
    SELECT ?1, coalesce(max(number), 0) + 1, ?2, ?3, ?4, ?5 FROM earlier_profiles WHERE patient = ?1"""


class Profiles:
    """Reached as `Store.profiles`. Nothing here deletes one. `who` gives a patient's key.

    A profile comes back without its signal, which is large and seldom wanted, and `whole` puts that back.
    """

    def __init__(self, database: Database, who: Callable[[str], int | None], damage: Damage) -> None:
        self._database, self._who, self._damage = database, who, damage

    def current(self, patient_id: str, origin: Origin) -> Profile | None:
        """The calibration and all that has been learned since, on this kind of source."""
        stored = self._stored(self._who(patient_id), origin)
        return None if stored is None else Profile.from_bytes(stored)

    def origins(self, patient_id: str) -> list[str]:
        """The kinds of source that they have been calibrated on."""
        found = self._database.rows("SELECT origin FROM profiles WHERE patient = ?", self._who(patient_id))
        return [origin for (origin,) in found]

    def whole(self, patient_id: str, profile: Profile) -> Profile:
        query = "SELECT profile FROM calibrations WHERE patient = ? AND fingerprint = ?"
        key = self._who(patient_id)
        with self._damage.skipping(f"the kept signal of a calibration of {patient_id}"):
            for (stored,) in self._database.rows(query, key, profile.fingerprint):
                return replace(profile, signal=Profile.from_bytes(stored).signal)
        return profile

    def save(self, patient_id: str, origin: Origin, profile: Profile) -> None:
        """Make it the one in use."""
        before = _opened(self._stored(key := self._who(patient_id), origin))
        grown = before is not None and before.fingerprint == profile.fingerprint and profile.signal is None
        self._replace(key, origin, self._split(key, profile), Reason.DRIVE if grown else Reason.CALIBRATION)

    def set_aside(self, patient_id: str, origin: Origin, profile: Profile) -> None:
        """Keep one of another preset, and leave the one in use as it is."""
        key = self._who(patient_id)
        stored = self._split(key, profile)
        if not self._database.rows("SELECT 1 FROM earlier_profiles WHERE patient = ? AND profile = ?", key, stored):
            self._database.write(KEEP, key, origin, stamp(), Reason.PRESET, stored)

    def earlier(self, patient_id: str, origin: Origin | None = None) -> list[EarlierProfile]:
        """Newest first."""
        query = """SELECT number, origin, kept, reason FROM earlier_profiles
            WHERE patient = ? AND origin = coalesce(?, origin) ORDER BY number DESC"""
        found = []
        for number, made_on, kept, reason in self._database.rows(query, self._who(patient_id), origin):
            with self._damage.skipping(f"an earlier calibration of {patient_id}"):
                found.append(EarlierProfile(int(number), Origin(made_on), moment(kept), Reason(reason)))
        return found

    def once_in_use(self, patient_id: str, origin: Origin) -> list[EarlierProfile]:
        return [each for each in self.earlier(patient_id, origin) if each.reason is not Reason.PRESET]

    def open(self, patient_id: str, number: int) -> Profile | None:
        """An earlier one; None if it is damaged."""
        return _opened(self._earlier(patient_id, number)[1])

    def go_back(self, patient_id: str, number: int) -> None:
        """Put an earlier one in use. The present one is kept in its turn, so this can be undone."""
        origin, stored = self._earlier(patient_id, number)
        if _opened(stored) is None:
            raise InputError(f"Calibration {number} is damaged; choose another, or calibrate again.")
        self._replace(self._who(patient_id), origin, stored, Reason.GOING_BACK)

    def _stored(self, key: int | None, origin: Origin) -> bytes | None:
        rows = self._database.rows("SELECT profile FROM profiles WHERE patient = ? AND origin = ?", key, origin)
        return rows[0][0] if rows else None

    def _earlier(self, patient_id: str, number: int) -> tuple[Origin, bytes]:
        query = "SELECT origin, profile FROM earlier_profiles WHERE patient = ? AND number = ?"
        if 0 < number < 2**63 and (rows := self._database.rows(query, self._who(patient_id), number)):
            return Origin(rows[0][0]), rows[0][1]
        raise InputError(f"There is no earlier calibration {number}; `myodrive patients calibrations ID` lists them.")

    def _split(self, key: int | None, profile: Profile) -> bytes:
        """Keep its signal once for the calibration, and give the rest."""
        known = "SELECT 1 FROM calibrations WHERE patient = ? AND fingerprint = ?"
        if profile.signal is not None and not self._database.rows(known, key, profile.fingerprint):
            as_calibrated = replace(profile, recent=profile.recent[:0]).to_bytes()
            self._database.write("INSERT INTO calibrations VALUES (?, ?, ?)", key, profile.fingerprint, as_calibrated)
        return replace(profile, signal=None).to_bytes()

    def _replace(self, key: int | None, origin: Origin, stored: bytes, reason: Reason) -> None:
        with self._database.transaction() as connection:
            if (before := self._stored(key, origin)) not in (None, stored):
                connection.execute(KEEP, (key, origin, stamp(), reason, before))
            connection.execute("REPLACE INTO profiles VALUES (?, ?, ?)", (key, origin, stored))


def _opened(stored: bytes | None) -> Profile | None:
    with suppress(InputError):
        return None if stored is None else Profile.from_bytes(stored)
    return None
