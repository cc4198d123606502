"""A walk past every screen of the shell, with awkward content. It yields a name at each."""

from datetime import datetime, timedelta

import pygame

from clinic.records.patients import Patient, Side
from clinic.records.sessions import Session, SessionState
from devices.catalog import Found
from devices.simulator.troubles import Trouble
from game.screens.history import TrendCard
from game.ui.dialogs import Waiting
from hmi.signal import Origin

LONG_ID = "李明 Иванова-" + "W" * 50
NOTES = "Left MCA infarct in March. Tires after ten minutes; prefers mornings. <b>محمد علي</b> 李明\n" * 30


def tour(clinic, folder, channels=4):
    app, press = clinic.app, clinic.press
    yield "home"
    press("Settings")
    yield "settings"
    press("Back", "Records")
    yield "records-empty"
    press("Back", "Patients")
    yield "patients-empty"
    press("New patient")
    yield "new-patient"
    press("ID")
    yield "entry"
    press("Clear", "Done")
    yield "mistake"
    press("OK", "Back", "Back", "Back")

    for number in range(120):
        app.services.store.add_patient(
            Patient(f"P{number:03}", list(Side)[number % 3], "Prefers mornings" * (number % 2))
        )
    app.services.store.add_patient(Patient("0 " + LONG_ID, Side.LEFT, NOTES))
    press("Patients")
    yield "patients"
    press("Open 0 " + LONG_ID)
    yield "patient-new"
    press("Details")
    yield "details"
    press("Notes")
    yield "notes"
    press("Back", "Delete")
    yield "delete"
    app.services.last_folder.path = folder
    for name in ("Exports", "A folder with a very long name that goes on and on and on", "患者"):
        (folder / name).mkdir(exist_ok=True)
    press("Keep", "Export")
    yield "folder"
    press("Back", "Back", "Device")
    yield "devices-none"

    clinic.plug_in(channels)
    clinic.plugged_in += [Found(f"myo:COM{number}", "Myo armband", f"Its dongle on COM{number}") for number in range(7)]
    clinic.wait_for("Arduino Uno")
    yield "devices"
    press("serial:COM7")
    clinic.wait_for("The signal is good")
    yield "signal"
    clinic.arm.active = frozenset({Trouble.HUM, Trouble.DETACH})
    press(f"Input {channels - 2}")
    clinic.wait_for("mains hum")
    yield "signal-faults"
    clinic.arm.active = frozenset()
    press(f"Input {channels - 2}", "Goniometer")
    yield "goniometer"
    press("Start")
    clinic.wait_for("Next:")
    yield "guided-rest"
    clinic.wait_for("little finger")
    clinic.wait_for("Hold it there")
    yield "guided"
    clinic.wait_for("Reaches")
    yield "goniometer-ranges"
    press("Done", "Done", "Screening")
    yield "screening"
    clinic.user.step("Movements", 2)
    press("Start")
    clinic.wait_for("muscle activity to train with", step_s=0.5)
    clinic.user.wait_until(lambda: not clinic.sees("Drawing the plot"))
    yield "findings"
    press("Each channel")
    yield "channels"
    press("Done", "Done", "Prescription")
    yield "prescription"
    press("Time and effort")
    yield "prescription-dose"
    clinic.user.step("Driving time", 1)
    press("Back")
    yield "unsaved"
    press("Discard", "Calibration", "Start")
    clinic.wait_for("Use this calibration", step_s=0.5)
    press("Use this calibration")
    yield "patient-ready"
    press("Drive")
    clinic.play(0.5)
    clinic.user.key(pygame.K_ESCAPE)
    press("Finish", "Done", "History")
    yield "history-first"
    _fill(app.nav.screen)
    yield "history"
    press(app.nav.screen.sessions[0].id)
    yield "session"
    press("Close", "Back", "Back", "Back")
    yield "home-returning"
    press("Records")
    _fill(app.nav.screen)
    yield "records"
    app.nav.push(
        Waiting(app.nav.pop, app.surface, "Getting ready", "The first launch takes longer.", _Endless(), print)
    )
    app.frame(2)
    yield "waiting"


def _fill(history):
    """Months of sessions, put straight on the screen, since driving them would take months."""
    first = datetime(2026, 9, 28, 10, 30)
    history.sessions += [
        Session(f"s{day}", LONG_ID, first - timedelta(day), origin, state, 3600.0, 1234 - 99 * day, day, 10, "sim")
        for day, (origin, state) in enumerate(list(zip(Origin, SessionState, strict=True)) * 20)
    ]
    if history.trends:
        values = ([20, 24, 23, 31, 36, 35, 44], [2.1, 2.4, 3.0, 2.8, 12.5], [0.62], [0.2, 0.3, 0.3, 0.45, 1.0])
        history.trends = [
            TrendCard(each.title, new, each.form) for each, new in zip(history.trends, values, strict=True)
        ]


class _Endless:
    done = False
