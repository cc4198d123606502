"""Running the drive, with a window or without."""

import os
from contextlib import nullcontext
from dataclasses import replace

from rich.console import Console

from clinic.backups.automatic import back_up_if_due
from clinic.disk.folder import JOURNEY
from clinic.records.patients import Patient
from clinic.store import Store
from devices.paced import Paced
from devices.stream import Stream
from game.rules.drivers import make_driver
from game.session.drive import Result
from game.session.live import LiveDrive
from game.session.lockstep import Lockstep
from game.session.logbook import GuestLogbook
from game.session.plan import Plan
from hmi.decoding.precompile import precompile
from myodrive.output import warn
from myodrive.playing.choices import plan_request
from myodrive.playing.request import Request
from myodrive.playing.sources import OpenSource, opened
from myodrive.records import open_store


def play_session(request: Request) -> tuple[Plan, Result]:
    with open_store() as store:
        store.claim()  # a store that would refuse the session should say so before anyone has played
        patient_id = request.patient_id
        if patient_id is not None:
            patient_id = (store.find_patient(patient_id) or Patient(patient_id)).id
        with opened(request, patient_id) as source:
            console = Console(stderr=True)
            with (
                console.status("Getting ready; the first launch takes longer") if console.is_terminal else nullcontext()
            ):
                plan = plan_request(request, source, store, patient_id)
                precompile()
            result = _drive(request, source, plan, store)
        if not result.problem and (refusal := back_up_if_due(store.folder)):
            warn([refusal])
        return plan, result


def _drive(request: Request, source: OpenSource, plan: Plan, store: Store) -> Result:
    feed = source.feed
    autopilot = make_driver(request.driver, plan.prescription.movements, plan.seed) if request.driver else None
    if request.driverless:
        warn(["Nobody is driving the virtual arm, so it will only rest; add --autopilot."])
    if request.headless and not request.screenshot:
        if isinstance(feed, Stream):
            return LiveDrive(plan, feed, store).run(lambda message: warn([message]))
        return Lockstep(plan, feed, store, autopilot=autopilot).run()

    if request.headless:  # a screenshot needs the drive drawn, but not shown
        os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
    from game.app import open_drive

    logbook = None
    if request.by_the_simulator_player:
        logbook = GuestLogbook(store.folder / JOURNEY)
        plan = replace(plan, journey=logbook.journey)
    with nullcontext(feed) if isinstance(feed, Stream) else Stream(Paced(feed)) as stream:
        return open_drive(
            plan,
            stream,
            store,
            autopilot=autopilot,
            screenshot=request.screenshot,
            linger=request.attended,
            logbook=logbook,
        )
