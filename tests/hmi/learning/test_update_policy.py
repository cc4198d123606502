"""The policy, with a labeller that says what it is told to."""

import numpy as np
import pytest

from adaptation.electrodes.placement import Placement
from adaptation.labelling.hold_labeller import UNKNOWN, HoldLabeller
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL
from hmi.decision import Change
from hmi.learning.model import Model
from hmi.learning.model_builder import ModelBuilder
from hmi.learning.update_policy import UpdatePolicy
from hmi.modes import Adapt


class Bench:
    def __init__(self, profile, monkeypatch):
        self.builder = ModelBuilder(profile)
        self.policy = UpdatePolicy(profile, Adapt.ROAD, self.builder)
        self.model, self.labels, self.moved_to = self.builder.model(), {}, None
        self._values = profile.anchors.values[profile.anchors.labels == 1][:10]
        monkeypatch.setattr(HoldLabeller, "realign", lambda labeller, _: self._realign(labeller))
        monkeypatch.setattr(
            HoldLabeller,
            "label",
            lambda labeller, _: {hold.number: self.labels[hold.number] for hold in labeller.holds},
        )

    def review(self, label=1, call=NO_CALL):
        """One more hold of flexion."""
        self.labels[number := len(self.labels)] = label
        update = self.policy.review([Hold(number, 0.0, self._values, self._values[0], call, 1, False)], self.model)
        self.model = update.model if update else self.model
        return update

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
    assert (bench.review().samples_learned, bench.review(UNKNOWN), bench.review().samples_learned) == (10, None, 10)
    assert (bench.learned, len(bench.builder.recent)) == ({0: 1, 2: 1}, 20)


def test_a_hold_is_taken_back_when_the_labeller_thinks_again(bench):
    bench.review()
    bench.labels[0] = UNKNOWN
    bench.review()
    assert bench.learned == {1: 1}


def test_small_steps_down_are_judged_against_the_best_model_so_far(bench, monkeypatch):
    recalls, falling = {bench.model: 0.8}, iter([0.9, 0.86, 0.82])
    monkeypatch.setattr(
        Model, "recall", lambda model, _: recalls.get(model) or recalls.setdefault(model, next(falling))
    )
    updates = [bench.review() for _ in range(3)]
    assert [update.change for update in updates] == [Change.LEARNED, Change.LEARNED, Change.REVERTED]
    assert updates[2].model is updates[1].model and bench.learned == {0: 1, 1: 1}


def test_a_model_is_judged_on_the_called_holds_or_failing_those_the_anchors(bench, monkeypatch):
    judged_on = []
    monkeypatch.setattr(Model, "recall", lambda _, samples: judged_on.append(samples.labels.tolist()) or 1.0)
    bench.review()
    bench.review(call=3)
    assert (judged_on[0], judged_on[-1]) == (bench.builder.anchors.labels.tolist(), [3])


def test_what_was_learned_stays_through_a_small_move_and_waits_out_a_large_one(bench):
    bench.review()
    assert (bench.move(0.25).change, bench.learned) == (Change.REALIGNED, {0: 1})
    assert (bench.move(2).change, bench.learned, bench.builder.placement) == (Change.REALIGNED, {}, Placement(2))
    assert (bench.move(0).change, bench.learned) == (Change.REVERTED, {0: 1})


def test_the_holds_that_showed_a_move_are_learned_again_at_the_new_place(bench):
    bench.review()
    assert (bench.move(2, keeping_holds=True).samples_learned, bench.learned) == (10, {0: 1})


def test_a_channel_that_returns_clears_the_holds_that_were_made_without_it(bench):
    bench.review()
    bench.policy.use_channels(np.arange(8) != 3)
    bench.labels[0] = UNKNOWN
    bench.review()
    bench.policy.use_channels(np.ones(8, bool))
    bench.labels[1] = UNKNOWN
    bench.review()
    assert bench.learned == {1: 1, 2: 1} and bench.builder.usable.all()
