"""Saving a patient's pack, and opening one."""

from functools import partial
from pathlib import Path

from clinic.disk.drafts import unused
from clinic.packs import packing
from clinic.packs.frames import SUFFIX, PackFile
from clinic.packs.unpacking import Unpacked, packed_patient, unpack, whose
from game.explanations import explained
from game.flows.services import Services
from game.language import N_
from game.ui.entry import TextEntry
from game.ui.files import FilePicker
from hmi.errors import InputError


def save_pack(services: Services, patient_id: str) -> None:
    nav, store = services.nav, services.store

    def start(folder: Path) -> None:
        write = partial(packing.pack, store, patient_id, unused(folder / packing.dated_name(store, patient_id)))
        nav.work(N_("Saving"), write, lambda packed: nav.tell(N_("The pack is ready"), _told(packed.sentences)))

    nav.push(FilePicker(nav, services.last_folder, N_("Save the pack to a folder"), start))


def open_pack(services: Services, only_for: str | None = None) -> None:
    """In home mode it is `only_for` that patient."""
    nav = services.nav

    def read(path: Path) -> None:
        nav.work(N_("Checking the pack"), partial(PackFile, path), partial(_place, services, only_for))

    nav.push(FilePicker(nav, services.last_folder, N_("Open a pack"), read, (SUFFIX,)))


def _place(services: Services, only_for: str | None, file: PackFile) -> None:
    nav, store = services.nav, services.store
    known, packed_id = whose(store, file), packed_patient(file)[0].id

    def ask_where(patient_id: str) -> None:
        if store.find_patient(patient_id):
            hint = f"Somebody else is {patient_id} on this computer. Give the person in the pack another ID."
            nav.push(TextEntry(nav, "Another ID", hint, f"{patient_id}-2", ask_where))
            return
        merge = partial(_merge, services, file, patient_id)
        answers = {"A clinic's": partial(merge, clinic=True), "Their own, at home": partial(merge, home=True)}
        message = f"{patient_id} is new here. At home, MyoDrive opens on their one button, and the clinic prescribes."
        default = "Their own, at home" if file.header.from_clinic else "A clinic's"
        nav.ask("Whose computer is this?", message, answers, default=default)

    if only_for is not None and (known is None or known.id != only_for):
        raise InputError(N_("That pack is somebody else's, so nothing was changed; ask the clinic for yours."))
    if known:
        _merge(services, file, None)
    else:
        ask_where(packed_id)


def _told(sentences: list[str]) -> str:
    return " ".join(map(explained, sentences))


def _merge(services: Services, file: PackFile, as_id: str | None, *, clinic: bool = False, home: bool = False) -> None:
    nav = services.nav

    def done(merged: Unpacked) -> None:
        services.follow_screen(reread=True)
        if home:
            services.set_home_patient(merged.patient_id)
            nav.restart()
        else:
            nav.screen.enter()
        nav.tell(N_("The pack is in"), _told(merged.sentences))

    nav.work(N_("Opening the pack"), partial(unpack, services.store, file, as_id=as_id, clinic=clinic), done)
