"""The default way to adapt: follow the electrodes, learn from holds that are beyond doubt, and take back mistakes."""

from collections.abc import Sequence

import numpy as np

from adaptation.arrays import Flags, Floats
from adaptation.electrodes.alignment import Patterns
from adaptation.electrodes.placement import Placement
from adaptation.labelling.hold_labeller import UNKNOWN, HoldLabeller
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL
from adaptation.samples import Samples
from hmi.decision import Change
from hmi.features.encoder import log_amplitudes
from hmi.features.window import LINK
from hmi.learning.model import Model, Update
from hmi.learning.model_builder import ModelBuilder
from hmi.modes import Adapt
from hmi.profile import Profile

ROAD_BELIEF = 0.8  # how often a patient does what the road calls for
SAME_PLACE = 0.5  # electrodes; samples from a placement this near are still good
WORSE = 0.06  # a fall in mean recall that undoes an update


class UpdatePolicy:
    """Decides what the model should learn, unlearn or undo, from the labeller's verdict on recent holds."""

    def __init__(self, profile: Profile, adapt: Adapt, builder: ModelBuilder) -> None:
        self._builder, self._floor, self._channels = builder, profile.baseline.floor, profile.info.channels
        belief = 1.0 if adapt is Adapt.SUPERVISED else ROAD_BELIEF
        self._labeller = HoldLabeller(
            profile.anchors.medians(), profile.placement, bool(profile.info.ring), belief, self._patterns
        )
        self._taught: dict[int, int] = {}  # the label that each hold was learned under, by its number
        self._best: Model | None = None
        self._left_behind = (builder.placement, builder.recent)

    def use_channels(self, usable: Flags) -> None:
        if (usable & ~self._builder.usable).any():
            self._labeller.holds.clear()  # they say nothing true of the channel that has returned
        self._restart(self._builder.placement, self._builder.recent, usable)

    def review(self, holds: Sequence[Hold], last_good: Model) -> Update | None:
        self._labeller.holds.extend(holds)
        if self._labeller.realign(self._builder.usable):
            change, detail = self._follow()
            learned = self._teach()
            return Update(self._builder.model(), change, len(learned or ()), detail)
        if (learned := self._teach()) is None:
            return None
        model, witnesses = self._builder.model(), self._witnesses()
        # Judged against the best so far, or many small steps could lead a long way down.
        best = self._best or last_good
        gain = model.recall(witnesses) - best.recall(witnesses)
        self._best = model if gain >= 0 else best
        if gain < -WORSE:
            self._builder.unlearn(learned.tags)
            self._labeller.disregard(set(learned.tags.tolist()))
            return Update(last_good, Change.REVERTED, 0, "an update made things worse and was undone")
        return Update(model, Change.LEARNED, len(learned))

    def _follow(self) -> tuple[Change, str]:
        """Train afresh for the labeller's new placement. What was learned at the old one is kept, as the way back."""
        builder, placement = self._builder, self._labeller.placement
        change, detail = Change.REALIGNED, placement.describe(builder.placement, self._channels)
        recent = builder.recent
        if placement.distance(builder.placement, self._channels) > SAME_PLACE:
            (earlier, recent), self._left_behind = self._left_behind, (builder.placement, builder.recent)
            if placement.distance(earlier, self._channels) <= SAME_PLACE:
                change, detail = Change.REVERTED, "the band is back where it was"
            else:
                recent = recent[:0]
            self._taught = {}
        self._restart(placement, recent, builder.usable)
        return change, detail

    def _restart(self, placement: Placement, recent: Samples, usable: Flags) -> None:
        self._builder.restart(placement, recent, usable)
        self._best = None

    def _teach(self) -> Samples | None:
        """Bring the builder into line with the labeller, which may have thought again about an earlier hold."""
        labels = self._labeller.label(self._builder.usable)
        changed = [
            hold for hold in self._labeller.holds if labels[hold.number] != self._taught.get(hold.number, UNKNOWN)
        ]
        self._taught = labels
        if not changed:
            return None
        self._builder.unlearn(np.array([hold.number for hold in changed]))
        believed = (hold.samples(labels[hold.number]) for hold in changed if labels[hold.number] != UNKNOWN)
        samples = sum(believed, self._builder.recent[:0])
        self._builder.learn(samples)
        return samples

    def _witnesses(self) -> Samples:
        """What a model must get right: the holds that were called for, or failing those the calibration."""
        called = [hold for hold in self._labeller.holds if hold.call != NO_CALL]
        if not called:
            return self._builder.anchors
        return Samples.of(np.array([hold.typical for hold in called]), np.array([hold.call for hold in called]))

    def _patterns(self, values: Floats) -> Patterns:
        return Patterns(log_amplitudes(values, self._floor), np.ascontiguousarray(values[:, LINK]))
