"""The decoder's own rules, with a classifier that says what it is told to, so that each rule stands alone."""

from dataclasses import replace

import numpy as np
import pytest

from hmi.decision import Fault, Halt, Output
from hmi.decoding.decoder import Decoder
from hmi.decoding.vote import Vote
from hmi.learning.model_builder import ModelBuilder
from hmi.movements import DEFAULT_COMMANDS, Command, Movement
from tests.hmi.arm import arm, between

HOP = 5  # samples, which last 25 ms


class Says:
    def __init__(self, label):
        self.label = label

    def predict_proba_one(self, point):
        return np.eye(5)[self.label].tolist()


class Strange:
    """A sphere that finds every pattern as strange as it is told to."""

    def __init__(self, by):
        self.by = by

    def strangeness(self, shape):
        return self.by


@pytest.fixture(scope="module")
def model(profile):
    return ModelBuilder(profile).model()


@pytest.fixture
def told(profile, model):
    def decoder(label, sphere=None, **settings):
        stubbed = replace(model, classifier=Says(label), spheres=(sphere,) * 5 if sphere else ())
        return Decoder(replace(profile, settings=replace(profile.settings, **settings)), stubbed, DEFAULT_COMMANDS)

    return decoder


def feed(decoder, emg):
    return Output([decoder.step(emg[start : start + HOP]) for start in range(0, len(emg), HOP)], [])


def held(code, effort=1.0):
    return arm((code,), seed=1, effort=effort).samples.emg


def test_straining_does_not_pay_and_a_weak_effort_still_drives(told):
    weak, strained = (between(feed(told(1), held(1, effort)), 1.5, 3) for effort in (0.2, 5))
    assert min(each.level for each in strained) > 3 and {each.speed for each in strained} == {1.5}
    assert all(0.6 < each.speed < 0.75 for each in weak)


def test_a_whisper_of_a_loud_movement_is_rest_whatever_the_classifier_says(told):
    decisions = between(feed(told(1), held(1, effort=0.03)), 1, 3)
    assert all(0 <= each.level < 0.07 for each in decisions)
    assert {(each.command, each.speed, each.halt) for each in decisions} == {(Command.STOP, 0, None)}


def test_but_a_movement_that_was_always_faint_is_left_to_the_classifier(profile, model):
    efforts = np.tile(model.efforts[0], (5, 1)) * 1.5
    faint = replace(model, classifier=Says(1), spheres=(), efforts=efforts, usual=efforts)
    decisions = between(feed(Decoder(profile, faint, DEFAULT_COMMANDS), held(0)), 1, 3)
    assert {(each.command, each.level) for each in decisions} == {(Command.FORWARD, 0)}


def test_after_a_halt_the_vote_must_be_won_again(told):
    emg = held(1)
    emg[300:305] = np.nan
    after = feed(told(1, vote=5), emg).decisions[59:]
    stopped = [(Command.STOP, Halt.GAP)] * 4 + [(Command.STOP, None)] * 2  # the window fills, and then the vote
    assert [(each.command, each.halt) for each in after[:8]] == [
        (Command.FORWARD, None),
        *stopped,
        (Command.FORWARD, None),
    ]


def test_a_cleared_vote_is_not_unanimous():
    vote = Vote(3)
    for _ in range(5):
        vote.cast(0)
    vote.clear()
    assert (vote.cast(0), vote.streak, vote.unanimous) == (0, 1, False)


@pytest.mark.parametrize(("quick_stop", "voted"), [(True, 0), (False, 1)])
def test_one_output_of_rest_stops_the_car_only_with_quick_stop(quick_stop, voted):
    vote = Vote(3, quick_stop)
    assert [vote.cast(label) for label in (1, 1, 1, 2, 1, 1, 0)] == [0, 1, 1, 1, 1, 1, voted]


def test_the_first_window_fills_without_a_warning(told):
    assert {(each.command, each.halt) for each in feed(told(1), held(1)).decisions[:3]} == {(Command.STOP, None)}


def test_the_car_drives_on_a_disturbed_channel_for_150_ms_at_most(told):
    emg = held(1)
    emg[400:, 4] += 200 * np.sin(np.arange(200) * np.pi / 14)
    doubted = [each for each in feed(told(1), emg).decisions if each.faults[4] is not Fault.NONE and not each.excluded]
    assert len(doubted) > 12
    assert {each.command for each in doubted[:5]} == {Command.FORWARD}
    assert {each.command for each in doubted[7:]} == {Command.STOP} and Halt.SENSORS in {each.halt for each in doubted}


def test_a_disturbed_window_is_not_offered_for_learning_and_a_resting_arm_gets_no_halt(told):
    decoder, emg = told(0), held(0)
    feed(decoder, emg[:400])
    assert decoder.reading is not None
    emg[400:, 4] += 200 * np.sin(np.arange(200) * np.pi / 14)
    assert {each.halt for each in feed(decoder, emg[400:460]).decisions} == {None}
    assert decoder.reading is None


def test_a_strange_pattern_is_refused_within_a_moment_but_not_at_once(told):
    sphere = Strange(0.0)
    decoder, emg = told(1, sphere), held(1)
    feed(decoder, emg[:200])
    sphere.by = 6.0
    assert [each.rejected for each in feed(decoder, emg[200:220]).decisions] == [False, False, True, True]
    feed(decoder, emg[220:400])
    sphere.by = 0.0
    assert feed(decoder, emg[400:420]).decisions[-1].command is Command.FORWARD


@pytest.mark.parametrize(("effort", "refused"), [(0.3, False), (1.0, True)])
def test_a_strange_rest_raises_a_warning_only_when_it_is_loud(told, effort, refused):
    assert {each.rejected for each in between(feed(told(0, Strange(2.0)), held(1, effort)), 1, 3)} == {refused}


@pytest.mark.parametrize(("channels", "movements", "spare"), [(8, 4, 4), (4, 4, 1), (4, 1, 2), (3, 2, 1), (2, 4, 0)])
def test_half_the_channels_are_needed_and_one_for_each_movement_up_to_three(profile, model, channels, movements, spare):
    fewer = profile.only(list(Movement)[: movements + 1])
    fewer = replace(fewer, baseline=replace(profile.baseline, live=np.arange(8) < channels))
    assert Decoder(fewer, model, DEFAULT_COMMANDS).spare_channels - (8 - channels) == spare


def test_probabilities_stand_in_the_order_of_all_movements_whichever_were_taught(profile):
    fewer = profile.only([Movement.ADDUCTION])
    last = feed(Decoder(fewer, ModelBuilder(fewer).model(), DEFAULT_COMMANDS), held(4)).decisions[-1]
    assert last.probabilities[1:4] == (0, 0, 0) and last.probabilities[4] == last.confidence > 0.8


def test_a_strange_movement_is_refused_however_faint(told):
    assert {each.rejected for each in between(feed(told(1, Strange(2.0)), held(1, effort=0.3)), 1, 3)} == {True}


def test_trust_waits_for_its_statistics_to_settle(told):
    emg = held(0)
    emg[:, 2] = 0
    flagged = [each.time_s for each in feed(told(0), emg).decisions if each.faults[2] is not Fault.NONE]
    assert flagged[0] == pytest.approx(0.4, abs=0.03)
