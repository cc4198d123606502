"""How far a patient has got with the device in hand, and so what to do next."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Self

from clinic.records.prescription import Prescription
from clinic.screening import Screening
from clinic.store import Store
from game.session.planning import misfit
from hmi.errors import DamageError, InputError
from hmi.profile import Profile
from hmi.profile.clarity import NO_BETTER_THAN_NOISE, NOISE_REMEDY, is_noise
from hmi.signal import Origin, SignalInfo


class NextStep(Enum):
    DEVICE = auto()
    SCREENING = auto()
    PRESCRIPTION = auto()
    CALIBRATION = auto()
    DRIVE = auto()


@dataclass(frozen=True)
class Readiness:
    """What the records hold for one patient on one kind of source."""

    origin: Origin | None  # None until a device has been chosen
    info: SignalInfo | None  # None until it is connected
    prescription: Prescription
    screening: Screening | None = None
    profile: Profile | None = None
    unreadable: str | None = None  # why the calibration on record could not be opened
    unprescribed: bool = False  # the prescription is damaged, and this one only stands in for it

    @classmethod
    def of(cls, store: Store, patient_id: str, origin: Origin | None, info: SignalInfo | None) -> Self:
        try:
            found = cls(origin, info, store.prescription(patient_id))
        except DamageError:
            found = cls(origin, info, store.prescription_or_last(patient_id), unprescribed=True)
        if origin is None:
            return found
        found = replace(found, screening=store.assessments.screening(patient_id, origin))
        try:
            return replace(found, profile=store.profiles.current(patient_id, origin))
        except InputError as refusal:  # it must not keep the patient from making another
            return replace(found, unreadable=str(refusal))

    @property
    def has_calibrated(self) -> bool:
        return self.profile is not None or self.unreadable is not None

    @property
    def obstacle(self) -> str | None:
        """Why they cannot drive, in a sentence."""
        profile, prescription = self.profile, self.prescription
        if self.unprescribed:
            return "The prescription is damaged; look it over and save it again, or restore a backup."
        if profile is None:
            return self.unreadable or "There is no calibration for this device yet; calibrate first."
        if missing := [each for each in prescription.movements if each not in profile.movements]:
            return f"The calibration has no {' or '.join(missing)}; calibrate again, or prescribe other movements."
        if cause := misfit(profile, prescription):
            return f"{cause}, and the prescription has changed; calibrate again."
        if is_noise(profile.only(prescription.movements)):
            return f"{NO_BETTER_THAN_NOISE}; {NOISE_REMEDY}"
        try:
            profile.check(self.info or profile.info, "the device")
        except InputError as refusal:
            return str(refusal)
        return None

    @property
    def next(self) -> NextStep:
        if self.origin is None:
            return NextStep.DEVICE
        if self.unprescribed:
            return NextStep.PRESCRIPTION
        if self.obstacle is None:
            return NextStep.DRIVE
        passed = self.screening is not None and self.screening.sufficient
        may_skip = self.has_calibrated and not self.prescription.one_muscle
        return NextStep.CALIBRATION if passed or may_skip else NextStep.SCREENING
