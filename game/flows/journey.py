"""From the map to the garage."""

from clinic.records.prescription import Prescription
from game.screens.garage import GarageScreen
from game.screens.journey import JourneyScreen
from game.session.logbook import Logbook
from game.ui.navigator import Navigator


def open_map(nav: Navigator, logbook: Logbook, prescription: Prescription) -> None:
    nav.push(JourneyScreen(nav, logbook, prescription.days_a_week, garage=lambda: nav.push(GarageScreen(nav, logbook))))
