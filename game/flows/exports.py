"""Records on their way out: reports to the browser, exports and backups to a folder."""

import shutil
import webbrowser
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from clinic.store import Store
from game.ui.files import FilePicker

if TYPE_CHECKING:
    from game.app import App

SHOWN_REPORTS = "shown-reports"  # in the data folder


def show_report(app: "App", identifier: str) -> None:
    """Open a patient's or a session's report in the browser, or failing that offer to save it."""
    store = app.store

    def write_and_open() -> bool:
        app.warm.result()
        return webbrowser.open(_write_report(store, identifier, store.folder / SHOWN_REPORTS).as_uri())

    def explain(opened: bool) -> None:
        if opened:
            app.ask("The report is in your browser", "Print it from there, or save a copy.", save, no="OK")
        else:
            app.ask("No browser would open", "Save the report, and open it on another computer.", save)

    save = {"Save a copy": lambda: _save(app, "Save the report", lambda out: _write_report(store, identifier, out))}
    app.work("Writing the report", write_and_open, explain)


def forget_shown_reports(store: Store) -> None:
    """They are copies of patients' data, which must not outlive the window or the patient."""
    shutil.rmtree(store.folder / SHOWN_REPORTS, ignore_errors=True)


def export(app: "App", identifier: str | None) -> None:
    """A patient whole, one session, or with no identifier a table of every session."""
    store = app.store

    def write(folder: Path) -> Path:
        app.warm.result()
        from clinic.export.folders import export
        from devices.files import write_recording

        return export(store, identifier, folder, write_recording)

    _save(app, "Export to a folder", write)


def back_up(app: "App") -> None:
    store = app.store

    def write(folder: Path) -> Path:
        store.backup(path := folder / f"myodrive-{datetime.now():%Y%m%d-%H%M%S}.sqlite")
        return path

    _save(app, "Back up to a folder", write)


def _save(app: "App", title: str, write: Callable[[Path], Path]) -> None:
    def start(folder: Path) -> None:
        app.work("Saving", lambda: write(folder), lambda path: app.tell("Saved", str(path)))

    app.push(FilePicker(app, title, start))


def _write_report(store: Store, identifier: str, folder: Path) -> Path:
    from clinic.reports import write_report  # brings matplotlib, which the home screen cannot wait for

    return write_report(store, identifier, folder)
