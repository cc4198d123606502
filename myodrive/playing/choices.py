"""What the flags choose in place of a patient's records. The planning itself is `game.session.planning`."""

from dataclasses import replace

from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.playback import Playback
from devices.simulator.forearm import Forearm
from game.session.plan import Plan
from game.session.planning import make_plan, make_profile, misfit, playable
from hmi.errors import InputError
from hmi.modes import Adapt, Preset
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.profile import Profile
from hmi.signal import Recording, SignalInfo
from myodrive.output import warn
from myodrive.playing.request import Request
from myodrive.playing.sources import OpenSource

DRIVERLESS_S = 30.0  # enough to show that a resting arm leaves the car alone


def plan_request(request: Request, source: OpenSource, store: Store, patient_id: str | None) -> Plan:
    """A new patient, or a new prescription, is saved only once the drive is known to be playable."""
    on_record = patient_id if patient_id is not None and store.find_patient(patient_id) else None
    signal, prescribed = source.signal, _prescription(request, store, on_record)
    profile, same_wearing = _profile(request, source, prescribed, store, on_record)
    profile.check(signal.info, signal.name)  # the wrong device says more than a missing movement would
    able = playable(profile, signal)
    if missing := " or ".join(move for move in prescribed.commands if move not in able):
        if request.commands or len(able) < 2:
            raise InputError(f"There is no {missing} to play with; choose from {', '.join(able[1:])}.")
        warn([f"There is no {missing} to play with, so the road calls only for the other movements."])
    if request.driver in MOVEMENTS and request.driver not in signal.movements:
        raise InputError(f"{signal.name} has no {request.driver} to hold; choose another --driver.")
    if request.adapt is Adapt.SUPERVISED and not (signal.goniometer or source.labelled):
        raise InputError(f"{signal.name} has no wrist angles or labels to supervise with; choose another --adapt.")
    if request.adapt is Adapt.ROAD and signal.playback_s is not None:
        warn(["A file cannot react to the road, so --adapt road will teach the decoder wrong labels."])
    if prescribed.selective and signal.playback_s is not None:
        warn(["A file cannot follow the warm-up that selectivity is measured against, so this drive leaves that out."])
    plan = make_plan(
        profile,
        prescribed,
        signal,
        seed=request.seed,
        same_wearing=same_wearing,
        store=store,
        patient_id=patient_id,
        adapt=request.adapt,
        seconds=request.seconds or (DRIVERLESS_S if request.driverless else None),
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
    request: Request, source: OpenSource, prescription: Prescription, store: Store, patient_id: str | None
) -> tuple[Profile, bool]:
    """The profile, and whether it comes from this wearing of the electrodes."""
    signal, calibration = source.signal, source.calibration
    if isinstance(calibration, Profile):
        if cause := misfit(calibration, prescription, request.preset):
            raise InputError(f"{cause}; give --one-muscle and --movements to suit it, or another --calibration.")
        return calibration, False
    if calibration is None:
        saved = None if patient_id is None else store.profile(patient_id, signal.origin)
        cause = misfit(saved, prescription, request.preset) if saved else None
        if saved and not cause and (not isinstance(source.feed, Forearm) or _covers(saved, signal.info, prescription)):
            return saved, False
        calibration = _own_calibration(source)
        if calibration is None:
            cause = cause or f"There is no calibration for {signal.name}"
            raise InputError(f"{cause}; give --calibration FILE, or run myodrive to calibrate from the home screen.")
    screening = store.screening(patient_id, signal.origin) if patient_id and prescription.one_muscle else None
    profile = make_profile(calibration, prescription, screening, request.preset or Preset.DEFAULT)
    return profile, request.calibration is None


def _own_calibration(source: OpenSource) -> Recording | None:
    """The simulator brings one, and a file that says which movement is which can stand in for one."""
    if isinstance(source.feed, Forearm):
        return source.feed.calibration()
    if isinstance(source.feed, Playback) and (source.labelled or source.signal.goniometer):
        warn([f"With no --calibration, {source.signal.name} calibrates itself, which flatters the decoder."])
        return source.feed.recording
    return None


def _covers(saved: Profile, info: SignalInfo, prescription: Prescription) -> bool:
    alike = (saved.info.channels, saved.info.rate_hz) == (info.channels, info.rate_hz)
    return alike and set(prescription.movements) <= set(saved.movements)
