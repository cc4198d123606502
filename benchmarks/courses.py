"""Whether the report's first page tells recovery from decline.

Simulated patients of each course calibrate once, then drive three times a week for six weeks, with the band put on
anew each day. With --data, the same rule is given each day's strength and co-activation from the healthy arms of
`month`.
"""

import argparse
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from takes import MOVES, Person, people

from clinic.measures.arm import COACTIVATION, POWER, STRENGTH, Measure
from clinic.measures.overview import Overview
from clinic.measures.progress import Judgement, judge
from clinic.records.patients import Patient, Side
from clinic.records.purposes import Purpose
from clinic.reports import write_report
from clinic.store import Store
from clinic.store.recorder import Recorder
from devices.simulator.course import PARETIC, WEEKS, Course
from devices.simulator.forearm import Forearm, Rig
from game.rules.autopilot import Autopilot
from game.session.lockstep import Lockstep
from game.session.planning import SignalFacts, make_plan, make_profile
from hmi.arm.measures import FoundHolds
from hmi.movements import Movement
from hmi.signal import Origin

DAYS = [7 * week + day for week in range(WEEKS) for day in (0, 2, 4)]
RIGHT = {
    Course.IMPROVING: Judgement.BETTER,
    Course.STABLE: Judgement.NO_CLEAR_CHANGE,
    Course.WORSENING: Judgement.WORSE,
}


def train(store: Store, patient_id: str, course: Course, seed: int, seconds: float, first: datetime) -> None:
    """Six weeks of one patient, filed as a device's so that they count. Each is impaired in their own proportions."""
    late, release, flexors, tone = np.random.default_rng(seed).uniform(0.6, 1.3, 4).tolist()
    body = replace(
        PARETIC,
        late_s=late * PARETIC.late_s,
        release_s=release * PARETIC.release_s,
        flexors=flexors * PARETIC.flexors,
        tone=tone * PARETIC.tone,
    )
    rig = Rig(channels=8, rate_hz=200, body=body, goniometer=False, course=course)
    store.add_patient(Patient(patient_id, Side.LEFT))
    prescription = replace(Purpose.EXTENSION.prescribe(store.prescription(patient_id), Side.LEFT), duration_s=seconds)
    store.prescribe(patient_id, prescription)
    profile = make_profile(Forearm(seed, rig).calibration(), prescription)
    for day in DAYS:
        arm = Forearm(seed, replace(rig, day=day), sitting=1 + day)
        arm.origin = Origin.DEVICE
        signal, road = SignalFacts("sim", arm.origin, arm.info, goniometer=False), 100 * seed + day
        plan = make_plan(
            profile, prescription, signal, seed=road, same_wearing=day == 0, store=store, patient_id=patient_id
        )
        with patch("game.session.drive.Recorder", partial(Recorder, started=first + timedelta(days=day))):
            profile = Lockstep(plan, arm, store, autopilot=Autopilot(prescription.movements, road)).run().profile


def verdicts(course: Course, seconds: float, out: Path | None, seed: int) -> list[Judgement]:
    patient_id, first = f"simulated-{course}-{seed}", datetime.now().replace(hour=10) - timedelta(days=DAYS[-1])
    with (
        nullcontext(out / patient_id) if out else tempfile.TemporaryDirectory() as folder,
        Store(Path(folder)) as store,
    ):
        train(store, patient_id, course, seed, seconds, first)
        if out:
            write_report(store, patient_id, out)
        overview = Overview.of(store.history(patient_id), [], store.prescription(patient_id), date.today())
        return [each.verdict for each in overview.movements]


def month(path: Path) -> list[list[Judgement]]:
    """Each movement's verdict, for every run of 18 days and for all 30."""
    person, measured = Person(path), {}
    for day in range(1, 31):
        recording = person.signal(day, range(4)).recording()
        measured[day] = FoundHolds.in_recording(recording, recording.samples.labels).measures

    def verdict(movement: Movement, days: range) -> Judgement:
        def daily(measure: Measure) -> dict[int, float]:
            return {day: value for day in days if (value := measure.of(measured[day][movement])) is not None}

        return judge({each: daily(each) for each in (STRENGTH, COACTIVATION)}, daily(POWER))[0]

    spans = [range(first, first + len(DAYS)) for first in range(1, 32 - len(DAYS))] + [range(1, 31)]
    return [[verdict(Movement(name), days) for name in MOVES] for days in spans]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--patients", type=int, default=20, help="of each course")
    parser.add_argument("--seconds", type=float, default=150, help="of each drive")
    parser.add_argument("--data", type=Path)
    parser.add_argument("--out", type=Path, help="a folder in which to keep the records and reports")
    parser.add_argument("--jobs", type=int)
    flags = parser.parse_args()

    for path in people(flags.data / "month") if flags.data else ():
        *runs, whole = month(path)
        claims = [[each is not Judgement.NO_CLEAR_CHANGE for each in run] for run in runs]
        print(
            f"{path.stem}: a change is claimed in {np.any(claims, axis=1).sum()} of {len(runs)} runs of 18 days, "
            f"and for {np.sum(claims)} of their {np.size(claims)} movements. Over 30 days: {', '.join(whole)}."
        )
    print("\n| Course | Right for every movement | Verdicts, by movement |\n|---|---|---|", flush=True)
    with ProcessPoolExecutor(flags.jobs) as pool:
        for number, course in enumerate(Course):
            seeds = range(1 + number * flags.patients, 1 + (number + 1) * flags.patients)
            found = list(pool.map(partial(verdicts, course, flags.seconds, flags.out), seeds))
            right = sum(set(each) == {RIGHT[course]} for each in found)
            tally = Counter(verdict for each in found for verdict in each)
            told = ", ".join(f"{times} {verdict}" for verdict, times in tally.most_common())
            print(f"| {course} | {right} of {len(found)} | {told} |", flush=True)


if __name__ == "__main__":
    main()
