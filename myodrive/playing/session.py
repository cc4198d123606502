"""Running the drive, with a window or without."""

from contextlib import nullcontext

from clinic.patients import Patient
from clinic.store import Store
from devices.paced import Paced
from devices.simulator.arm import Arm
from devices.stream import Stream
from game.rules.autopilot import Autopilot
from game.session.drive import Result
from game.session.live import LiveDrive
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from hmi.warmup import warm_up
from myodrive.output import warn
from myodrive.playing.planning import make_plan
from myodrive.playing.request import Request
from myodrive.playing.sources import opened


def play_session(request: Request) -> tuple[Plan, Result]:
    with Store() as store:
        store.claim()  # a store that would refuse the session should say so before anyone has played
        patient = None
        if request.patient_id is not None:
            patient = store.find_patient(request.patient_id) or Patient(request.patient_id)
        with opened(request, patient and patient.id) as signal:
            plan = make_plan(request, signal, store, patient and store.ensure_patient(patient.id).id)
            feed = signal.feed
            autopilot = Autopilot(plan.prescription.movements, plan.seed) if request.autopilot else None
            if request.headless and isinstance(feed, Arm) and autopilot is None:
                warn(["Nobody is driving the virtual arm, so it will only rest; add --autopilot."])
            if request.headless and not isinstance(feed, Stream):
                return plan, Lockstep(plan, feed, store, autopilot=autopilot).run()
            warm_up()
            with nullcontext(feed) if isinstance(feed, Stream) else Stream(Paced(feed)) as stream:
                if request.headless:
                    return plan, LiveDrive(plan, stream, store).run(lambda message: warn([message]))
                from game.app import open_drive

                return plan, open_drive(plan, stream, store, autopilot=autopilot, screenshot=request.screenshot)
