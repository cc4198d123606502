"""Choosing the prescription, the profile and the mode, from the flags and a patient's records."""

from dataclasses import replace

from clinic.prescription import Prescription
from clinic.store import Store
from devices.playback import Playback
from devices.simulator.arm import Arm
from devices.simulator.forearm import Forearm
from game.session.plan import Plan, default_adapt, last_difficulty, narrowed
from game.session.teaching import teach
from hmi.errors import InputError
from hmi.modes import Adapt, Preset
from hmi.movements import Command, Movement
from hmi.profile import Profile
from hmi.settings import PRESETS
from hmi.signal import SignalInfo
from myodrive.output import warn
from myodrive.playing.request import LONGEST_S, Request
from myodrive.playing.sources import Signal


def make_plan(request: Request, signal: Signal, store: Store, patient_id: str | None) -> Plan:
    """A patient's new prescription is saved only once it is known to be playable."""
    prescribed = _prescription(request, store, patient_id)
    profile, returning = _profile(request, signal, prescribed, store, patient_id)
    profile.check(signal.info, signal.name)
    feed = signal.feed
    playback = isinstance(feed, Playback)
    able = [move for move in profile.movements if not isinstance(feed, Arm) or move in feed.movements]
    if missing := " or ".join(move for move in prescribed.commands if move not in able):
        if request.commands or len(able) < 2:
            raise InputError(f"There is no {missing} to play with; choose from {', '.join(able[1:])}.")
        warn([f"There is no {missing} to play with, so the road calls only for the other movements."])

    prescription = replace(narrowed(prescribed, able), duration_s=request.seconds or prescribed.duration_s)
    if isinstance(feed, Playback):  # a file plays to its end, and takes no rests
        seconds = request.seconds or min(LONGEST_S, max(1.0, feed.recording.seconds))
        prescription = replace(prescription, duration_s=seconds, rest_every_s=0, rest_when_tired=False)
    adapt = request.adapt or default_adapt(goniometer=signal.goniometer, playback=playback)
    if adapt is Adapt.SUPERVISED and not (signal.goniometer or signal.labelled):
        raise InputError(f"{signal.name} has no wrist angles or labels to supervise with; choose another --adapt.")
    if adapt is Adapt.ROAD and playback:
        warn(["A file cannot react to the road, so --adapt road will teach the decoder wrong labels."])
    plan = Plan(
        *(profile, prescription, adapt, request.seed, signal.name, patient_id),
        warm_up=returning and not playback,
        difficulty=last_difficulty(store, patient_id, signal.origin),
    )
    if patient_id is not None and (request.commands or request.one_muscle):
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
    saved = store.profile(patient_id, signal.origin) if patient_id is not None and calibration is None else None
    misfit = saved and _misfit(saved, request, prescription)
    if isinstance(signal.feed, Forearm) and calibration is None:
        fits = saved and _alike(saved.info, signal.info) and set(prescription.movements) <= set(saved.movements)
        if misfit or not fits:
            calibration = signal.feed.calibration()
    if calibration is None:
        if saved and not misfit:
            return saved, True
        cause = misfit or f"There is no calibration for {signal.name}"
        raise InputError(f"{cause}; give --calibration FILE, or run myodrive to calibrate from the home screen.")
    screening = store.screening(patient_id, signal.origin) if patient_id and prescription.one_muscle else None
    detector = screening.detector if screening else None
    settings = PRESETS[request.preset or Preset.DEFAULT]
    return teach(calibration, prescription, settings, detector), bool(request.calibration)


def _misfit(saved: Profile, request: Request, prescription: Prescription) -> str | None:
    if request.preset not in (None, saved.settings.preset):
        return f"The saved calibration uses the {saved.settings.preset} preset"
    if prescription.one_muscle != (saved.detector is not None):
        return f"The saved calibration is {'not ' * prescription.one_muscle}for one-muscle play"
    return None


def _alike(one: SignalInfo, other: SignalInfo) -> bool:
    return (one.channels, one.rate_hz) == (other.channels, other.rate_hz)
