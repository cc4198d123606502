"""Frame times, and the delay from a sample's arrival to its decision, in a live drive on the simulator.

    python benchmarks/frames.py [--seconds 60] [--stage 55] [--size 1280x720] [--channels 4] [--rate 1000] [--therapist]
    python benchmarks/frames.py --beside CHECKOUT [--rounds 3]

It is the real drive screen in a real window, drawn in software at 60 frames a second while the decoder learns from the
road and the session is recorded. With no desktop, run it under xvfb-run. A frame's time runs from reading events to
the end of the flip. A decision's delay runs from the source handing over its newest sample to the pipeline's return.
The drive has a ghost and music, and its warm-up is not counted.

With --beside, it takes turns with the same script in another checkout, such as one of release 1, and compares the CPU
time of their frames.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pygame

from clinic.records.journey import STAGE_S, Journey, Leg
from clinic.records.prescription import Prescription
from devices.paced import Paced
from devices.simulator.forearm import Forearm, Rig
from devices.stream import Stream
from game.app import App
from game.flows.driving import Driving
from game.overlays.dashboard import Panel
from game.rules.autopilot import Autopilot
from game.rules.world import Phase
from game.session.plan import Plan
from hmi.calibration import calibrate
from hmi.decision import Output
from hmi.decoding.pipeline import Pipeline
from hmi.decoding.precompile import precompile
from hmi.modes import Adapt
from hmi.signal import Chunk

FRAME_TARGET_MS = 16.7
DELAY_TARGET_MS = 5.0
MEMORY_TARGET_MB = 400
CPU_SHARE_TARGET = 0.7  # of the other checkout's
# Runs a checkout's own script, and then gives the mean and the median of what it timed.
REPORTING = """
import statistics, sys, frames
close = frames.TimedApp.close
def report(app):
    close(app)
    print(statistics.mean(app.cpu_ms[:-1]), statistics.median(app.cpu_ms[:-1]), file=sys.stderr)
frames.TimedApp.close = report
frames.main()
"""


class Stamped(Paced):
    """Notes when each packet arrives."""

    def __init__(self, forearm: Forearm) -> None:
        super().__init__(forearm)
        self.ends = [0]  # how many samples had come, after each packet
        self.times = [0.0]

    def read(self) -> Chunk:
        chunk = super().read()
        self.times.append(time.perf_counter())
        self.ends.append(self.ends[-1] + len(chunk))
        return chunk


class TimedApp(App):
    def __init__(self, size: tuple[int, int]) -> None:
        super().__init__(size)
        self.wall_ms: list[float] = []
        self.cpu_ms: list[float] = []
        self.counts: Callable[[], bool] = lambda: True

    def frame(self, elapsed_s: float) -> None:
        wall, cpu = time.perf_counter(), time.thread_time()
        super().frame(elapsed_s)
        if not self.counts():
            return
        self.wall_ms.append(1000 * (time.perf_counter() - wall))
        self.cpu_ms.append(1000 * (time.thread_time() - cpu))


def measure(options: argparse.Namespace) -> bool:
    precompile()
    forearm = Forearm(1, Rig(options.channels, options.rate))
    ghost = Leg(date.today(), 3, 1, 100.0, 0, ghost=tuple((4.0 * each, 10 * each) for each in range(1000)))
    journey = Journey((ghost,), head_start_s=(options.stage - 1) * STAGE_S)
    plan = Plan(calibrate(forearm.calibration()), Prescription(), Adapt.ROAD, seed=1, journey=journey)
    plan = replace(plan, prescription=Prescription(duration_s=options.seconds + plan.warm_up_s))
    width, height = map(int, options.size.split("x"))
    app, source, plain_feed = TimedApp((width, height)), Stamped(forearm), Pipeline.feed
    stream, decided = Stream(source), []

    def feed(pipeline: Pipeline, chunk: Chunk) -> Output:
        output = plain_feed(pipeline, chunk)
        now = time.perf_counter()
        decided.extend((decision.sample, now) for decision in output.decisions)
        return output

    # Nothing is drained, so that the decoder and the source count samples from the same one.
    with patch.object(Pipeline, "feed", feed), patch.object(stream, "drain"), stream:
        autopilot = Autopilot(plan.prescription.movements, plan.seed)
        driving = Driving(app.services, stream, app.services.store, autopilot=autopilot)
        screen = driving.drive_screen(plan, then=lambda _: app.nav.pop())
        screen.dashboard.panel = Panel.THERAPIST if options.therapist else Panel.SCORE
        app.nav.push(screen)
        app.counts = lambda: screen.drive.world.phase is not Phase.WARM_UP
        driver, began = pygame.display.get_driver(), time.perf_counter()
        app.run()
    result = screen.drive.finish()
    arrivals = [(source.times[bisect_left(source.ends, sample)], now) for sample, now in decided]
    delays_ms = [1000 * (now - arrived) for arrived, now in arrivals if arrived > began]
    wall_ms, cpu_ms = np.array(app.wall_ms[:-1]), app.cpu_ms[:-1]  # the last frame saves the session
    in_time = float(np.mean(wall_ms < FRAME_TARGET_MS))

    print(f"{options.size} on {driver}, {options.channels} channels at {options.rate:g} Hz, stage {options.stage}")
    print(f"{result.samples_learned} samples learned; session {'recorded' if result.session else 'NOT recorded'}")
    counted_s = decided[-1][1] - began - screen.drive.world.warm_up_s
    print(f"{len(wall_ms) / counted_s:.1f} frames a second, {in_time:.2%} under {FRAME_TARGET_MS} ms")
    print(f"{'ms':<22}{'median':>8}{'99%':>8}{'worst':>8}")
    for name, values in (("Frame", wall_ms), ("Frame, CPU alone", cpu_ms), ("Arrival to decision", delays_ms)):
        print(f"{name:<22}" + "".join(f"{value:8.2f}" for value in np.percentile(values, (50, 99, 100))))
    memory_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Mean CPU {np.mean(cpu_ms):.2f} ms a frame; {memory_mb:.0f} MB at most")
    working = result.samples_learned > 0 and result.session is not None and result.problem is None
    prompt = bool(np.percentile(delays_ms, 99) < DELAY_TARGET_MS)
    return working and prompt and in_time >= 0.99 and memory_mb < MEMORY_TARGET_MB


def cpu_ms_in(checkout: Path, *flags: str) -> list[float]:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join((str(checkout), str(checkout / "benchmarks")))}
    command = [sys.executable, "-c", REPORTING, *flags]
    ran = subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True, check=False)
    print(f"{checkout}\n{ran.stdout}", flush=True)
    return [float(figure) for figure in ran.stderr.splitlines()[-1].split()]


def compare(options: argparse.Namespace) -> bool:
    flags = [f"--{name}={getattr(options, name)}" for name in ("seconds", "size", "channels", "rate")]
    here, other = Path(__file__).resolve().parents[1], options.beside.resolve()
    rounds = [
        (cpu_ms_in(here, *flags, f"--stage={options.stage}"), cpu_ms_in(other, *flags)) for _ in range(options.rounds)
    ]
    ours, theirs = np.mean(rounds, axis=0)
    for name, mine, its in zip(("Mean", "Median"), ours, theirs, strict=True):
        print(f"{name} CPU a frame: {mine:.2f} ms against {its:.2f} ms, a share of {mine / its:.2f}")
    return bool((ours <= CPU_SHARE_TARGET * theirs).all())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--stage", type=int, default=55)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--channels", type=int, default=4)
    parser.add_argument("--rate", type=float, default=1000)
    parser.add_argument("--therapist", action="store_true", help="with the therapist's view open")
    options = parser.parse_args()
    os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
    os.environ.setdefault("SDL_AUDIODRIVER", "dummy")  # so that the music is made and mixed, sound card or none
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MYODRIVE_HOME"] = folder
        met = compare(options) if options.beside else measure(options)
    print("Every target is met." if met else "A target is missed.")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
