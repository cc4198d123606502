"""Starting a calibration, a drive or a reach test, with all that must be ready first.

Their screens bring numba with them, so each is imported only once the decoder is warm.
"""

import random
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from devices.cues import Sitting, schedule
from devices.simulator.forearm import Forearm
from game.connection import SIMULATOR, Connection
from game.flows import connecting
from game.flows.readiness import Readiness
from game.session.plan import Plan, for_playback, last_difficulty
from game.ui.screen import Underneath
from hmi.errors import InputError
from hmi.modes import Preset
from hmi.onset import Detector
from hmi.profile import Profile
from hmi.settings import PRESETS
from hmi.signal import Recording

if TYPE_CHECKING:
    from game.app import App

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
    return _teach(sitting.recording(), TRY_OUT, None)


def try_out(app: "App") -> None:
    """A guest's drive. It has a simulator of its own, so that no patient is left on the simulator by accident."""

    def prepare() -> Profile:
        app.warm.result()
        return guest_profile()

    def set_off(profile: Profile) -> None:
        from game.screens.drive import DriveScreen

        connection = Connection.connect(SIMULATOR, app.pace)
        app.push(Underneath(app, connection.stream.stop))
        store = app.store if app.has_store else None
        app.push(DriveScreen(app, Plan(profile, TRY_OUT, connection.adapt, _seed()), connection.stream, store))

    app.work(PREPARING, prepare, set_off, FIRST_LAUNCH)


def calibrate(app: "App", patient: Patient) -> None:
    """By cues, or from a recording's own labels."""

    def begin(connection: Connection, standing: Readiness) -> None:
        from game.screens.calibration import CalibrationScreen

        def save(profile: Profile) -> None:
            app.store.save_profile(patient.id, connection.origin, profile)
            app.connection = replace(connection, calibrated=True)
            app.screen.enter()

        prescription, detector = standing.prescription, standing.detector
        if recording := connection.recording:
            app.work("Learning from the recording", lambda: _teach(recording, prescription, detector), save)
        elif prescription.one_muscle and detector is None:
            raise InputError(
                "One-muscle play uses the detector that a screening finds; screen the arm with these channels first."
            )
        else:
            app.push(CalibrationScreen(app, connection.stream, prescription, save, detector=detector))

    _when_ready(app, patient, begin)


def drive(app: "App", patient: Patient) -> None:
    def begin(connection: Connection, standing: Readiness) -> None:
        from game.screens.drive import DriveScreen

        app.push(DriveScreen(app, _plan(app, patient, connection, standing), connection.stream, app.store))

    _when_ready(app, patient, begin)


def reach(app: "App", patient: Patient) -> None:
    def begin(connection: Connection, standing: Readiness) -> None:
        from game.screens.reach import ReachScreen

        app.push(ReachScreen(app, _plan(app, patient, connection, standing), connection.stream, app.store))

    _when_ready(app, patient, begin)


def _when_ready(app: "App", patient: Patient, then: Callable[[Connection, Readiness], None]) -> None:
    def connect(_: None) -> None:
        connecting.ready(app, lambda connection: then(connection, Readiness.of(app, patient.id)))

    app.work(PREPARING, app.warm.result, connect, FIRST_LAUNCH)


def _plan(app: "App", patient: Patient, connection: Connection, standing: Readiness) -> Plan:
    if standing.misfit or standing.profile is None:
        raise InputError(standing.misfit)
    prescription = standing.prescription
    if connection.recording:
        prescription = for_playback(prescription, connection.recording.seconds)
    return Plan(
        standing.profile,
        prescription,
        connection.adapt,
        _seed(),
        source=connection.setup.spec,
        patient_id=patient.id,
        warm_up=not (connection.recording or connection.calibrated),
        difficulty=last_difficulty(app.store, patient.id, connection.origin),
    )


def _teach(recording: Recording, prescription: Prescription, detector: Detector | None) -> Profile:
    from game.session.teaching import teach

    return teach(recording, prescription, PRESETS[Preset.DEFAULT], detector)


def _seed() -> int:
    return random.randrange(1_000_000)
