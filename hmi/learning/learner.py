"""Turns lessons from play into new models. It works on its own copy, so it can take its time on another thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from adaptation.arrays import Flags, Floats
from adaptation.labelling.holds import HoldGatherer
from adaptation.labelling.observation import Observation
from adaptation.labelling.paper_rules import supervised_label, unsupervised_label
from adaptation.labelling.watchdog import Watchdog
from adaptation.samples import Samples
from hmi.decision import Change
from hmi.features.encoder import log_amplitudes
from hmi.learning.augmentation import carried
from hmi.learning.model import Update
from hmi.learning.model_builder import ModelBuilder
from hmi.learning.update_policy import UpdatePolicy
from hmi.modes import Adapt
from hmi.profile import Profile


@dataclass(frozen=True, eq=False)
class Lesson:
    """One job for the learner: what was observed since the last, and which channels were trusted."""

    observations: Sequence[Observation]
    usable: Flags
    ends_hold: bool = False  # the road has moved on, so there is no need to wait for the next observation


def rejoined(whole: Profile, adapted: Profile) -> Profile:
    """What was learned on only some of the movements, with all that is known of the others put back."""
    if adapted.movements == whole.movements:
        return adapted
    places = np.array([whole.movements.index(movement) for movement in adapted.movements])
    left_out = carried(whole.recent[~np.isin(whole.recent.labels, places)], whole.placement, adapted.placement)
    learned = replace(adapted.recent, labels=places[adapted.recent.labels])
    return replace(whole, recent=left_out + learned, placement=adapted.placement)


class Learner:
    """Takes each lesson, and gives a new model when there is one. It alone speaks to the pipeline."""

    def __init__(self, profile: Profile, adapt: Adapt) -> None:
        self._profile, self._adapt = profile, adapt
        self._builder = ModelBuilder(profile)
        self._policy = UpdatePolicy(profile, self._builder)
        self._gatherer = HoldGatherer(self._log_amplitudes)
        self._watchdog = Watchdog()
        self._said_lost = False
        self.model = self._builder.model()

    def profile(self) -> Profile:
        placement, recent = self._builder.placement, self._builder.recent
        return replace(self._profile, placement=placement, recent=Samples.of(recent.values, recent.labels))

    def learn(self, lesson: Lesson) -> Update | None:
        before = self._builder.placement
        same_channels = np.array_equal(lesson.usable, self._builder.usable)
        update = self._study(lesson) if same_channels else self._change_channels(lesson.usable)
        if self._builder.placement.distance(before, len(lesson.usable)):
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
        self._policy.use_channels(usable)
        return Update(self._builder.model(), Change.CHANNELS)

    def _study(self, lesson: Lesson) -> Update | None:
        holds = [hold for observation in lesson.observations for hold in self._gatherer.gather(observation)]
        if lesson.ends_hold or any(each.certain for each in lesson.observations[-1:]):
            holds += self._gatherer.close()  # a true label need not wait for its hold to end
        for hold in holds:
            self._watchdog.watch(hold)
        if self._adapt is Adapt.OFF:
            return None
        if self._profile.settings.published_rules:
            return self._study_as_published(lesson.observations)
        return self._policy.review(holds) if holds else None

    def _study_as_published(self, observations: Sequence[Observation]) -> Update | None:
        rule = unsupervised_label if self._adapt is Adapt.UNSUPERVISED else supervised_label
        chosen = [(each.values, label) for each in observations if (label := rule(each)) is not None]
        if not chosen:
            return None
        self._builder.learn(Samples.of(*map(np.array, zip(*chosen, strict=True))))
        return Update(self._builder.model(), Change.LEARNED, len(chosen))

    def _log_amplitudes(self, values: Floats) -> Floats:
        return log_amplitudes(values, self._profile.baseline.floor)[self._builder.usable]
