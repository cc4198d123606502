"""How far a patient has got with the device in hand, and so what to do next."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Self

from clinic.records.prescription import Prescription
from clinic.screening import Screening, Verdict
from clinic.screening.result import rank
from game.flows import connecting
from hmi.errors import InputError
from hmi.onset import Detector
from hmi.profile import Profile
from hmi.signal import Origin, SignalInfo

if TYPE_CHECKING:
    from game.app import App


class NextStep(Enum):
    DEVICE = auto()
    SCREENING = auto()
    CALIBRATION = auto()
    DRIVE = auto()


@dataclass(frozen=True)
class Readiness:
    origin: Origin | None  # None until a device has been chosen
    info: SignalInfo | None  # None until it is connected
    prescription: Prescription
    screening: Screening | None
    profile: Profile | None

    @classmethod
    def of(cls, app: "App", patient_id: str) -> Self:
        store, origin = app.store, connecting.origin(app)
        try:
            profile = store.profile(patient_id, origin) if origin else None
        except InputError:  # a damaged calibration is mended by making another
            profile = None
        screening = store.screening(patient_id, origin) if origin else None
        return cls(
            origin, app.connection.info if app.connection else None, store.prescription(patient_id), screening, profile
        )

    @property
    def detector(self) -> Detector | None:
        """For one-muscle play: from a channel that showed the prescribed movement best, or else the best of all."""
        if not (self.prescription.one_muscle and self.screening):
            return None
        if self.info and self.info.channels != len(self.screening.channels):  # its channel numbers no longer hold
            return None
        passed = [each for each in self.screening.channels if each.verdict is Verdict.ENOUGH]
        best = max(passed, key=lambda each: (each.movement in self.prescription.commands, rank(each)), default=None)
        return best.detector if best else None

    @property
    def misfit(self) -> str | None:
        """Why there is no calibration to drive on, in a sentence."""
        profile, prescription = self.profile, self.prescription
        if profile is None:
            return "There is no calibration for this device yet; calibrate first."
        if missing := [each for each in prescription.movements if each not in profile.movements]:
            return f"The prescription now has {missing[0]}, which was not calibrated; calibrate again."
        if (profile.detector is not None) != prescription.one_muscle:
            return "The prescription has changed to or from one-muscle play; calibrate again."
        try:
            profile.check(self.info or profile.info, "the device")
        except InputError as refusal:
            return str(refusal)
        return None

    @property
    def next(self) -> NextStep:
        if self.origin is None:
            return NextStep.DEVICE
        if self.misfit is None:
            return NextStep.DRIVE
        passed = self.screening is not None and self.screening.sufficient
        may_skip = self.profile is not None and not self.prescription.one_muscle  # they have played before
        return NextStep.CALIBRATION if passed or may_skip else NextStep.SCREENING
