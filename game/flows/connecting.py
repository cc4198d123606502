"""Getting a signal without holding up the window."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from clinic.records.patients import Patient
from devices.catalog import DeviceSetup
from devices.files import ReadOptions, read_recording
from devices.setup import DEVICE_JSON
from devices.stream import StreamState
from game.connection import SIMULATOR, Connection, for_a_new_wrist, title
from game.ui.entry import TextEntry
from hmi.errors import InputError
from hmi.signal import Origin

if TYPE_CHECKING:
    from game.app import App

Then = Callable[[Connection], object]


def remembered(app: "App") -> DeviceSetup | None:
    """The device that was used last, if any."""
    try:
        return DEVICE_JSON.decode(app.preferences.device)
    except InputError:
        return None


def origin(app: "App") -> Origin | None:
    """What kind of signal the next activity would run on."""
    if app.connection:
        return app.connection.origin
    if (setup := remembered(app)) is None:
        return None
    return Origin.SIMULATOR if setup.spec == SIMULATOR.spec else Origin.DEVICE


def attend_to(app: "App", patient: Patient) -> None:
    """Make this the current patient. A goniometer that was set up on somebody else's wrist is let go."""
    connection = app.connection
    if (
        connection
        and connection.origin is Origin.DEVICE
        and connection.measures_angles
        and connection.wearer not in (None, patient.id)
    ):
        app.disconnect()
    elif connection and connection.wearer != patient.id:
        app.connection = replace(connection, wearer=patient.id, calibrated=False)
    app.patient = patient


def connect(app: "App", setup: DeviceSetup, then: Then = lambda connection: None) -> None:
    def keep(connection: Connection) -> None:
        app.connection = replace(connection, wearer=app.patient.id if app.patient else None)
        app.prefer(device=DEVICE_JSON.encode(for_a_new_wrist(connection.setup)))
        then(app.connection)

    def open_it() -> Connection:
        app.disconnect()  # a port can be open only once
        return Connection.connect(setup, app.pace)

    app.work(f"Connecting: {title(setup)}", open_it, keep, "A board can take a few seconds to start.")


def open_recording(app: "App", path: Path, then: Then, rate_hz: float | None = None) -> None:
    """A file that states no rate is asked about here, since there is no flag to give."""

    def read() -> Connection | None:
        try:
            recording = read_recording(path, ReadOptions(rate_hz))
        except InputError as refusal:
            if rate_hz is None and "--rate" in str(refusal):
                return None
            raise
        app.disconnect()
        return Connection.play(recording, app.pace)

    def keep(connection: Connection | None) -> None:
        if connection is None:
            app.push(TextEntry(app, "Sampling rate", "The file does not say. Give it in Hz, such as 1000.", "", retry))
        else:
            app.connection = connection
            then(connection)

    def retry(typed: str) -> None:
        try:
            open_recording(app, path, then, float(typed.replace(",", ".")))
        except ValueError:
            raise InputError("That is not a number; give the rate in Hz, such as 1000.") from None

    app.work("Reading the recording", read, keep)


def ready(app: "App", then: Then) -> None:
    """Go on with a signal at its start: the one in hand, or else the remembered device."""
    connection = app.connection
    if connection and (connection.origin is not Origin.DEVICE or connection.stream.state is not StreamState.FAILED):
        app.connection = connection.afresh(app.pace)
        then(app.connection)
    elif setup := connection.setup if connection else remembered(app):
        connect(app, setup, then)
    else:
        raise InputError("No device has been chosen; choose one under Device, or the simulator to practise.")
