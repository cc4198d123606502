"""The cost of a decision beside LibEMG's, of an online update beside a refit, and of a calibration.

The signal is the simulator's: 4 channels at 1 kHz. The two sides of each ratio take turns within one run.
"""

import argparse
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from sklearn.svm import SVC

from adaptation.samples import Samples
from devices.simulator.forearm import Forearm
from hmi.calibration import calibrate
from hmi.decoding.decoder import Decoder
from hmi.decoding.pipeline import Pipeline
from hmi.decoding.precompile import precompile
from hmi.features.encoder import Encoder
from hmi.learning.model_builder import ModelBuilder
from hmi.modes import Adapt
from hmi.movements import DEFAULT_COMMANDS, MOVEMENTS
from hmi.profile import Profile
from hmi.signal import Chunk, join

HOP, HOLD = 25, 2500  # samples
ROUNDS = 9


def seconds(work: Callable[..., object], *arguments: object) -> float:
    began_s = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began_s


def play(arm: Forearm, holds: int) -> Chunk:
    chunks = []
    for hold in range(holds):
        arm.intend(MOVEMENTS[hold % len(MOVEMENTS)])
        chunks.append(arm.take(HOLD))
    return join(chunks)


def decisions(profile: Profile, peer_python: Path | None) -> None:
    """With a model that has learned its fill. Lessons run on their own thread, as in play."""
    arm, trained = Forearm(1), Pipeline(profile, Adapt.SUPERVISED)
    trained.feed(play(arm, 120))
    pipeline = Pipeline(trained.profile(), Adapt.UNSUPERVISED, background=True)
    command = [peer_python or "", Path(__file__).with_name("libemg_peer.py")]
    peer = peer_python and subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    ours_s, theirs_s = [], []
    for _ in range(ROUNDS):
        signal = play(arm, 10)
        hops = [signal[start : start + HOP] for start in range(0, len(signal), HOP)]
        ours_s.append(np.median([seconds(pipeline.feed, hop) for hop in hops]))
        pipeline.profile()  # waits for the learner, so that the peer has the machine to itself
        if peer and peer.stdin and peer.stdout:
            print(file=peer.stdin, flush=True)
            theirs_s.append(float(next(line for line in peer.stdout if line.startswith("median")).split()[1]))
    pipeline.close()
    print(f"A decision with every guard on: {1e6 * np.median(ours_s):.0f} µs")
    if peer:
        peer.communicate()
        ratio = np.median(np.divide(ours_s, theirs_s))
        print(f"LibEMG, features and LDA: {1e6 * np.median(theirs_s):.0f} µs; ratio {ratio:.3f} (target: 0.15 at most)")


def updates(profile: Profile) -> None:
    """A labelled sample every 100 ms for 30 minutes, learned a hundred at a time."""
    builder, signal = ModelBuilder(profile), play(Forearm(1), 720 + 4 * ROUNDS)
    assert signal.labels is not None
    decoder, values, labels = Decoder(profile, builder.model(), DEFAULT_COMMANDS), [], []
    for start in range(0, len(signal), HOP):
        decoder.step(signal.emg[start : start + HOP])
        if decoder.reading and start % 100 == 0 and start % HOLD >= 500:
            values.append(decoder.reading.measures)
            labels.append(signal.labels[start])
    seen = Samples.of(np.array(values), np.array(labels))
    points, _ = Encoder.fit(profile.anchors.values, profile.baseline, profile.baseline.live, True).encode(seen.values)

    def update(batch: Samples) -> None:
        builder.learn(batch)
        builder.model()

    ends = range(100, len(seen) + 1, 100)
    ours_s = [seconds(update, seen[end - 100 : end]) for end in ends][-ROUNDS:]
    batch = SVC(C=profile.tuning.cost, gamma=profile.tuning.gamma)
    theirs_s = [seconds(batch.fit, points[:end], seen.labels[:end]) for end in ends[-ROUNDS:]]
    print(
        f"An update with 100 samples, spheres included: {1e3 * np.median(ours_s):.1f} ms; refitting SVC on {ends[-1]}: "
        f"{1e3 * np.median(theirs_s):.0f} ms; {np.median(theirs_s) / np.median(ours_s):.0f} times faster (target: 10)"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-python", type=Path, help="the Python of an environment that has LibEMG")
    flags = parser.parse_args()

    precompile()
    taught = Forearm(1).calibration()
    print(f"Calibrating on {taught.seconds:.0f} s: {seconds(calibrate, taught):.2f} s (target: 2)")
    profile = calibrate(taught)
    decisions(profile, flags.peer_python)
    updates(profile)


if __name__ == "__main__":
    main()
