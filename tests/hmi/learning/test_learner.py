from dataclasses import replace

import numpy as np
import pytest

from adaptation.electrodes.placement import Placement
from adaptation.labelling.hold_labeller import HoldLabeller
from adaptation.svm.online import OnlineSvm
from hmi.calibration import calibrate
from hmi.decision import Change
from hmi.decoding.pipeline import Pipeline, replay
from hmi.learning.learner import Learner, Lesson
from hmi.learning.model import Update
from hmi.learning.model_builder import ModelBuilder
from hmi.modes import Adapt
from hmi.movements import OTHER
from hmi.settings import PAPER
from hmi.signal import join
from tests.hmi.arm import ROUND, accuracy, arm, with_samples

POSES_DEG = np.array([[0, 0], [45, 0], [-45, 0], [0, 30], [0, -30]], float)


def changes(output):
    return [step.change for step in output.adaptations]


def scrambled(rounds):
    """Leads plugged back in any order: no turn of a ring explains it."""
    played = arm(ROUND * rounds, seed=1)
    return with_samples(played, emg=played.samples.emg[:, [5, 2, 7, 0, 3, 6, 1, 4]])


@pytest.mark.parametrize("turn", [1.0, -1.5])
def test_a_turned_band_is_found_without_labels(profile, turn):
    played = arm(ROUND * 4, seed=1, turn=turn)
    pipeline = Pipeline(profile, Adapt.UNSUPERVISED)
    assert accuracy(pipeline.feed(replace(played.samples, labels=None)), played, from_s=48) > 0.95
    assert pipeline.profile().placement.turn == pytest.approx(turn, abs=0.3)
    assert accuracy(replay(played, profile, Adapt.OFF), played, from_s=48) < 0.7

    tomorrow = arm(seed=2, turn=turn)
    assert accuracy(replay(tomorrow, pipeline.profile(), Adapt.OFF), tomorrow) > 0.95


def test_changed_gains_are_found_without_labels(profile):
    played = arm(ROUND * 4, seed=1)
    played = with_samples(played, emg=played.samples.emg * [2.2, 1.0, 0.5, 1.8, 0.6, 2.0, 0.6, 1.6])
    assert accuracy(replay(played, profile, Adapt.OFF), played, from_s=48) < 0.85
    assert accuracy(replay(played, profile, Adapt.UNSUPERVISED), played, from_s=48) > 0.95


def test_channels_are_not_taken_for_a_ring_without_evidence():
    taught = arm(ROUND * 2)
    assert calibrate(taught).info.ring
    assert not calibrate(scrambled(2)).info.ring
    pipeline = Pipeline(calibrate(replace(taught, info=replace(taught.info, ring=False))))
    pipeline.feed(arm(ROUND * 3, seed=1, turn=1).samples)
    assert pipeline.profile().placement.turn == 0


def test_a_band_that_is_turned_back_gets_its_old_model_back(profile):
    sittings = [arm(ROUND * 3, seed=seed, turn=turn).samples for seed, turn in ((1, 0), (2, 1.25), (3, 0))]
    played = replace(arm(), samples=join(sittings))
    output = replay(played, profile)
    assert changes(output).count(Change.REALIGNED) >= 2
    assert accuracy(output, played, from_s=192) > 0.95


def test_a_labeller_that_has_gone_wrong_teaches_nothing(profile, monkeypatch):
    played = arm(ROUND * 4, seed=1)
    monkeypatch.setattr(
        HoldLabeller, "label", lambda labeller, _: {h.number: 2 if h.output == 1 else -1 for h in labeller.holds}
    )
    output = replay(played, profile)
    assert output.adaptations == [] and accuracy(output, played) > 0.95


def test_one_warm_up_outweighs_weeks_of_making_two_movements_the_other_way_round(profile):
    practised = Pipeline(profile, Adapt.SUPERVISED)
    practised.feed(arm(ROUND * 13, seed=1).samples)
    played = arm((0, 1, 2, 4, 3, *ROUND * 2), seed=2)
    meant = np.array([0, 1, 2, 4, 3], np.int8)[played.samples.labels]
    played = with_samples(played, labels=meant, hints=np.where(np.arange(len(meant)) < 3000, meant, -1).astype(np.int8))
    assert accuracy(replay(played, practised.profile(), Adapt.ROAD), played, from_s=16) > 0.95


def test_a_goniometer_on_one_axis_leaves_the_other_to_the_road(profile):
    played = scrambled(8)
    labels = played.samples.labels
    bent = with_samples(played, labels=None, hints=labels, angles_deg=POSES_DEG[labels] * [1, np.nan])
    assert accuracy(replay(bent, profile, Adapt.SUPERVISED), played, from_s=144) > 0.9


@pytest.mark.parametrize("paper", [False, True])
def test_and_with_no_road_it_never_teaches_those_movements_as_rest(profile, paper):
    played = arm(ROUND * 4, seed=1)
    bent = with_samples(played, labels=None, angles_deg=POSES_DEG[played.samples.labels] * [1, np.nan])
    start = calibrate(arm(ROUND * 2), PAPER) if paper else profile
    assert accuracy(replay(bent, start, Adapt.SUPERVISED), played, from_s=48) > 0.95


def test_a_band_that_is_found_gets_time_before_the_game_offers_to_recalibrate(profile, monkeypatch):
    def lost_at_s(realigning_s):
        def realign(labeller, usable):
            due = labeller.holds[-1].time_s >= realigning_s and not labeller.placement.turn
            labeller.placement = Placement(turn=0.25) if due else labeller.placement
            return due

        monkeypatch.setattr(HoldLabeller, "realign", realign)
        output = replay(arm((0, OTHER) * 22, hold_s=2.5, seed=1), profile)
        return next(step.sample / 200 for step in output.adaptations if step.change is Change.LOST)

    assert lost_at_s(realigning_s=40) > lost_at_s(realigning_s=np.inf) + 30


@pytest.mark.parametrize("paper", [False, True])
def test_a_goniometer_teaches_what_nothing_else_could(profile, paper):
    played = scrambled(8)
    bent = with_samples(played, labels=None, angles_deg=POSES_DEG[played.samples.labels])
    start = calibrate(arm(ROUND * 2), PAPER) if paper else profile
    assert accuracy(replay(bent, start, Adapt.OFF), played, from_s=144) < 0.6
    assert accuracy(replay(bent, start, Adapt.SUPERVISED), played, from_s=144) > 0.9


def test_nothing_is_learned_while_the_wrist_is_on_the_move(profile):
    played = arm((1,) * 4, seed=1)
    swinging = np.column_stack([30 + 40 * (np.arange(2400) / 200 % 1), np.zeros(2400)])
    assert replay(with_samples(played, angles_deg=swinging), profile, Adapt.SUPERVISED).adaptations == []


def test_labels_play_no_part_in_other_modes(profile):
    played = arm(ROUND * 2, seed=1, turn=1)
    for adapt in (Adapt.OFF, Adapt.UNSUPERVISED, Adapt.ROAD):
        assert replay(played, profile, adapt) == replay(with_samples(played, labels=None), profile, adapt)
    assert replay(played, profile, Adapt.OFF).adaptations == []


def test_the_road_teaches_even_a_driver_who_sometimes_does_something_else(profile):
    played = scrambled(8)
    hints = played.samples.labels.copy()
    for hold in range(3, 64, 5):
        hints[hold * 600 : (hold + 1) * 600] = (hints[hold * 600] + 1 + hold % 3) % 5
    assert accuracy(replay(with_samples(played, hints=hints), profile, Adapt.ROAD), played, from_s=144) > 0.9


@pytest.mark.parametrize("held", [0, 2])
@pytest.mark.parametrize("calls", [(1, 1, -1), (1, 3, 1, 0, 4, -1, 2)])
def test_a_hint_never_steers_the_car(profile, held, calls):
    played = arm((held,) * 40, seed=1)
    hints = np.resize(np.repeat(np.array(calls, np.int8), 500), len(played.samples))
    decisions = replay(with_samples(played, hints=hints), profile, Adapt.ROAD).decisions
    assert {decision.movement.code for decision in decisions[10:]} == {held}


def test_it_says_when_it_cannot_recover_and_when_it_has(profile):
    played = replace(arm(), samples=join([arm((0, OTHER) * 16, seed=1).samples, arm(ROUND * 3, seed=2).samples]))
    assert changes(replay(played, profile, Adapt.OFF)) == [Change.LOST, Change.FOUND]


def test_a_signal_too_faint_to_answer_the_road_is_reported_in_the_end(profile):
    played = arm(ROUND * 6, seed=1, effort=0.01)
    output = replay(with_samples(played, hints=played.samples.labels), profile, Adapt.ROAD)
    assert [step.sample > 90 * 200 for step in output.adaptations if step.change is Change.LOST] == [True]


def test_learning_is_incremental_and_its_memory_is_bounded(profile, monkeypatch):
    pipeline = Pipeline(profile, Adapt.SUPERVISED)
    monkeypatch.setattr(HoldLabeller, "realign", lambda *_: False)
    monkeypatch.setattr(OnlineSvm, "__init__", lambda *_, **__: pytest.fail("the SVM was refitted"))
    output = pipeline.feed(arm(ROUND * 14, seed=1).samples)
    assert sum(step.samples_learned for step in output.adaptations) > 800
    assert np.bincount(pipeline.profile().recent.labels).tolist() == [profile.settings.memory] * 5


def test_saying_that_it_is_lost_does_not_drop_the_model_of_the_same_lesson(profile, monkeypatch):
    learner, better = Learner(profile, Adapt.ROAD), ModelBuilder(profile).model()
    monkeypatch.setattr(learner, "_study", lambda _: Update(better, Change.LEARNED, 7))
    learner._watchdog.lost = True
    update = learner.learn(Lesson([], profile.baseline.live))
    assert (update.change, update.model, update.samples_learned) == (Change.LOST, better, 7)
