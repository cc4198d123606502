"""One hop of samples in, one decision out. It has no clock, thread or I/O: time is the sample count."""

import math
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from adaptation.arrays import Floats
from hmi.decision import Decision, Halt
from hmi.decoding.gates import NoiseGate, RejectionGate, ReleaseGate
from hmi.decoding.level import LevelGauge
from hmi.decoding.vote import REST, Vote
from hmi.effort.contraction import Tracker
from hmi.effort.fatigue import FatigueTrend
from hmi.features.frontend import Frontend
from hmi.features.window import Window
from hmi.learning.model import Model
from hmi.movements import MOVEMENTS, Command, Commands
from hmi.onset.stream import OnsetStream
from hmi.profile import Profile
from hmi.trust.score import Trust

LOUD_REST = 0.6  # a level at which something that the classifier calls rest is plainly a movement
LONGEST_DOUBT_S = 0.15  # for driving on a disturbed channel's last good measures
SLOWEST, FASTEST = 0.6, 1.5  # a weak contraction must still move the car, and straining must not pay


class Reading(NamedTuple):
    """What lay behind a decision, for the learner."""

    measures: Floats
    probabilities: list[float]
    streak: int  # hops for which the classifier has given this output
    age: int  # hops since the signal last changed


class Decoder:
    """Turns each hop of samples into a decision, by the model that it was last given."""

    def __init__(self, profile: Profile, model: Model, commands: Commands, rate_hz: float | None = None) -> None:
        info, settings, baseline = profile.info, profile.settings, profile.baseline
        self.samples = 0
        self._heard: tuple[Floats, list[float]] | None = None
        self._profile, self._settings, self._rate_hz = profile, settings, rate_hz or info.rate_hz
        self._commands = [Command.STOP] + [commands.get(movement, Command.STOP) for movement in profile.movements[1:]]
        self._codes = [movement.code for movement in profile.movements]
        untaught = len(self._codes)  # the place of a zero, after the taught movements' probabilities
        self._by_code = itemgetter(
            *(self._codes.index(m.code) if m.code in self._codes else untaught for m in MOVEMENTS)
        )
        self._hop_s = settings.hop_samples(info.rate_hz) / info.rate_hz
        self._frontend = Frontend(info, settings, baseline.humming, baseline.zero, baseline.loud)
        self.trust = Trust(baseline, self._hop_s, info.envelope, bool(info.ring))
        self._window = Window(settings, baseline.floor, info)
        self._vote = Vote(settings.vote, settings.quick_stop)
        self._noise = NoiseGate(self._hop_s)
        self._rejection = RejectionGate(self._hop_s)
        self._release = ReleaseGate(self._hop_s) if settings.letting_go and not profile.detector else None
        self._tracker = Tracker(
            info.channels, info.rate_hz, baseline.floor, settings.published_tracker, ceiling=10 * baseline.working
        )
        self._fatigue = FatigueTrend(info.rate_hz, info.channels)
        self._onset = None
        if profile.detector and profile.detector_rest is not None:
            self._onset = OnsetStream(
                profile.detector, profile.detector_rest, info.rate_hz, info.envelope, effort=profile.detector_effort
            )
        self.spare_channels = info.channels - (1 if profile.detector else _channels_needed(profile))
        self._doubt_s = 0.0
        self._calm = 0  # hops since a trusted channel was last disturbed
        self.adopt(model)

    @property
    def reading(self) -> Reading | None:
        """None when the newest window is not fit to learn from."""
        return Reading(*self._heard, self._vote.streak, self._window.age) if self._heard else None

    def adopt(self, model: Model) -> None:
        self.model, self._rejects = model, bool(model.spheres) and not self._onset
        self._features, self._shape = (np.zeros(width) for width in model.encoder.widths)
        self._count_channels()

    def step(self, block: Floats) -> Decision:
        self.samples += len(block)
        self._heard = None
        if not self._frontend.process(block):
            self._window.restart()
            return self._halt(Halt.GAP)
        frontend, trust = self._frontend, self.trust
        if self._settings.trust and frontend.settled and trust.update(frontend.stats, frontend.hum):
            self._count_channels()
        # Until the learner has retrained without a channel, the model sees that channel's last good measures.
        frozen, missing = trust.ignored, trust.missing
        measures = self._window.update(frontend.clean, frozen)
        deviation = self._tracker.update(frontend.clean)
        self._calm = self._calm + 1 if missing == len(self._excluded) else 0
        self._doubt_s = 0.0 if self._calm else self._doubt_s + self._hop_s
        detector = self._profile.detector
        if frozen[detector.channel] if detector else missing > self.spare_channels:
            return self._halt(Halt.SENSORS)
        if not self._window.full:
            return self._halt(Halt.GAP if self.samples > len(block) * self._window.shortest else None)

        self.model.encoder.encode_into(measures, self._features, self._shape)
        probabilities = self.model.classifier.predict_proba_one(self._features)
        if self._onset and detector:
            active = self._onset.process(frontend.clean[:, detector.channel])[-1]
            probabilities = [float(not active), float(active)]
        label = self._vote.cast(probabilities.index(max(probabilities)))
        gauge = self._gauge
        gauge.hear(deviation)
        level = gauge.level(label or probabilities.index(max(probabilities[1:]), 1))
        alone = self._rejects and label != REST and gauge.one_channel_alone(label)
        if self._noise.stops(label, alone):
            label, level = REST, 0.0
        refused = self._refuses(label, level)
        if self._calm >= self._window.shortest and not alone:
            self._heard = measures, probabilities
        if refused or gauge.whispers(label, level):
            label = REST
        if label != REST and self._doubt_s > LONGEST_DOUBT_S:
            return self._halt(Halt.SENSORS)
        if self._release and not self._release.passes(label, gauge.strength(label)):
            label = REST
        if not self._profile.info.envelope:
            self._fatigue.update(frontend.clean, self._codes[label], ~frozen if missing else None)
        return self._decide(label, level, probabilities, Halt.REJECTED if refused else None)

    def _count_channels(self) -> None:
        usable, detector = self.trust.usable, self._profile.detector
        self._excluded = tuple(np.flatnonzero(~usable).tolist())
        counted = np.arange(len(usable)) == detector.channel if detector else usable
        self._gauge = LevelGauge(self.model, self._profile.baseline, counted)

    def _refuses(self, label: int, level: float) -> bool:
        if self._rejects and (label != REST or level > LOUD_REST):
            return self._rejection.refuses(label, self.model.spheres[label].strangeness(self._shape))
        self._rejection.lapse()
        return False

    def _halt(self, reason: Halt | None) -> Decision:
        self._vote.clear()
        if self._release:
            self._release.passes(REST, 0.0)
        return self._decide(REST, 0.0, [0.0] * len(self._codes), reason)

    def _decide(self, label: int, level: float, probabilities: list[float], halt: Halt | None) -> Decision:
        command = self._commands[label]
        if command is Command.STOP:
            speed = 0.0
        elif self._settings.doubling:
            speed = 2.0 if self._vote.unanimous else 1.0
        else:
            speed = min(SLOWEST + (1 - SLOWEST) * level, FASTEST)
        trust, fatigue = self.trust, self._fatigue
        return Decision(
            self.samples,
            (self.samples - 1) / self._rate_hz,
            self._profile.movements[label],
            command,
            speed,
            level,
            probabilities[label],
            self._by_code([*probabilities, 0.0]),
            halt,
            trust.values,
            trust.faults,
            self._excluded,
            fatigue.fall,
            fatigue.tired,
        )


def _channels_needed(profile: Profile) -> int:
    """Half of those that were calibrated, and one for each movement up to three."""
    live = int(profile.baseline.live.sum())
    return min(live, max(math.ceil(live / 2), min(len(profile.movements) - 1, 3)))
