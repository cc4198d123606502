import numpy as np
import pytest

from adaptation.labelling.holds import Hold
from adaptation.labelling.observation import NO_CALL
from adaptation.labelling.watchdog import Watchdog

REFUSED = {"output": 1, "call": NO_CALL, "rejected": True}
CONTRARY = {"output": 1, "call": 2, "rejected": False}
UNANSWERED = {"output": 0, "call": 2, "rejected": False}
RIGHT = {"output": 2, "call": 2, "rejected": False}
UNCALLED = {"output": 2, "call": NO_CALL, "rejected": False}
RESTING = {"output": 0, "call": NO_CALL, "rejected": False}


def lost_after(holds, watchdog=None, every_s=2.0, from_s=0.0):
    watchdog, lost = watchdog or Watchdog(), []
    for number, hold in enumerate(holds):
        watchdog.watch(Hold(number, from_s + number * every_s, np.empty(0), np.empty(0), **hold))
        lost.append(watchdog.lost)
    return lost


@pytest.mark.parametrize(
    ("hold", "seconds"), [(REFUSED, 30), (REFUSED | {"output": 0}, 30), (CONTRARY, 30), (UNANSWERED, 90)]
)
def test_it_gives_up_after_30_s_of_failure_or_90_of_silence(hold, seconds):
    assert 2 * lost_after([hold] * 60).index(True) == seconds


def test_and_never_on_fewer_than_12_attempts():
    assert lost_after([REFUSED] * 20, every_s=60).index(True) == 11


@pytest.mark.parametrize("holds", [[RIGHT, REFUSED], [UNCALLED], [RESTING]])
def test_half_right_is_not_lost(holds):
    assert not any(lost_after(holds * 60))


def test_rests_between_failures_do_not_hide_them():
    assert lost_after([REFUSED, RESTING, RESTING | {"call": 0}] * 20)[-1]


def test_it_is_found_again_once_two_thirds_go_right_and_then_has_its_patience_back():
    lost = lost_after([REFUSED] * 20 + [RIGHT] * 12 + [REFUSED] * 20)
    assert lost[19:].index(False) == 8 and not lost[-1]


def test_a_realigned_model_starts_with_a_clean_record():
    watchdog = Watchdog()
    lost_after([REFUSED] * 15, watchdog)
    watchdog.give_time()
    assert lost_after([REFUSED] * 20, watchdog, from_s=30).index(True) == 15
    watchdog.give_time()
    assert lost_after([RIGHT] * 4, watchdog, from_s=70) == [True, True, True, False]
