"""One hop of samples in, one decision out. It has no clock, thread or I/O: time is the sample count."""

import math
from dataclasses import dataclass

import numpy as np

from adaptation.arrays import Floats
from hmi.decision import Decision, Halt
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

STRANGENESS_S = 0.1  # a pattern's distance from its sphere is smoothed over this long
LOUD_REST = 0.6  # a level at which something that the classifier calls rest is plainly a movement
FAINTEST = 0.07  # a level under this is rest, for a movement that calibration showed to be far louder
LONGEST_DOUBT_S = 0.15  # for driving on a disturbed channel's last good measures
SLOWEST, FASTEST = 0.6, 1.5  # a weak contraction must still move the car, and straining must not pay


@dataclass(frozen=True, slots=True, eq=False)
class Reading:
    """What lay behind a decision, for the learner."""

    measures: Floats
    probabilities: Floats
    streak: int  # hops for which the classifier has given this output
    age: int  # hops since the signal last changed


class Decoder:
    """Turns each hop of samples into a decision, by the model that it was last given."""

    def __init__(self, profile: Profile, model: Model, commands: Commands, rate_hz: float | None = None) -> None:
        info, settings, baseline = profile.info, profile.settings, profile.baseline
        self.samples = 0
        self.reading: Reading | None = None  # None when the newest window is not fit to learn from
        self._profile, self._settings, self._rate_hz = profile, settings, rate_hz or info.rate_hz
        self._commands = [Command.STOP] + [commands.get(movement, Command.STOP) for movement in profile.movements[1:]]
        self._codes = [movement.code for movement in profile.movements]
        self._hop_s = settings.hop_samples(info.rate_hz) / info.rate_hz
        self._frontend = Frontend(info, settings, baseline.humming, baseline.zero)
        self.trust = Trust(baseline, self._hop_s, info.envelope, bool(info.ring))
        self._window = Window(settings, baseline.floor, info.envelope)
        self._vote = Vote(settings.vote, settings.quick_stop)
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
        self._strangeness = self._doubt_s = 0.0
        self._calm = 0  # hops since a trusted channel was last disturbed
        self.adopt(model)

    def adopt(self, model: Model) -> None:
        self._model = model
        self._count_channels()

    def step(self, block: Floats) -> Decision:
        self.samples += len(block)
        self.reading = None
        if not self._frontend.process(block):
            self._window.restart()
            return self._halt(Halt.GAP)
        frontend, trust = self._frontend, self.trust
        if self._settings.trust and frontend.settled and trust.update(frontend.stats, frontend.hum):
            self._count_channels()
        # Until the learner has retrained without a channel, the model sees that channel's last good measures.
        frozen = trust.disturbed | self._left_out
        measures = self._window.update(frontend.clean, frozen)
        deviation = self._tracker.update(frontend.clean)
        missing = np.count_nonzero(frozen)
        self._calm = self._calm + 1 if missing == len(self._excluded) else 0
        self._doubt_s = 0.0 if self._calm else self._doubt_s + self._hop_s
        detector = self._profile.detector
        if frozen[detector.channel] if detector else missing > self.spare_channels:
            return self._halt(Halt.SENSORS)
        if not self._window.full:
            return self._halt(Halt.GAP if self.samples > len(block) * self._window.shortest else None)

        features, shapes = self._model.encoder.encode(measures[None])
        probabilities = self._model.classifier.predict_proba(features)[0]
        if self._onset and detector:
            active = self._onset.process(frontend.clean[:, detector.channel])[-1]
            probabilities = np.array([not active, active], float)
        output = int(probabilities.argmax())
        label = self._vote.cast(output)
        level = self._level(deviation, label or 1 + int(probabilities[1:].argmax()))
        refused = self._strange(shapes[0], output) and (label != REST or level > LOUD_REST)
        if self._calm >= self._window.shortest:
            self.reading = Reading(measures, probabilities, self._vote.streak, self._window.age)
        if refused or (level < FAINTEST and self._efforts[label] > 5 * self._efforts[REST]):
            label = REST
        if label != REST and self._doubt_s > LONGEST_DOUBT_S:
            return self._halt(Halt.SENSORS)
        if not self._profile.info.envelope:
            self._fatigue.update(frontend.clean, self._codes[label], ~frozen)
        return self._decide(label, level, probabilities.tolist(), Halt.REJECTED if refused else None)

    def _count_channels(self) -> None:
        usable, detector = self.trust.usable, self._profile.detector
        self._left_out = ~usable
        self._excluded = tuple(np.flatnonzero(self._left_out).tolist())
        counted = np.arange(len(usable)) == detector.channel if detector else usable
        self._weights = counted / (self._profile.baseline.working + self._profile.baseline.floor)
        self._efforts = np.sqrt(self._model.efforts**2 @ self._weights).tolist()

    def _level(self, deviation: Floats, label: int) -> float:
        rest, effort = self._efforts[REST], self._efforts[label]
        now = math.sqrt((deviation * deviation).dot(self._weights))
        return max(0.0, (now - rest) / max(effort - rest, 0.25 * effort, 1e-300))

    def _strange(self, shape: Floats, output: int) -> bool:
        if not self._model.spheres or self._onset:
            return False
        now = min(self._model.spheres[output].strangeness(shape), 2.0)
        self._strangeness += min(1.0, self._hop_s / STRANGENESS_S) * (now - self._strangeness)
        return self._strangeness > 1

    def _halt(self, reason: Halt | None) -> Decision:
        self._vote.clear()
        return self._decide(REST, 0.0, [0.0] * len(self._codes), reason)

    def _decide(self, label: int, level: float, probabilities: list[float], halt: Halt | None) -> Decision:
        command = self._commands[label]
        if command is Command.STOP:
            speed = 0.0
        elif self._settings.doubling:
            speed = 2.0 if self._vote.unanimous else 1.0
        else:
            speed = min(SLOWEST + (1 - SLOWEST) * level, FASTEST)
        by_code = [0.0] * len(MOVEMENTS)
        for code, probability in zip(self._codes, probabilities, strict=True):
            by_code[code] = probability
        return Decision(
            sample=self.samples,
            time_s=(self.samples - 1) / self._rate_hz,
            movement=self._profile.movements[label],
            command=command,
            speed=speed,
            level=level,
            confidence=probabilities[label],
            probabilities=tuple(by_code),
            halt=halt,
            trust=self.trust.values,
            faults=self.trust.faults,
            excluded=self._excluded,
            fatigue=self._fatigue.fall,
            tired=self._fatigue.tired,
        )


def _channels_needed(profile: Profile) -> int:
    """Half of those that were calibrated, and one for each movement up to three."""
    live = int(profile.baseline.live.sum())
    return min(live, max(math.ceil(live / 2), min(len(profile.movements) - 1, 3)))
