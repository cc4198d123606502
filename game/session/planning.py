"""From a patient's records and a signal to a profile and a plan. The window and the command line both come here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from clinic.records.journey import Journey
from clinic.records.patients import Side
from clinic.records.prescription import LONGEST_S, Prescription
from clinic.records.purposes import limited_to
from clinic.records.skills import Mix
from clinic.screening import Screening, Verdict
from clinic.screening.result import rank
from clinic.store import Store
from game.rules.difficulty import FIRST_DIFFICULTY
from game.rules.selectivity import FIRST_LIMIT
from game.session.plan import Plan, narrowed
from hmi.errors import InputError
from hmi.modes import Adapt, Preset
from hmi.movements import MOVEMENTS, Movement
from hmi.onset import Detector
from hmi.profile import Profile
from hmi.profile.clarity import NO_BETTER_THAN_NOISE, NOISE_REMEDY, clear_movements, is_noise
from hmi.settings import PRESETS
from hmi.signal import Origin, Recording, SignalInfo

Accept = Callable[[Profile, Prescription], object]  # takes a calibration, and what to drive with on it
FIRST = FIRST_DIFFICULTY, FIRST_LIMIT


@dataclass(frozen=True)
class SignalFacts:
    """What planning needs to know of a source."""

    name: str  # as the records will give it
    origin: Origin
    info: SignalInfo
    goniometer: bool
    playback_s: float | None = None  # the length of a file that plays straight through, whatever the road does
    movements: tuple[Movement, ...] = MOVEMENTS  # a virtual arm cut from a recording may lack some

    @classmethod
    def of_playback(cls, recording: Recording, name: str) -> Self:
        angles_deg = recording.samples.angles_deg
        goniometer = angles_deg is not None and bool(np.isfinite(angles_deg).any())
        return cls(name, Origin.FILE, recording.info, goniometer, recording.seconds)


def screened_detector(screening: Screening | None, prescription: Prescription, info: SignalInfo) -> Detector | None:
    """For one-muscle play: from the channel that showed the prescribed movement best, or else the best of all."""
    if screening is None or len(screening.channels) != info.channels:  # its channel numbers would no longer hold
        return None
    passed = [each for each in screening.channels if each.verdict is Verdict.ENOUGH]
    best = max(passed, key=lambda each: (each.movement in prescription.commands, rank(each)), default=None)
    return best.detector if best else None


def make_profile(
    recording: Recording,
    prescription: Prescription,
    screening: Screening | None = None,
    preset: Preset = Preset.DEFAULT,
) -> Profile:
    from game.session.teaching import teach  # brings numba, which the home screen cannot wait for

    return teach(recording, prescription, PRESETS[preset], screened_detector(screening, prescription, recording.info))


def misfit(profile: Profile, prescription: Prescription, preset: Preset | None = None) -> str | None:
    """Why a saved calibration is of the wrong kind, if it is. The remedy is the caller's to add."""
    if preset not in (None, profile.settings.preset):
        return f"The saved calibration uses the {profile.settings.preset} preset"
    if prescription.one_muscle and profile.detector is None:
        return "The saved calibration is not for one-muscle play"
    if profile.detector and not prescription.one_muscle:
        return "The saved calibration is for one-muscle play"
    return None


def clear_prescription(profile: Profile, prescription: Prescription, side: Side) -> Prescription | None:
    """The prescription, or as much of it as the calibration has and can tell apart. None if that is nothing."""
    taught = [movement for movement in prescription.commands if movement in profile.movements]
    clear = clear_movements(profile.only(taught or profile.movements))
    if set(clear) == set(prescription.commands):
        return prescription
    return limited_to(prescription, clear, side) if clear else None


def playable(profile: Profile, signal: SignalFacts) -> list[Movement]:
    """The movements that the calibration knows and the source can make, rest first."""
    return [movement for movement in profile.movements if movement in signal.movements]


def make_plan(
    profile: Profile,
    prescription: Prescription,
    signal: SignalFacts,
    *,
    seed: int,
    same_wearing: bool,
    store: Store | None = None,
    patient_id: str | None = None,
    adapt: Adapt | None = None,
    seconds: float | None = None,
) -> Plan:
    """`same_wearing` says that the electrodes have not been off since calibration, so no warm-up is needed."""
    profile.check(signal.info, signal.name)
    prescription = narrowed(prescription, playable(profile, signal))
    if is_noise(profile.only(prescription.movements)):
        raise InputError(f"{NO_BETTER_THAN_NOISE}; {NOISE_REMEDY}")
    if signal.playback_s is None:
        prescription = replace(prescription, duration_s=seconds or prescription.duration_s)
    else:  # a file cannot follow the journey, take a rest, or give the warm-up that selectivity is measured against
        duration_s = min(max(seconds or signal.playback_s, 1.0), LONGEST_S)
        prescription = replace(
            prescription, duration_s=duration_s, rest_every_s=0, rest_when_tired=False, selective=False, mix=Mix.PLAIN
        )
    difficulty, limit = left_off(store, patient_id, signal.origin) if store and patient_id else FIRST
    journey = Journey()
    if store and patient_id and store.find_patient(patient_id):
        journey = store.players.journey(patient_id, signal.origin)
    return Plan(
        profile,
        prescription,
        adapt or default_adapt(signal),
        seed,
        source=signal.name,
        patient_id=patient_id,
        warm_up=not same_wearing and signal.playback_s is None,
        difficulty=difficulty,
        limit=limit,
        journey=journey,
    )


def default_adapt(signal: SignalFacts) -> Adapt:
    """The best labels on offer. A file that is played back cannot react to the road, so the road cannot label it."""
    if signal.goniometer:
        return Adapt.SUPERVISED
    return Adapt.ROAD if signal.playback_s is None else Adapt.UNSUPERVISED


def left_off(store: Store, patient_id: str, origin: Origin) -> tuple[float, float]:
    """The difficulty and the limit on co-activation that a patient last reached on this kind of source."""
    for session in store.sessions(patient_id) if store.find_patient(patient_id) else ():
        with store.damage.skipping(f"the record of session {session.id}"):
            if session.origin is origin and not session.voided and (log := store.log(session.id)).standings:
                return log.standings[-1].difficulty, store.last_limit(patient_id, origin) or FIRST_LIMIT
    return FIRST
