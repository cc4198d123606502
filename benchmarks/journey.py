"""Simulated patients drive the whole journey, through the real decoder, in sessions of 20 minutes.

    python benchmarks/journey.py [--only NAME] [--sessions 30] [--jobs 2]
    python benchmarks/journey.py --real [--people 6]

Each session is a new day's signal that opens with a warm-up, learns from the road and is stored, and the next carries
on from the records. With --real, people of the armband set instead drive 20 minutes from stage 21, on their real holds.
"""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from takes import DATA, people, recording

from clinic.records.journey import STAGES, Journey
from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.records.purposes import Purpose
from clinic.records.skills import Mix, Skill
from clinic.store import Store
from devices.simulator.forearm import Forearm, Rig
from devices.simulator.recorded import RecordedArm
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.plan import Plan
from game.session.planning import SignalFacts, make_plan, make_profile
from hmi.modes import Adapt
from hmi.movements import Command, Movement

SESSION = Prescription(duration_s=1200)
SESSIONS = range(12, 31)
SUCCESS = (0.72, 0.88)
SHARE_ERROR = 0.03


def purpose(which: Purpose, mix: Mix = Mix.BALANCED) -> Prescription:
    return replace(which.prescribe(SESSION, Side.LEFT), mix=mix)


STEERING = replace(SESSION, commands={Movement.FLEXION: Command.LEFT, Movement.EXTENSION: Command.RIGHT})
PATIENTS = {
    "Weakest, one muscle": ("weakness=0.9,late=2,release=5,flexors=0.5,tone=0.1", purpose(Purpose.ONE_MUSCLE)),
    "Paretic, worsening": ("course=worsening", purpose(Purpose.EXTENSION, Mix.RELEASE)),
    "Paretic, separating": ("course=improving", purpose(Purpose.SELECTIVITY, Mix.SEPARATION)),
    "Mild, cruising": ("weakness=0.3,late=0.5,release=1", STEERING),
    "Strong, every way": ("weakness=0", purpose(Purpose.EVERY_WAY)),
}


@dataclass(frozen=True)
class Travelled:
    journey: Journey
    asked: Counter
    prescription: Prescription

    @property
    def success(self) -> float:
        tallies = self.journey.skills.values()
        return sum(each.successes for each in tallies) / sum(each.tries for each in tallies)

    @property
    def share_error(self) -> float:
        return max(
            abs(self.asked[move] / self.asked.total() - share) for move, share in self.prescription.shares.items()
        )

    def row(self, name: str) -> str:
        by_session = [
            sum(each.successes for each in leg.skills.values()) / sum(each.tries for each in leg.skills.values())
            for leg in self.journey.legs
        ]
        skills = self.journey.skills
        cells = [
            f"{len(self.journey.legs)}",
            f"{self.journey.stage}",
            f"{self.success:.0%} ({min(by_session):.0%} to {max(by_session):.0%})",
            f"{100 * self.share_error:.1f}",
            f"{self.journey.stars}",
            *(
                f"{found.successes / found.tries:.0%} at {found.difficulty:.2f}" if (found := skills.get(skill)) else ""
                for skill in Skill
            ),
        ]
        return f"| {name} | {' | '.join(cells)} |"


def simulated(most_sessions: int, name: str) -> Travelled:
    (options, prescription), asked = PATIENTS[name], Counter()

    def arm_on(day: int) -> Forearm:
        return Forearm(5, Rig.parse(f"sim,rate=200,channels=8,goniometer=no,day={2 * day},{options}"), 1 + day)

    profile = make_profile(arm_on(0).calibration(), prescription)
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
        patient_id = store.ensure_patient("P1").id
        for day in range(most_sessions):
            arm = arm_on(day)
            signal = SignalFacts("sim", arm.origin, arm.info, goniometer=False)
            plan = make_plan(profile, prescription, signal, seed=day, same_wearing=False, store=store, patient_id="P1")
            drive = Lockstep(plan, arm, store, autopilot=Autopilot(prescription.movements, day))
            result = drive.run()
            profile = result.profile
            asked.update(answer.movement for answer in drive.world.exercise.answers)
            if result.stage > STAGES:
                break
        return Travelled(store.players.journey(patient_id, arm.origin), asked, prescription)


def real(path: Path) -> Travelled:
    prescription, seed = purpose(Purpose.EVERY_WAY), int(path.stem[1:])
    profile = make_profile(recording(path, 1, range(2)), prescription)
    plan = Plan(profile, prescription, Adapt.ROAD, seed, journey=Journey.from_stage(21))
    drive = Lockstep(
        plan, RecordedArm(recording(path, 1, range(2, 6)), seed), autopilot=Autopilot(list(Movement), seed)
    )
    journey = plan.journey.after(drive.run().leg)
    return Travelled(journey, Counter(answer.movement for answer in drive.world.exercise.answers), prescription)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", default="", help="the patients with this in their name")
    parser.add_argument("--sessions", type=int, default=SESSIONS[-1], help="at most")
    parser.add_argument("--real", action="store_true")
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--people", type=int, help="the first few only")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    who = people(flags.data / "armband", flags.people) if flags.real else [n for n in PATIENTS if flags.only in n]
    print(f"| Patient | Sessions | Stage | Success (by session) | Shares off by | Stars | {' | '.join(Skill)} |")
    print("|---" * (6 + len(Skill)) + "|")
    met = True
    with ProcessPoolExecutor(flags.jobs) as pool:
        for each, found in zip(
            who, pool.map(real if flags.real else partial(simulated, flags.sessions), who), strict=True
        ):
            print(found.row(each.stem if flags.real else each), flush=True)
            finished = found.journey.stage > STAGES and len(found.journey.legs) in SESSIONS
            met &= (flags.real or finished) and SUCCESS[0] <= found.success <= SUCCESS[1]
            met &= found.share_error <= SHARE_ERROR
    print("Every target is met." if met else "A target is missed.")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
