"""From choosing what to screen, through the cues, to the findings."""

from functools import partial

from clinic.records.patients import Patient
from clinic.screening import Protocol, Screening, screen
from devices.cues import Cue
from game.art.hands import pictures_left_arm
from game.connection import Connection
from game.flows.services import Services
from game.language import N_
from game.screens.guided import GuidedScreen
from game.screens.screening import ChannelsScreen, FindingsScreen, ScreeningScreen
from hmi.signal import Origin, Recording


def open_screening(services: Services, patient: Patient, latest: Screening | None) -> None:
    """The latest findings, or with none the way to a first screening."""
    services.nav.push(_findings(services, patient, latest) if latest else _introduction(services, patient))


def _introduction(services: Services, patient: Patient) -> ScreeningScreen:
    def start(protocol: Protocol) -> None:
        services.connector.ready(partial(_record, services, patient, protocol))

    return ScreeningScreen(services.nav, patient, start, from_file=services.connector.origin is Origin.FILE)


def _record(services: Services, patient: Patient, protocol: Protocol, connection: Connection) -> None:
    nav, judge = services.nav, partial(_judge, services, patient, connection.origin)
    if connection.recording:
        judge(connection.recording)
    else:
        cues, left_arm = [Cue(*step) for step in protocol.steps], pictures_left_arm(patient)
        nav.push(GuidedScreen(nav, connection, N_("Screening"), cues, judge, left_arm=left_arm, chime=services.chime))


def _judge(services: Services, patient: Patient, origin: Origin, recording: Recording) -> None:
    def assess() -> Screening:
        services.compiled.result()
        return screen(recording)

    def show(screening: Screening) -> None:
        services.nav.swap(_findings(services, patient, screening))
        services.store.assessments.save_screening(patient.id, origin, screening)

    services.nav.work("Reading the attempts", assess, show)


def _findings(services: Services, patient: Patient, screening: Screening) -> FindingsScreen:
    nav = services.nav
    return FindingsScreen(
        nav,
        services.store,
        patient,
        screening,
        services.compiled,
        again=lambda: nav.swap(_introduction(services, patient)),
        list_channels=lambda: nav.push(ChannelsScreen(nav, screening)),
    )
