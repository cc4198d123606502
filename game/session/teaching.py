"""From a calibration recording to the profile that a prescription needs."""

from dataclasses import replace

import numpy as np

from clinic.records.prescription import Prescription
from clinic.screening import screen
from devices.simulator.recorded import labels_of
from hmi.calibration.fit import fit_profile
from hmi.errors import InputError
from hmi.movements import UNLABELLED, Movement
from hmi.onset import Detector
from hmi.profile import Profile
from hmi.settings import Settings
from hmi.signal import Recording


def teach(
    recording: Recording, prescription: Prescription, settings: Settings, detector: Detector | None = None
) -> Profile:
    """One-muscle play takes `detector`, from an earlier screening, or else finds one in this recording."""
    if not prescription.one_muscle:
        return fit_profile(recording, settings, angle_threshold_deg=prescription.angle_threshold_deg)
    (movement,) = prescription.commands
    labels = labels_of(recording, prescription.angle_threshold_deg)
    if movement.code not in labels or Movement.REST.code not in labels:
        raise InputError(f"One-muscle play needs rest and {movement} in {recording.name}; choose a movement it has.")
    labels = np.where(np.isin(labels, (Movement.REST.code, movement.code)), labels, UNLABELLED).astype(np.int8)
    recording = replace(recording, samples=replace(recording.samples, labels=labels))
    if detector is None or detector.channel >= recording.info.channels:
        detector = screen(recording).detector or _plain_detector(recording, movement)
    return fit_profile(recording, settings, detector)


def _plain_detector(recording: Recording, movement: Movement) -> Detector:
    """A calibration often has too few trials to screen, so take the usual settings, on the channel that rises most."""
    emg, labels = np.nan_to_num(recording.samples.emg), recording.samples.labels
    size = np.abs(emg if recording.info.envelope else emg - np.median(emg, axis=0))
    rest, hold = (size[labels == each.code].mean(axis=0) for each in (Movement.REST, movement))
    return Detector(channel=int(np.argmax(np.divide(hold, rest, out=np.zeros_like(hold), where=rest > 0))))
