"""The policy, with a labeller that says what it is told to."""

import numpy as np
import pytest

from adaptation.electrodes.placement import Placement
from adaptation.labelling.hold_labeller import UNKNOWN, HoldLabeller
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL
from adaptation.samples import UNTAGGED
from hmi.decision import Change
from hmi.learning.model_builder import ModelBuilder
from hmi.learning.update_policy import UpdatePolicy


class Bench:
    def __init__(self, profile, monkeypatch):
        self.builder = ModelBuilder(profile)
        self.policy = UpdatePolicy(profile, self.builder)
        self.labels, self.moved_to = {}, None
        self._values = profile.anchors.values[profile.anchors.labels == 1][:8]
        monkeypatch.setattr(HoldLabeller, "realign", lambda labeller, _: self._realign(labeller))
        monkeypatch.setattr(
            HoldLabeller,
            "label",
            lambda labeller, _: {hold.number: self.labels[hold.number] for hold in labeller.holds},
        )

    def review(self, label=1, call=NO_CALL):
        """One more hold of flexion."""
        self.labels[number := len(self.labels)] = label
        return self.policy.review([Hold(number, 0.0, self._values, self._values[0], call, 1, False)])

    def move(self, turn, keeping_holds=False):
        self.moved_to, self._keeping_holds = Placement(turn), keeping_holds
        return self.review(UNKNOWN)

    @property
    def learned(self):
        return dict(zip(self.builder.recent.tags.tolist(), self.builder.recent.labels.tolist(), strict=True))

    def _realign(self, labeller):
        moved, self.moved_to = self.moved_to, None
        labeller.placement = moved or labeller.placement
        if moved and not self._keeping_holds:
            labeller.holds.clear()
        return moved is not None


@pytest.fixture
def bench(profile, monkeypatch):
    return Bench(profile, monkeypatch)


def test_a_hold_is_learned_once_and_one_in_doubt_never(bench):
    assert (bench.review().samples_learned, bench.review(UNKNOWN), bench.review().samples_learned) == (8, None, 8)
    assert (bench.learned, len(bench.builder.recent)) == ({0: 1, 2: 1}, 16)


def test_a_hold_is_taken_back_when_the_labeller_thinks_again(bench):
    bench.review()
    bench.labels[0] = UNKNOWN
    bench.review()
    assert bench.learned == {1: 1}


def test_with_no_call_the_classifier_must_agree_with_the_labeller(bench):
    assert bench.review(label=2) is None and bench.review(label=2, call=2).samples_learned == 8


def test_what_was_learned_stays_through_a_small_move_and_goes_round_with_a_large_one(bench):
    bench.review()
    learned = bench.builder.recent.values
    assert (bench.move(0.25).change, bench.learned) == (Change.REALIGNED, {0: 1})
    assert (bench.move(2).change, bench.learned) == (Change.REALIGNED, {UNTAGGED: 1})
    assert bench.builder.recent.values == pytest.approx(np.roll(learned, -2, axis=2))
    bench.move(0)
    assert bench.builder.recent.values == pytest.approx(learned)


def test_the_holds_that_showed_a_move_are_learned_again_at_the_new_place(bench):
    bench.review(call=1)
    assert (bench.move(2, keeping_holds=True).samples_learned, bench.learned) == (8, {0: 1})


def test_a_channel_that_returns_clears_the_holds_that_were_made_without_it(bench):
    bench.review()
    bench.policy.use_channels(np.arange(8) != 3)
    bench.labels[0] = UNKNOWN
    bench.review()
    bench.policy.use_channels(np.ones(8, bool))
    bench.labels[1] = UNKNOWN
    bench.review()
    assert bench.learned == {1: 1, 2: 1} and bench.builder.usable.all()
