"""From the list of patients to one patient's page, and on from there."""

from functools import partial

from clinic.records.patients import Patient
from clinic.screening import Screening
from game.flows import activities, at_home, devices, exports, journey, packs, screening
from game.flows.services import Services
from game.screens.details import DetailsScreen, RecordActions
from game.screens.earlier import EarlierScreen
from game.screens.electrodes import ElectrodesScreen
from game.screens.patient import PatientLinks, PatientScreen
from game.screens.patients import PatientsScreen
from game.screens.prescription import PrescriptionScreen
from game.screens.settings import SettingsScreen
from game.ui.focus import Action


def open_list(services: Services) -> None:
    nav, store, open_page = services.nav, services.store, partial(open_patient, services)

    def add() -> None:
        nav.push(DetailsScreen(nav, store, then=open_page))

    nav.push(PatientsScreen(nav, store, open_page, add, open_pack=partial(packs.open_pack, services)))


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
        electrodes=partial(_open_electrodes, services),
        home=partial(_offer_home, services),
        journey=lambda patient, origin: journey.open_patients_map(services, patient.id, origin),
        settings=lambda: nav.push(SettingsScreen(nav, services.preferences)),
    )
    nav.push(PatientScreen(nav, store, services.connector, patient.id, links))


def _open_electrodes(services: Services, patient: Patient) -> None:
    profile = at_home.calibrated(services.store, patient.id)
    info = profile.info if profile else services.connector.info
    services.nav.push(ElectrodesScreen(services.nav, services.store.homes, patient, info))


def _offer_home(services: Services, patient: Patient) -> None:
    is_on = services.home_patient == patient

    def switch() -> None:
        services.set_home_patient(None if is_on else patient.id)
        if not is_on:
            services.nav.restart()

    answers: dict[str, Action] = {
        "End home mode" if is_on else "Home mode here": switch,
        "Save a pack": partial(packs.save_pack, services, patient.id),
    }
    message = (
        "A pack is one file with this patient's prescription, calibration and history. Open it under Patients on the "
        "other computer. Home mode makes this computer open on their one button."
    )
    services.nav.ask("Training at home", message, answers, default="Save a pack")


def _open_details(services: Services, patient: Patient) -> None:
    nav, store = services.nav, services.store

    def erase() -> None:
        services.wait_for_backup()  # or it would come out with them in it
        store.delete_patient(patient.id)

    def deleted(_: None) -> None:
        if services.preferences.current.home_patient == patient.id:
            services.set_home_patient(None)
        nav.pop()

    def delete() -> None:
        nav.work("Deleting", erase, deleted)

    actions = RecordActions(export=partial(exports.export, services, patient.id), delete=delete)
    nav.push(DetailsScreen(nav, store, patient, actions))
