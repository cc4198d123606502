"""From the home screen."""

from functools import partial

from clinic.records.patients import Patient
from game.flows import activities, at_home, devices, exports, patients, restoring
from game.flows.services import Services
from game.language import N_
from game.screens.home import Arrival, HomeLinks, HomeScreen
from game.screens.settings import SettingsScreen
from game.session.readiness import NextStep, Readiness
from hmi.errors import DamageError, InputError


def home_screen(services: Services) -> HomeScreen:
    nav = services.nav

    def drive_again(patient: Patient) -> None:
        patients.open_patient(services, patient)
        activities.drive(services, patient)

    def back_home() -> None:
        services.therapist_present = False
        nav.restart()

    links = HomeLinks(
        back_home=back_home,
        refused=partial(_tell_of_refusal, services),
        drive_again=drive_again,
        try_out=partial(activities.try_out, services),
        patients=partial(patients.open_list, services),
        device=partial(devices.open_device, services, None),
        records=partial(exports.open_history, services, None),
        settings=lambda: nav.push(SettingsScreen(nav, services.preferences)),
    )
    return HomeScreen(nav, links, partial(_arrive, services))


def _arrive(services: Services) -> Arrival:
    """In home mode, the patient's own screen goes straight on top."""
    home_patient = services.home_patient
    if home_patient and not services.therapist_present:
        at_home.open_at_home(services, home_patient)
    services.back_up_if_due()
    return Arrival(home_patient, None if home_patient else _returning_patient(services))


def _tell_of_refusal(services: Services, refusal: InputError) -> None:
    tell = partial(restoring.offer, services) if isinstance(refusal, DamageError) else services.nav.tell
    tell(N_("The records cannot be opened"), str(refusal))


def _returning_patient(services: Services) -> Patient | None:
    """Who drove last, if they could again at once."""
    store, connector = services.store, services.connector
    last = next((each.patient for each in store.sessions() if each.patient is not None), None)
    if last is not None and Readiness.of(store, last, connector.origin, connector.info).next is NextStep.DRIVE:
        return store.patient(last)
    return None
