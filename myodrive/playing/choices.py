"""What the flags choose in place of a patient's records. The planning itself is `game.session.planning`."""

from dataclasses import replace

from clinic.records.journey import Journey
from clinic.records.prescription import Prescription
from clinic.store import Store
from game.session.plan import Plan
from game.session.planning import make_plan, playable
from hmi.errors import InputError
from hmi.modes import Adapt
from hmi.movements import MOVEMENTS, Command, Movement
from hmi.signal import Origin
from myodrive.inputs import warn_of_blind_axis
from myodrive.output import warn
from myodrive.playing.profiles import Start, starting_profile
from myodrive.playing.request import Request
from myodrive.playing.sources import OpenSource

DRIVERLESS_S = 30.0  # enough to show that a resting arm leaves the car alone


def plan_request(request: Request, source: OpenSource, store: Store, patient_id: str | None) -> Plan:
    """A new patient, or a new prescription, is saved only once the drive is known to be playable."""
    on_record = patient_id if patient_id is not None and store.find_patient(patient_id) else None
    signal, prescribed = source.signal, _prescription(request, store, on_record)
    start = starting_profile(request, source, prescribed, store, on_record)
    profile = start.profile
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
        same_wearing=start.same_wearing,
        store=store,
        patient_id=patient_id,
        adapt=request.adapt,
        seconds=request.seconds or (DRIVERLESS_S if request.driverless else None),
    )
    if patient_id is not None:
        store.ensure_patient(patient_id)
        if request.commands or request.one_muscle or request.mix:
            store.prescribe(patient_id, prescribed)
        _keep(start, store, patient_id, signal.origin)
    if plan.adapt is Adapt.SUPERVISED and source.angles_deg is not None:
        warn_of_blind_axis(source.angles_deg, plan.prescription.movements)
    if request.stage:
        if not plan.on_journey:
            raise InputError("The plain road, which a file is played on too, has no stages; leave out --stage.")
        plan = replace(plan, journey=Journey.from_stage(request.stage))
    return replace(plan, profile=replace(profile, signal=None), aside=start.aside)


def _keep(start: Start, store: Store, patient_id: str, origin: Origin) -> None:
    """Before the drive, so that a new calibration outlasts one that is killed."""
    if start.aside:
        warn([f"The {start.profile.settings.preset} preset is for this drive; {patient_id} keeps their own profile."])
        if start.new:
            store.profiles.set_aside(patient_id, origin, start.profile)
        return
    if start.replaces:
        warn([f"This calibration takes the place of {patient_id}'s; `myodrive patients calibrations` can go back."])
    if start.new or start.replaces:
        store.profiles.save(patient_id, origin, start.profile)


def _prescription(request: Request, store: Store, patient_id: str | None) -> Prescription:
    prescription = Prescription() if patient_id is None else store.prescription(patient_id)
    prescription, commands = replace(prescription, mix=request.mix or prescription.mix), request.commands
    if commands is None and request.one_muscle:
        one = len(prescription.commands) == 1
        commands = prescription.commands if one else {Movement.EXTENSION: Command.FORWARD}
    if commands is None:
        return prescription
    return replace(prescription, commands=commands, one_muscle=request.one_muscle)
