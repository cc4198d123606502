"""The default way to adapt: follow the electrodes, learn from holds that are beyond doubt, and take back mistakes."""

from collections.abc import Sequence

import numpy as np

from adaptation.arrays import Flags, Floats
from adaptation.electrodes.alignment import Patterns
from adaptation.labelling.hold_labeller import SURE, UNKNOWN, HoldLabeller
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL
from adaptation.samples import Samples
from hmi.decision import Change
from hmi.features.encoder import log_amplitudes
from hmi.features.window import LINK
from hmi.learning.augmentation import carried
from hmi.learning.model import Update
from hmi.learning.model_builder import SAME_PLACE, ModelBuilder
from hmi.profile import Profile


class UpdatePolicy:
    """Decides what the model should learn or unlearn, from the labeller's verdict on recent holds."""

    def __init__(self, profile: Profile, builder: ModelBuilder) -> None:
        self._builder, self._floor, self._channels = builder, profile.baseline.floor, profile.info.channels
        self._labeller = HoldLabeller(
            profile.anchors.medians(), profile.placement, bool(profile.info.ring), self._patterns
        )
        self._taught: dict[int, int] = {}  # the label that each hold was learned under, by its number

    def use_channels(self, usable: Flags) -> None:
        if (usable & ~self._builder.usable).any():
            self._labeller.holds.clear()  # they say nothing true of the channel that has returned
        self._builder.restart(self._builder.placement, self._builder.recent, usable)

    def review(self, holds: Sequence[Hold]) -> Update | None:
        self._labeller.holds.extend(holds)
        if self._labeller.realign(self._builder.usable):
            detail = self._follow()
            learned = self._teach()
            return Update(self._builder.model(), Change.REALIGNED, len(learned or ()), detail)
        learned = self._teach()
        return None if learned is None else Update(self._builder.model(), Change.LEARNED, len(learned))

    def _follow(self) -> str:
        """Train afresh for the labeller's new placement. What was learned at the old one comes along."""
        builder, before, placement = self._builder, self._builder.placement, self._labeller.placement
        recent = builder.recent
        if placement.distance(before, self._channels) > SAME_PLACE:
            since_the_move = np.array([hold.number for hold in self._labeller.holds], int)
            recent, self._taught = carried(recent.without(since_the_move), before, placement), {}
        builder.restart(placement, recent, builder.usable)
        return placement.describe(before, self._channels)

    def _teach(self) -> Samples | None:
        """Bring the builder into line with the labeller, which may have thought again about an earlier hold."""
        labels = self._labeller.label(self._builder.usable)
        if uncalled := [hold for hold in self._changed(labels) if hold.call == NO_CALL]:
            # With no call to go by, the classifier must be of the same mind as the labeller.
            chances = self._builder.chances(np.array([hold.typical for hold in uncalled]))
            for hold, own in zip(uncalled, chances, strict=True):
                if own[labels[hold.number]] < SURE:
                    labels[hold.number] = UNKNOWN
        changed, self._taught = self._changed(labels), labels
        if not changed:
            return None
        self._builder.unlearn(np.array([hold.number for hold in changed]))
        believed = (hold.samples(labels[hold.number]) for hold in changed if labels[hold.number] != UNKNOWN)
        samples = sum(believed, self._builder.recent[:0])
        self._builder.learn(samples)
        return samples

    def _changed(self, labels: dict[int, int]) -> list[Hold]:
        return [hold for hold in self._labeller.holds if labels[hold.number] != self._taught.get(hold.number, UNKNOWN)]

    def _patterns(self, values: Floats) -> Patterns:
        return Patterns(log_amplitudes(values, self._floor), np.ascontiguousarray(values[:, LINK]))
