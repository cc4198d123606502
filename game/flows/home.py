"""From the home screen."""

from functools import partial

from clinic.records.patients import Patient
from game.flows import activities, devices, exports, patients
from game.flows.services import Services
from game.screens.home import HomeLinks, HomeScreen
from game.screens.settings import SettingsScreen
from game.session.readiness import NextStep, Readiness


def home_screen(services: Services) -> HomeScreen:
    nav = services.nav

    def drive_again(patient: Patient) -> None:
        patients.open_patient(services, patient)
        activities.drive(services, patient)

    links = HomeLinks(
        drive_again=drive_again,
        try_out=partial(activities.try_out, services),
        patients=partial(patients.open_list, services),
        device=partial(devices.open_device, services, None),
        records=partial(exports.open_history, services, None),
        settings=lambda: nav.push(SettingsScreen(nav, services.preferences)),
    )
    return HomeScreen(nav, links, partial(_returning_patient, services))


def _returning_patient(services: Services) -> Patient | None:
    """Who drove last, if they could again at once."""
    store, connector = services.store, services.connector
    last = next((each.patient for each in store.sessions() if each.patient is not None), None)
    if last is not None and Readiness.of(store, last, connector.origin, connector.info).next is NextStep.DRIVE:
        return store.patient(last)
    return None
