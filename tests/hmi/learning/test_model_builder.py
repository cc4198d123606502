from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from adaptation.electrodes.placement import Placement
from hmi.features.window import LINK, MAV, RMS, ZC
from hmi.learning.augmentation import carried, clenched, placed, varied, weakened
from hmi.learning.model_builder import ModelBuilder

EVERY_CHANNEL = np.ones(8, bool)


def hold(profile, made, label, tag):
    """Samples of one movement, under whatever label."""
    samples = profile.anchors[profile.anchors.labels == made]
    return replace(samples, labels=np.full(len(samples), label), tags=np.full(len(samples), tag))


def recall(builder, samples):
    return np.mean(builder.chances(samples.values).argmax(axis=1) == samples.labels)


def test_what_is_unlearned_leaves_the_classifier_the_spheres_and_the_profile(profile):
    builder, flexion = ModelBuilder(profile), hold(profile, 1, 1, 0)
    shape = builder.model().encoder.encode(flexion.values)[1][1]
    for tag in (1, 2):
        builder.learn(hold(profile, 1, 2, tag))
    assert builder.model().spheres[2].strangeness(shape) < 1 and recall(builder, flexion) < 0.5
    builder.unlearn(np.array([1, 2]))
    assert builder.model().spheres[2].strangeness(shape) > 1 and len(builder.recent) == 0
    assert recall(builder, flexion) == recall(builder, hold(profile, 2, 2, 0)) == 1


def test_the_margin_of_rejection_narrows_as_more_contractions_are_known_on_this_wearing(profile):
    builder = ModelBuilder(profile)
    assert builder.model().spheres[1].margin == pytest.approx(1.3 * (0.55 + 1 / 3))
    for tag in (1, 2, 5):  # the first two are one contraction that wavered
        builder.learn(hold(profile, 1, 1, tag)[:10])
    assert builder.model().spheres[1].margin == pytest.approx(1.3 * (0.55 + 1 / 5))
    builder.restart(Placement(turn=1), builder.recent[:0], EVERY_CHANNEL)
    assert builder.model().spheres[1].margin == pytest.approx(1.3 * (0.55 + 1 / 1.6))


def test_a_movement_is_unclear_until_a_hold_of_today_is_told_from_the_others(profile):
    builder = ModelBuilder(profile)
    builder.learn(hold(profile, 0, 0, 1)[:8] + hold(profile, 1, 1, 3)[:8] + hold(profile, 2, 2, 5)[:8])
    assert builder.model().unclear == (3, 4)
    builder.learn(hold(profile, 2, 3, 7)[:8])
    assert {2, 3} & set(builder.model().unclear)


def test_usual_effort_follows_today_and_the_level_keeps_to_calibration(profile):
    builder, weak = ModelBuilder(profile), hold(profile, 1, 1, 1)
    before = builder.model().efforts
    builder.learn(replace(weak, values=weak.values * np.array([0.5, 0.5, 0.5, 1, 1])[:, None]))
    assert builder.model().usual[1] == pytest.approx(before[1] * 0.5 ** (1 / 1.6))
    assert builder.model().efforts == pytest.approx(before)


@given(*[st.builds(Placement, st.integers(-4, 3).map(float), st.booleans())] * 2)
def test_samples_from_play_end_where_the_anchors_do_after_a_large_move(profile, before, now):
    assume(before.distance(now, 8) > 1)
    moved = carried(placed(profile.anchors, before), before, now)
    assert np.allclose(moved.values, placed(profile.anchors, now).values)


def test_a_channel_that_is_left_out_is_learned_at_its_usual_values_with_both_its_links(profile):
    builder, spoiled = ModelBuilder(profile), hold(profile, 1, 1, 1)
    builder.restart(Placement(), builder.recent, np.arange(8) != 3)
    spoiled.values[:, :, 3] = spoiled.values[:, LINK, 2] = 999
    builder.learn(spoiled)
    assert builder.recent.values.max() < 999 and len(builder.model().encoder.channels) == 7


def test_a_gain_on_every_channel_alike_does_not_hide_a_change_of_strength(profile):
    louder = ModelBuilder(replace(profile, placement=Placement(log_gains=(0.5,) * 8))).model()
    assert louder.efforts == pytest.approx(ModelBuilder(profile).model().efforts)


def test_weaker_copies_are_taught_only_where_the_preset_asks(profile):
    plain = replace(profile, settings=replace(profile.settings, weaker_copies=False))
    assert ModelBuilder(plain).anchors.values == pytest.approx(profile.anchors.values)
    assert ModelBuilder(profile).anchors.values[:, MAV].mean() < 0.95 * profile.anchors.values[:, MAV].mean()


def test_a_third_of_each_movement_is_turned_down_evenly_to_a_quarter_and_never_into_rest(profile):
    anchors, rest = profile.anchors, profile.anchors.medians()[0]

    def shares(rest):
        return weakened(anchors, rest, EVERY_CHANNEL).values[:, RMS].max(axis=1) / anchors.values[:, RMS].max(axis=1)

    quiet, moving = shares(0.1 * rest), anchors.labels > 0
    assert (quiet[~moving] == 1).all() and np.mean(quiet[moving] < 0.999) == pytest.approx(1 / 3, abs=0.02)
    assert np.quantile(quiet[quiet < 0.999], [0, 0.5, 1]) == pytest.approx([0.25, 0.5, 1], abs=0.04)
    assert quiet.min() < shares(3 * rest).min() < shares(10 * rest).min() == pytest.approx(1)


def test_anchors_turn_with_the_band_in_every_measure(profile):
    moved = placed(profile.anchors, Placement(turn=1, log_gains=(np.log(2),) * 8)).values
    expected = np.roll(profile.anchors.values, -1, axis=2)
    expected[:, :ZC] *= 2
    assert moved == pytest.approx(expected)


def test_another_hold_varies_by_channel_and_as_a_whole():
    logarithms = np.log(varied(np.ones((2000, 5, 8)))[:, MAV])
    assert logarithms.std(axis=1, ddof=1).mean() == pytest.approx(0.25, abs=0.02)
    assert logarithms.mean(axis=1).std() == pytest.approx(np.hypot(0.25, 0.25 / 8**0.5), abs=0.02)


def test_a_clench_is_every_movement_at_once_and_twice_as_hard():
    movements = np.stack([np.full((5, 2), [3.0, 0.0]), np.full((5, 2), [4.0, 0.0])])
    assert clenched(movements)[MAV] == pytest.approx([2 * 12.5**0.5, 0])


def test_what_a_saved_profile_had_learned_is_in_its_first_model(profile):
    taught_otherwise = replace(profile, recent=hold(profile, 1, 2, -1) + hold(profile, 1, 2, -1)[:25])
    builder = ModelBuilder(taught_otherwise)
    assert len(builder.recent) == 100 and recall(builder, taught_otherwise.recent) > 0.5


def test_a_movement_made_quite_otherwise_today_takes_its_anchors_along_and_leaves_the_others(profile):
    builder, today = ModelBuilder(profile), hold(profile, 1, 1, 1)[:8]
    before = builder.anchors.medians()
    builder.restart(Placement(), today, EVERY_CHANNEL)
    assert builder.anchors.medians() == pytest.approx(before)
    builder.restart(Placement(), replace(today, values=np.roll(today.values, 2, axis=-1)), EVERY_CHANNEL)
    after = builder.anchors.medians()
    assert after[1, 0, 2] > 2 * before[1, 0, 2] and after[1, 0, 0] < before[1, 0, 0] / 2
    assert after[2:] == pytest.approx(before[2:])
