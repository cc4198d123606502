"""Turns lessons from play into new models. It works on its own copy, so it can take its time on another thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from adaptation.arrays import Flags, Floats
from adaptation.holds import Gatherer
from adaptation.observation import Observation
from adaptation.published import supervised_label, unsupervised_label
from adaptation.samples import Samples
from adaptation.watchdog import Watchdog
from hmi.coach import Coach
from hmi.decision import Change
from hmi.features import log_amplitudes
from hmi.model import Update
from hmi.modes import Adapt
from hmi.profile import Profile
from hmi.trainer import Trainer


@dataclass(frozen=True, eq=False)
class Lesson:
    observations: Sequence[Observation]
    usable: Flags


class Learner:
    def __init__(self, profile: Profile, adapt: Adapt) -> None:
        self._profile, self._adapt = profile, adapt
        self._trainer = Trainer(profile)
        self._coach = Coach(profile, adapt, self._trainer)
        self._gatherer = Gatherer(self._log_amplitudes)
        self._watchdog = Watchdog()
        self._said_lost = False
        self.model = self._trainer.model()

    def profile(self) -> Profile:
        placement, recent = self._trainer.placement, self._trainer.recent
        return replace(self._profile, placement=placement, recent=Samples.of(recent.values, recent.labels))

    def learn(self, lesson: Lesson) -> Update | None:
        before = self._trainer.placement
        same_channels = np.array_equal(lesson.usable, self._trainer.usable)
        update = self._study(lesson.observations) if same_channels else self._change_channels(lesson.usable)
        if self._trainer.placement.distance(before, len(lesson.usable)):
            self._watchdog.give_time()
        if self._watchdog.lost != self._said_lost and (update is None or update.change is Change.LEARNED):
            self._said_lost = self._watchdog.lost
            change, detail = (
                (Change.LOST, "the movements no longer match the calibration, so a short recalibration would help")
                if self._said_lost
                else (Change.FOUND, "the movements are being recognised again")
            )
            update = replace(update or Update(self.model, change), change=change, detail=detail)
        if update:
            self.model = update.model
        return update

    def _change_channels(self, usable: Flags) -> Update:
        self._gatherer.close()  # the hold that it had open was measured on the old channels
        self._coach.use_channels(usable)
        return Update(self._trainer.model(), Change.CHANNELS)

    def _study(self, observations: Sequence[Observation]) -> Update | None:
        holds = [hold for observation in observations for hold in self._gatherer.gather(observation)]
        if self._adapt is Adapt.SUPERVISED:
            holds += self._gatherer.close()  # a true label need not wait for its hold to end
        for hold in holds:
            self._watchdog.watch(hold)
        if self._adapt is Adapt.OFF:
            return None
        if self._profile.settings.published_rules:
            return self._study_as_published(observations)
        return self._coach.review(holds, self.model) if holds else None

    def _study_as_published(self, observations: Sequence[Observation]) -> Update | None:
        rule = unsupervised_label if self._adapt is Adapt.UNSUPERVISED else supervised_label
        chosen = [(each.values, label) for each in observations if (label := rule(each)) is not None]
        if not chosen:
            return None
        self._trainer.learn(Samples.of(*map(np.array, zip(*chosen, strict=True))))
        return Update(self._trainer.model(), Change.LEARNED, len(chosen))

    def _log_amplitudes(self, values: Floats) -> Floats:
        return log_amplitudes(values, self._profile.baseline.floor)[self._trainer.usable]
