"""Home mode: from the patient's one button to a drive, and the deliberate step to the therapist's pages."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial

import numpy as np

from clinic.disk.sticks import memory_stick
from clinic.records.patients import Patient
from clinic.records.skills import Mix
from clinic.store import Store
from devices.setup import DeviceSetup
from game.connection import SIMULATOR
from game.explanations import explained
from game.flows import activities, journey, packs
from game.flows.services import Services
from game.language import N_, _
from game.screens.at_home import AtHomeLinks, AtHomeScreen, Programme
from game.screens.settings import SettingsScreen
from game.seeker import Seeker, likely_setups
from game.session.readiness import Readiness
from game.ui.entry import TextEntry
from game.ui.navigator import NOT_NOW
from hmi.errors import InputError
from hmi.profile import Profile
from hmi.signal import Origin

PASSWORD = "clinic"  # it is on the screen: it keeps out a slip of the hand, not a person


def open_at_home(services: Services, patient: Patient) -> None:
    nav, store, connector = services.nav, services.store, services.connector
    seeker = Seeker(connector, partial(_setups, services, patient.id))

    def after_seeking(then: Callable[[], object]) -> None:
        nav.work(N_("One moment"), seeker.settle, lambda _settled: then())

    def unlock(typed: str) -> None:
        if typed.strip().lower() != PASSWORD:
            raise InputError(_("That is not the word; type {word}, or go back.").format(word=PASSWORD))
        services.therapist_present = True
        after_seeking(nav.pop)

    def offer_packs() -> None:
        services.last_folder.path = memory_stick() or services.last_folder.path
        answers = {
            N_("Open one from the clinic"): partial(packs.open_pack, services, patient.id),
            N_("Save for the clinic"): partial(packs.save_pack, services, patient.id),
        }
        message = N_("Your drives go to the clinic in one file. A new exercise comes back in the same way.")
        nav.ask(N_("Memory stick"), message, answers, default="Save for the clinic")

    def ask_for_word() -> None:
        hint = _("These pages change the exercise and the records. To go on, type the word {word}.")
        nav.push(TextEntry(nav, N_("For the therapist"), hint.format(word=PASSWORD), "", unlock))

    links = AtHomeLinks(
        drive=partial(after_seeking, partial(_drive, services, patient.id)),
        journey=lambda: journey.open_patients_map(services, patient.id, _origin(store, patient.id)),
        memory_stick=offer_packs,
        settings=lambda: nav.push(SettingsScreen(nav, services.preferences)),
        therapist=ask_for_word,
    )
    connector.attend_to(patient.id)
    if connector.connection and connector.connection.origin is not _origin(store, patient.id):
        connector.disconnect()
    nav.push(AtHomeScreen(nav, seeker, links, partial(_programme, services, patient.id)))


def calibrated(store: Store, patient_id: str) -> Profile | None:
    """On the kind of source that they would drive on at home."""
    with suppress(InputError):  # pressing Drive says that it is damaged
        return store.profiles.current(patient_id, _origin(store, patient_id))
    return None


def _origin(store: Store, patient_id: str) -> Origin:
    """The simulator only for a made-up patient, who has never worn a device. Nobody must train on it by accident."""
    origins = store.profiles.origins(patient_id)
    return Origin.SIMULATOR if Origin.SIMULATOR in origins and Origin.DEVICE not in origins else Origin.DEVICE


def _setups(services: Services, patient_id: str) -> list[DeviceSetup]:
    store, remembered = services.store, services.connector.remembered
    if _origin(store, patient_id) is Origin.SIMULATOR:
        return [SIMULATOR]
    last_source = next((session.source for session in store.sessions(patient_id) if session.real), None)
    profile = calibrated(store, patient_id)
    on_a_device = remembered if remembered and remembered.spec != SIMULATOR.spec else None
    return likely_setups(on_a_device, last_source, profile.info if profile else None)


def _programme(services: Services, patient_id: str) -> Programme:
    store, today = services.store, date.today()
    services.back_up_if_due()
    profile = calibrated(store, patient_id)
    days = {session.started.date() for session in store.sessions(patient_id) if session.counts}
    prescription, origin = store.prescription_or_last(patient_id), _origin(store, patient_id)
    return Programme(
        patient=store.patient(patient_id),
        electrodes=store.homes.electrodes(patient_id, profile.info if profile else None),
        duration_s=prescription.duration_s,
        stage=None if prescription.mix is Mix.PLAIN else store.players.journey(patient_id, origin).stage,
        days_this_week=sum(0 <= (today - day).days <= today.weekday() for day in days),
        unused_channels=tuple(np.flatnonzero(~profile.baseline.live).tolist()) if profile else (),
        simulated=origin is Origin.SIMULATOR,
    )


def _drive(services: Services, patient_id: str) -> None:
    store, connector = services.store, services.connector
    patient, readiness = store.patient(patient_id), Readiness.of(store, patient_id, connector.origin, connector.info)
    if readiness.unprescribed:
        raise InputError(
            N_("Your exercise could not be read; ask the clinic for a new file, and open it from the stick.")
        )
    if readiness.obstacle is None:
        activities.drive(services, patient)
        return
    message = " ".join([explained(readiness.obstacle), _("Calibrating takes about a minute: you copy some pictures.")])
    answers = {N_("Calibrate"): partial(activities.calibrate, services, patient)}
    services.nav.ask(N_("The game must learn your movements first"), message, answers, NOT_NOW, default="Calibrate")
