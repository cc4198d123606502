"""From the map to the garage."""

from clinic.records.prescription import Prescription
from game.flows.services import Services
from game.screens.garage import GarageScreen
from game.screens.journey import JourneyScreen
from game.session.logbook import Logbook, PatientLogbook
from game.ui.navigator import Navigator
from hmi.signal import Origin


def open_map(nav: Navigator, logbook: Logbook, prescription: Prescription) -> None:
    nav.push(JourneyScreen(nav, logbook, prescription.days_a_week, garage=lambda: nav.push(GarageScreen(nav, logbook))))


def open_patients_map(services: Services, patient_id: str, origin: Origin) -> None:
    store = services.store
    open_map(services.nav, PatientLogbook(store, patient_id, origin), store.prescription_or_last(patient_id))
