"""Choosing the prescription, the profile and the mode, from the flags and a patient's records."""

from dataclasses import replace

from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.playback import Playback
from devices.simulator.arm import Arm
from devices.simulator.forearm import Forearm
from game.session.plan import Plan, default_adapt, for_playback, last_difficulty, narrowed
from game.session.teaching import teach
from hmi.errors import InputError
from hmi.modes import Adapt, Preset
from hmi.movements import Command, Movement
from hmi.profile import Profile
from hmi.settings import PRESETS
from hmi.signal import Recording, SignalInfo
from myodrive.output import warn
from myodrive.playing.request import Request
from myodrive.playing.sources import Signal

DRIVERLESS_S = 30.0  # enough to show that a resting arm leaves the car alone


def make_plan(request: Request, signal: Signal, store: Store, patient_id: str | None) -> Plan:
    """A new patient, or a new prescription, is saved only once the drive is known to be playable."""
    on_record = patient_id if patient_id is not None and store.find_patient(patient_id) else None
    prescribed = _prescription(request, store, on_record)
    profile, returning = _profile(request, signal, prescribed, store, on_record)
    profile.check(signal.info, signal.name)
    feed = signal.feed
    playback = isinstance(feed, Playback)
    able = [move for move in profile.movements if not isinstance(feed, Arm) or move in feed.movements]
    if missing := " or ".join(move for move in prescribed.commands if move not in able):
        if request.commands or len(able) < 2:
            raise InputError(f"There is no {missing} to play with; choose from {', '.join(able[1:])}.")
        warn([f"There is no {missing} to play with, so the road calls only for the other movements."])

    seconds = request.seconds or (DRIVERLESS_S if request.driverless else prescribed.duration_s)
    prescription = replace(narrowed(prescribed, able), duration_s=seconds)
    if isinstance(feed, Playback):
        prescription = for_playback(prescription, request.seconds or feed.recording.seconds)
    adapt = request.adapt or default_adapt(goniometer=signal.goniometer, playback=playback)
    if adapt is Adapt.SUPERVISED and not (signal.goniometer or signal.labelled):
        raise InputError(f"{signal.name} has no wrist angles or labels to supervise with; choose another --adapt.")
    if adapt is Adapt.ROAD and playback:
        warn(["A file cannot react to the road, so --adapt road will teach the decoder wrong labels."])
    plan = Plan(
        profile,
        prescription,
        adapt,
        request.seed,
        source=signal.name,
        patient_id=patient_id,
        warm_up=returning and not playback,
        difficulty=last_difficulty(store, on_record, signal.origin),
    )
    if patient_id is not None:
        store.ensure_patient(patient_id)
        if request.commands or request.one_muscle:
            store.prescribe(patient_id, prescribed)
    return plan


def _prescription(request: Request, store: Store, patient_id: str | None) -> Prescription:
    prescription = Prescription() if patient_id is None else store.prescription(patient_id)
    commands = request.commands
    if commands is None and request.one_muscle:
        one = len(prescription.commands) == 1
        commands = prescription.commands if one else {Movement.EXTENSION: Command.FORWARD}
    if commands is None:
        return prescription
    return replace(prescription, commands=commands, one_muscle=request.one_muscle)


def _profile(
    request: Request, signal: Signal, prescription: Prescription, store: Store, patient_id: str | None
) -> tuple[Profile, bool]:
    """The profile, and whether it comes from another wearing of the electrodes."""
    calibration = signal.calibration
    if isinstance(calibration, Profile):
        if misfit := _misfit(calibration, request, prescription):
            raise InputError(f"{misfit}; give --one-muscle and --movements to suit it, or another --calibration.")
        return calibration, True
    if calibration is None:
        saved = None if patient_id is None else store.profile(patient_id, signal.origin)
        misfit = _misfit(saved, request, prescription) if saved else None
        if saved and not misfit and (not isinstance(signal.feed, Forearm) or _covers(saved, signal.info, prescription)):
            return saved, True
        calibration = _own_calibration(signal)
        if calibration is None:
            cause = misfit or f"There is no calibration for {signal.name}"
            raise InputError(f"{cause}; give --calibration FILE, or run myodrive to calibrate from the home screen.")
    screening = store.screening(patient_id, signal.origin) if patient_id and prescription.one_muscle else None
    detector = screening.detector if screening else None
    settings = PRESETS[request.preset or Preset.DEFAULT]
    return teach(calibration, prescription, settings, detector), bool(request.calibration)


def _own_calibration(signal: Signal) -> Recording | None:
    """The simulator brings one, and a file that says which movement is which can stand in for one."""
    if isinstance(signal.feed, Forearm):
        return signal.feed.calibration()
    if isinstance(signal.feed, Playback) and (signal.labelled or signal.goniometer):
        warn([f"With no --calibration, {signal.name} calibrates itself, which flatters the decoder."])
        return signal.feed.recording
    return None


def _misfit(saved: Profile, request: Request, prescription: Prescription) -> str | None:
    if request.preset not in (None, saved.settings.preset):
        return f"The saved calibration uses the {saved.settings.preset} preset"
    if prescription.one_muscle != (saved.detector is not None):
        return f"The saved calibration is {'not ' * prescription.one_muscle}for one-muscle play"
    return None


def _covers(saved: Profile, info: SignalInfo, prescription: Prescription) -> bool:
    alike = (saved.info.channels, saved.info.rate_hz) == (info.channels, info.rate_hz)
    return alike and set(prescription.movements) <= set(saved.movements)
