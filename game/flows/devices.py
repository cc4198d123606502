"""From the list of devices to the signal check, and on to the goniometer."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from clinic.records.patients import Patient
from devices.goniometer import POSES
from game.art.hands import pictures_left_arm
from game.connection import Connection
from game.flows.services import Services
from game.language import N_
from game.screens.devices import DevicesScreen
from game.screens.goniometer import GoniometerScreen, PrescribedAngle
from game.screens.guided import GuidedScreen
from game.screens.signal import SignalScreen
from hmi.signal import Recording


def open_device(services: Services, patient: Patient | None) -> None:
    """The signal check if there is a signal, and otherwise the list."""
    services.connector.attend_to(patient.id if patient else None)
    connection = services.connector.connection
    services.nav.push(_signal_check(services, patient, connection) if connection else _list(services, patient))


def _list(services: Services, patient: Patient | None) -> DevicesScreen:
    def check(connection: Connection) -> None:
        services.nav.swap(_signal_check(services, patient, connection))

    return DevicesScreen(services.nav, services.connector, services.last_folder, then=check)


def _signal_check(services: Services, patient: Patient | None, connection: Connection) -> SignalScreen:
    return SignalScreen(
        services.nav,
        services.connector,
        connection,
        change=lambda: services.nav.swap(_list(services, patient)),
        set_up_goniometer=partial(_open_goniometer, services, patient),
    )


def _open_goniometer(services: Services, patient: Patient | None, connection: Connection) -> None:
    nav, left_arm = services.nav, pictures_left_arm(patient)

    def record_poses(raw: Connection, then: Callable[[Recording], object]) -> None:
        nav.push(GuidedScreen(nav, raw, N_("Goniometer"), POSES, then, left_arm=left_arm, chime=services.chime))

    prescribed = _prescribed_angle(services, patient) if patient else None
    nav.push(GoniometerScreen(nav, services.connector, connection, record_poses, prescribed))


def _prescribed_angle(services: Services, patient: Patient) -> PrescribedAngle:
    store = services.store

    def save(threshold_deg: float) -> None:
        store.prescribe(patient.id, replace(store.prescription(patient.id), angle_threshold_deg=threshold_deg))

    return PrescribedAngle(store.prescription(patient.id).angle_threshold_deg, save)
