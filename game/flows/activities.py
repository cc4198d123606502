"""Starting a calibration, a drive or a reach test, with all that must be ready first."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from devices.cues import Sitting, schedule
from devices.simulator.forearm import Forearm
from game.connection import SIMULATOR, Connection
from game.flows.services import Services
from game.session.plan import Plan
from game.session.planning import make_plan, make_profile, screened_detector
from game.session.readiness import Readiness
from game.ui.screen import Underneath
from hmi.errors import InputError
from hmi.profile import Profile

if TYPE_CHECKING:
    from game.flows.driving import Driving

TRY_OUT = Prescription(duration_s=180.0, rest_every_s=0)
GUEST_CUES = schedule(hold_s=1.6, rest_s=1.2, repetitions=8)
PREPARING = "Getting ready"
FIRST_LAUNCH = "The first launch takes longer, while the decoder is compiled for this computer."


def guest_profile() -> Profile:
    """Nobody has to sit through this calibration, so it can show the decoder many more holds than a patient could."""
    forearm = Forearm(sitting=0)
    sitting = Sitting(forearm.info, GUEST_CUES)
    for cue in GUEST_CUES:
        forearm.intend(cue.movement)
        sitting.feed(forearm.take(round(cue.seconds * forearm.info.rate_hz)))
    return make_profile(sitting.recording(), TRY_OUT)


def try_out(services: Services) -> None:
    """A guest's drive. It has a simulator of its own, so that no patient is left on the simulator by accident."""
    nav = services.nav

    def prepare() -> Profile:
        services.compiled.result()
        return guest_profile()

    def set_off(profile: Profile) -> None:
        connection = Connection.connect(SIMULATOR, services.connector.pace)
        nav.push(Underneath(nav.pop, connection.stream.stop))
        plan = make_plan(profile, TRY_OUT, connection.signal, seed=_seed(), same_wearing=True)
        nav.push(_driving(services, connection, None).drive_screen(plan))

    nav.work(PREPARING, prepare, set_off, FIRST_LAUNCH)


def calibrate(services: Services, patient: Patient) -> None:
    """By cues, or from a recording's own labels."""
    nav = services.nav

    def begin(connection: Connection, readiness: Readiness) -> None:
        def save(profile: Profile) -> None:
            services.store.save_profile(patient.id, connection.origin, profile)
            services.connector.connection = replace(connection, calibrated=True)
            nav.screen.enter()

        prescription, screening = readiness.prescription, readiness.screening
        learn = partial(make_profile, prescription=prescription, screening=screening)
        if connection.recording:
            nav.work("Learning from the recording", partial(learn, connection.recording), save)
        elif prescription.one_muscle and screened_detector(screening, prescription, connection.info) is None:
            raise InputError(
                "One-muscle play uses the detector that a screening finds; screen the arm with these channels first."
            )
        else:
            nav.push(_driving(services, connection, patient).calibration_screen(prescription, learn, save))

    _when_ready(services, patient, begin)


def drive(services: Services, patient: Patient) -> None:
    def begin(connection: Connection, readiness: Readiness) -> None:
        plan = _plan(services, patient, connection, readiness)
        services.nav.push(_driving(services, connection, patient).drive_screen(plan))

    _when_ready(services, patient, begin)


def reach(services: Services, patient: Patient) -> None:
    def begin(connection: Connection, readiness: Readiness) -> None:
        plan = _plan(services, patient, connection, readiness)
        services.nav.push(_driving(services, connection, patient).reach_screen(plan))

    _when_ready(services, patient, begin)


def _when_ready(services: Services, patient: Patient, then: Callable[[Connection, Readiness], None]) -> None:
    def connected(connection: Connection) -> None:
        then(connection, Readiness.of(services.store, patient.id, connection.origin, connection.info))

    services.nav.work(PREPARING, services.compiled.result, lambda _: services.connector.ready(connected), FIRST_LAUNCH)


def _plan(services: Services, patient: Patient, connection: Connection, readiness: Readiness) -> Plan:
    if readiness.obstacle or readiness.profile is None:
        raise InputError(readiness.obstacle)
    return make_plan(
        readiness.profile,
        readiness.prescription,
        connection.signal,
        seed=_seed(),
        same_wearing=connection.calibrated,
        store=services.store,
        patient_id=patient.id,
    )


def _driving(services: Services, connection: Connection, patient: Patient | None) -> "Driving":
    from game.flows.driving import Driving  # brings numba, which the home screen cannot wait for

    return Driving(services, connection.stream, services.store_if_open, patient)


def _seed() -> int:
    return random.randrange(1_000_000)
