"""The labeller on holds that are nothing but a pattern of log amplitudes round a ring."""

import numpy as np
import pytest

from adaptation.electrodes.alignment import Patterns
from adaptation.electrodes.placement import Placement
from adaptation.labelling.hold_labeller import UNKNOWN, HoldLabeller
from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL
from tests.hmi.arm import loudness

USABLE = np.ones(8, bool)


def pattern(code, turn=0.0):
    return np.log(np.hypot(1.5, loudness(code, 8, turn)))


def labeller_of(calibrated=None):
    calibrated = np.array([pattern(code) for code in range(5)]) if calibrated is None else calibrated
    return HoldLabeller(calibrated, Placement(), True, lambda rows: Patterns(rows, np.zeros_like(rows)))


def hear(labeller, patterns, calls=None, observations=10, certain=False):
    for place, typical in enumerate(patterns):
        number = labeller.holds[-1].number + 1 if labeller.holds else 0
        call = NO_CALL if calls is None else calls[place]
        labeller.holds.append(Hold(number, 0.0, np.tile(typical, (observations, 1)), typical, call, 0, False, certain))
    return labeller


def labels(labeller):
    return list(labeller.label(USABLE).values())


def rounds(count, turn=0.0, codes=(1, 2, 3, 4)):
    return [pattern(code, turn) for code in codes * count]


def test_clear_holds_are_recognised_and_a_blend_or_a_stranger_is_left_in_doubt():
    odd = [(pattern(2) + pattern(3)) / 2, pattern(-2)]
    assert labels(hear(labeller_of(), rounds(3, codes=(0, 1, 2, 3, 4)) + odd)) == [0, 1, 2, 3, 4] * 3 + [UNKNOWN] * 2


def test_a_true_label_is_taken_as_it_is_and_the_roads_only_if_the_hold_answers_it():
    patterns, calls = [*rounds(3), pattern(1)], [1, 2, 3, 4] * 3 + [2]
    assert labels(hear(labeller_of(), patterns, calls, certain=True)) == calls
    assert labels(hear(labeller_of(), patterns, calls)) == [*calls[:-1], UNKNOWN]


def test_a_warm_up_that_belies_the_calibration_is_what_later_holds_are_known_by():
    swapped = [pattern(code) for code in (0, 1, 2, 4, 3)]
    assert labels(hear(hear(labeller_of(), swapped, range(5), certain=True), swapped)) == [0, 1, 2, 3, 4] * 2


def test_a_small_move_lets_no_hold_go():
    labeller = hear(labeller_of(), [pattern(0), *rounds(2, turn=0.5)], [0, *(1, 2, 3, 4) * 2])
    assert labeller.realign(USABLE) and len(labeller.holds) == 9


@pytest.mark.parametrize(("codes", "found"), [((1, 2), False), ((1, 2, 3), True)])
def test_a_turn_is_believed_once_three_movements_have_shown_it(codes, found):
    labeller = hear(labeller_of(), rounds(4, turn=1, codes=codes))
    assert (labeller.realign(USABLE), labeller.placement.turn) == (found, found)


def test_a_band_that_has_not_moved_is_left_alone():
    assert not hear(labeller_of(), rounds(6)).realign(USABLE)


def test_a_turn_in_mid_session_is_found_from_the_newest_holds_and_the_older_are_dropped():
    labeller = hear(labeller_of(), rounds(12) + rounds(3, turn=2))
    assert labeller.realign(USABLE) and labeller.placement.turn == 2
    assert [hold.number for hold in labeller.holds] == list(range(48, 60))


def test_an_arm_that_looks_the_same_turned_either_way_is_not_guessed_at():
    alike = np.array([pattern(0), *(np.roll(pattern(1), 2 * quarter) for quarter in range(4))])
    labeller = hear(labeller_of(calibrated=alike), [np.roll(row, 1) for row in alike[1:]] * 4)
    assert not labeller.realign(USABLE)


def test_a_call_from_the_road_may_be_wrong_one_time_in_five_and_even_a_goniometer_now_and_then():
    road, sure = (hear(labeller_of(), [pattern(1)], [2], certain=certain) for certain in (False, True))
    assert road._evidence(road.holds, USABLE).priors[0] == pytest.approx([0.05, 0.05, 0.8, 0.05, 0.05])
    assert 0 < sure._evidence(sure.holds, USABLE).priors.min() < 0.01
