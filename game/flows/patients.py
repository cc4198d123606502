"""From the list of patients to one patient's page, and on from there."""

from functools import partial

from clinic.records.patients import Patient
from clinic.screening import Screening
from game.flows import activities, devices, exports, screening
from game.flows.services import Services
from game.screens.details import DetailsScreen, RecordActions
from game.screens.earlier import EarlierScreen
from game.screens.patient import PatientLinks, PatientScreen
from game.screens.patients import PatientsScreen
from game.screens.prescription import PrescriptionScreen


def open_list(services: Services) -> None:
    nav, store, open_page = services.nav, services.store, partial(open_patient, services)
    nav.push(PatientsScreen(nav, store, open_page, add=lambda: nav.push(DetailsScreen(nav, store, then=open_page))))


def open_patient(services: Services, patient: Patient) -> None:
    nav, store = services.nav, services.store

    def prescribe(patient: Patient, screened: Screening | None) -> None:
        nav.push(PrescriptionScreen(nav, store, patient, screened))

    links = PatientLinks(
        device=partial(devices.open_device, services),
        screening=partial(screening.open_screening, services),
        prescription=prescribe,
        calibrate=partial(activities.calibrate, services),
        earlier=lambda patient, origin: nav.push(EarlierScreen(nav, store, patient.id, origin)),
        drive=partial(activities.drive, services),
        reach=partial(activities.reach, services),
        history=lambda patient: exports.open_history(services, patient.id),
        details=partial(_open_details, services),
    )
    nav.push(PatientScreen(nav, store, services.connector, patient.id, links))


def _open_details(services: Services, patient: Patient) -> None:
    nav, store = services.nav, services.store

    def delete() -> None:
        services.forget_shown_reports()
        nav.work("Deleting", lambda: store.delete_patient(patient.id), lambda _: nav.pop())

    actions = RecordActions(export=partial(exports.export, services, patient.id), delete=delete)
    nav.push(DetailsScreen(nav, store, patient, actions))
