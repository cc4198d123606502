"""From word of damage, or from Records, to a backup put in place."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from clinic.backups.restoring import Restoration, start_afresh
from clinic.disk.folder import home
from clinic.disk.troubles import RESTORE
from game.flows.services import Services
from game.language import N_
from game.screens.restore import RestoreLinks, RestoreScreen
from game.ui.files import FilePicker
from game.ui.screen import Underneath

MOST_TOLD = 3


def offer(services: Services, title: str, message: str) -> None:
    message = message.replace(RESTORE, "restore a backup")  # the button says where
    services.nav.ask(title, message, {N_("Restore a backup"): partial(open_restore, services)}, no="OK")


def tell_of_warnings(services: Services) -> None:
    """Each once, and with the way to a backup where there is damage."""
    if untold := services.untold_warnings():
        more = f"\nThere are {len(untold) - MOST_TOLD} more like these." if untold[MOST_TOLD:] else ""
        message = "\n".join(untold[:MOST_TOLD]) + more
        if services.store_if_open and services.store_if_open.damage.items:
            offer(services, N_("Part of the records is damaged"), message)
        else:
            services.nav.tell(N_("About the records"), message)


def open_restore(services: Services) -> None:
    nav, check = services.nav, partial(_check, services)

    def afresh() -> None:
        message = "The damaged records are set aside, and MyoDrive starts with no patients."
        replace = partial(_replace, services, partial(start_afresh, home()), N_("The records are now empty."))
        nav.confirm("Start with no records?", message, "Start afresh", replace)

    links = RestoreLinks(
        restore=check,
        choose_file=lambda: nav.push(
            FilePicker(nav, services.last_folder, "Choose a backup", check, (".sqlite", ".damaged"))
        ),
        start_afresh=None if services.store_if_open else afresh,
    )
    nav.push(RestoreScreen(nav, home(), links))


def _check(services: Services, backup: Path) -> None:
    services.nav.work("Checking the backup", partial(Restoration, backup, home()), partial(_confirm, services))


def _confirm(services: Services, ready: Restoration) -> None:
    nav, found = services.nav, ready.audit
    declined = Underneath(nav.pop, ready.close)

    def finish() -> None:
        with ready:
            ready.finish()

    def agree() -> None:
        declined.tidy = lambda: None
        _replace(services, finish, f"The records now hold {found.contents}.")

    message = f"It holds {found.contents}. Anything newer stays in the records that are set aside."
    if found.damaged:
        message += f" It has damage in {found.damage}, so choose another if you can."
    nav.push(declined)
    nav.confirm("Restore this backup?", message, "Restore anyway" if found.damaged else "Restore", agree)


def _replace(services: Services, replace: Callable[[], object], outcome: str) -> None:
    nav = services.nav

    def work() -> None:
        services.close_store()
        replace()

    nav.unwind()  # every screen but the first holds the old store
    nav.work(N_("Restoring"), work, lambda _: nav.tell(N_("Done"), outcome))
