"""Turns lessons from play into new models. It works on its own copy, so it can take its time on another thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from adaptation.alignment import Patterns
from adaptation.arrays import Flags, Floats
from adaptation.holds import Gatherer, Hold
from adaptation.observation import Observation
from adaptation.published import supervised_label, unsupervised_label
from adaptation.samples import Samples
from adaptation.tutor import UNKNOWN, Tutor
from hmi.decision import Change
from hmi.features import log_amplitudes
from hmi.model import Model
from hmi.modes import Adapt
from hmi.profile import Profile
from hmi.trainer import Trainer
from hmi.window import LINK

ROAD_BELIEF = 0.8


@dataclass(frozen=True, eq=False)
class Lesson:
    observations: Sequence[Observation]
    usable: Flags


@dataclass(frozen=True, eq=False)
class Update:
    model: Model
    change: Change
    samples_learned: int = 0
    detail: str = ""


class Learner:
    def __init__(self, profile: Profile, adapt: Adapt) -> None:
        self._profile, self._adapt = profile, adapt
        self._trainer = Trainer(profile, profile.placement, profile.recent, profile.baseline.live)
        self.model = self._trainer.model()
        floor = profile.baseline.floor
        self._gatherer = Gatherer(lambda values: log_amplitudes(values, floor)[self._trainer.usable])
        belief = 1.0 if adapt is Adapt.SUPERVISED else ROAD_BELIEF
        self._tutor = Tutor(
            profile.anchors.medians(), profile.placement, bool(profile.info.ring), belief, self._patterns
        )
        self._taught: dict[int, int] = {}

    def profile(self) -> Profile:
        recent = self._trainer.recent
        return replace(
            self._profile, recent=Samples.of(recent.values, recent.labels), placement=self._trainer.placement
        )

    def learn(self, lesson: Lesson) -> Update | None:
        trainer = self._trainer
        if not np.array_equal(lesson.usable, trainer.usable):
            self._trainer = Trainer(self._profile, trainer.placement, trainer.recent, lesson.usable)
            return Update(self._trainer.model(), Change.CHANNELS)
        if self._adapt is Adapt.OFF:
            return None
        if self._profile.settings.published_rules:
            rule = unsupervised_label if self._adapt is Adapt.UNSUPERVISED else supervised_label
            chosen = [(o.values, label) for o in lesson.observations if (label := rule(o)) is not None]
            if not chosen:
                return None
            trainer.learn(Samples.of(np.array([v for v, _ in chosen]), np.array([k for _, k in chosen])))
            return Update(trainer.model(), Change.LEARNED, len(chosen))
        holds = [hold for observation in lesson.observations for hold in self._gatherer.gather(observation)]
        if self._adapt is Adapt.SUPERVISED:
            holds += self._gatherer.close()
        if not holds:
            return None
        self._tutor.holds.extend(holds)
        change = Change.LEARNED
        if self._tutor.realign(lesson.usable):
            keep = trainer.recent[:0]
            if self._tutor.placement.distance(trainer.placement, len(lesson.usable)) <= 0.5:
                keep = trainer.recent
            else:
                self._taught = {}
            trainer = self._trainer = Trainer(self._profile, self._tutor.placement, keep, lesson.usable)
            change = Change.REALIGNED
        labels = self._tutor.label(lesson.usable)
        changed = [h for h in self._tutor.holds if labels[h.number] != self._taught.get(h.number, UNKNOWN)]
        self._taught = labels
        if not changed and change is Change.LEARNED:
            return None
        trainer.unlearn(np.array([h.number for h in changed], int))
        samples = trainer.recent[:0]
        for hold in changed:
            if labels[hold.number] != UNKNOWN:
                samples += _samples(hold, labels[hold.number])
        trainer.learn(samples)
        return Update(trainer.model(), change, len(samples), str(self._tutor.placement.turn))

    def _patterns(self, values: Floats) -> Patterns:
        return Patterns(log_amplitudes(values, self._profile.baseline.floor), np.ascontiguousarray(values[:, LINK]))


def _samples(hold: Hold, label: int) -> Samples:
    return Samples(hold.values, np.full(len(hold.values), label), np.full(len(hold.values), hold.number))
