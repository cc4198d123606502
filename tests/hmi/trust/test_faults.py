"""Each rule of the fault finder and of the score alone, on statistics written by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from hmi.decision import Fault
from hmi.profile.baseline import Baseline
from hmi.trust.channel_stats import AMPLITUDE, CROSSINGS_HZ, PINNED, ROUGHNESS, STILL_S, SWAY
from hmi.trust.faults import DRIFT, FLAT, HUM, NOISE, NONE, NOTCHED, RAILED, TAP, FaultFinder
from hmi.trust.score import Trust

HOP_S = 0.025
EACH = {"zero": 0, "floor": 0.05, "rest": 1, "working": 20, "sway_at_rest": 0.5, "sway_per_roughness": 0.1}
EACH |= {"fewest_crossings_hz": 30, "most_crossings_hz": 100, "longest_still_s": 0, "longest_still_loud_s": 0}
BASELINE = Baseline(
    np.ones(4, bool),
    np.zeros(4, bool),
    prominence=np.full(4, 4.0),
    **{name: np.full(4, float(x)) for name, x in EACH.items()},
)


class Watched:
    """Four channels. The first is the one in question."""

    def __init__(self, ring=False, **changes):
        baseline = replace(BASELINE, **{name: np.resize(values, 4).astype(float) for name, values in changes.items()})
        self.finder, self.usable = FaultFinder(baseline, HOP_S, envelope=False, ring=ring), np.ones(4, bool)

    def after(self, seconds, own=1.0, others=1.0, *, hum=(0, 0, 0, 0), crossings_hz=60, sway=0, pinned=0, still=False):
        stats = np.zeros((6, 4))
        stats[AMPLITUDE, 0], stats[AMPLITUDE, 1:], stats[CROSSINGS_HZ] = own, others, 60
        stats[CROSSINGS_HZ, 0], stats[SWAY, 0], stats[PINNED, 0] = crossings_hz, sway, pinned
        stats[ROUGHNESS] = stats[AMPLITUDE]
        for _ in range(round(seconds / HOP_S)):
            stats[STILL_S, 0] += HOP_S * still
            found = self.finder.examine(stats, np.array(hum, float), self.usable)
        return found[0]


@pytest.mark.parametrize(("own", "seconds", "fault"), [(8, 0.5, NOISE), (4, 0.5, NOISE), (8, 0.3, NONE), (2, 2, NONE)])
def test_a_channel_too_shrill_for_muscle_is_noisy_once_it_has_been_loud_for_400_ms(own, seconds, fault):
    assert Watched().after(seconds, own, others=15, crossings_hz=200) == fault


@pytest.mark.parametrize(
    ("own", "others", "fault"),
    [(12, 1, NOISE), (9, 1, NONE), (9, 0.01, NONE), (12, 1.5, NONE), (40, (11, 1, 1), NONE), (40, (9, 1, 1), NOISE)],
)
def test_so_is_one_that_is_louder_alone_than_any_muscle_made_it(own, others, fault):
    assert Watched().after(1, own, others) == fault


def test_but_not_while_it_is_too_quiet_to_matter():
    assert Watched(prominence=1.5).after(1, own=5) == NONE


def test_a_channel_that_is_left_out_is_no_witness():
    watched = Watched()
    watched.usable[1] = False
    assert watched.after(1, own=12, others=(50, 1, 1)) == NOISE


@pytest.mark.parametrize(("ring", "fault"), [(False, NOISE), (True, NONE)])
def test_on_a_ring_any_electrode_may_come_to_lie_over_the_most_prominent_muscle(ring, fault):
    assert Watched(ring, prominence=(4, 4, 9, 4)).after(1, own=12) == fault


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        ([(3, 11, 8), (3.6, 11, 1.5)], NOISE),
        ([(3, 11, 8), (2.8, 11, 1.5)], NONE),  # not yet 6 s
        ([(9, 11, 1.5)], NONE),  # a long hold
        ([(3, 8, 8), (6, 8, 1.5)], NONE),  # a helper muscle, at under half its working level
        ([(3, 1, 8), (0.5, 11, 8), (8, 11, 1.5)], NONE),  # the others had all but finished when it began
        ([(3, 11, 8), (0.1, 1, 8), (2, 11, 8), (3, 11, 1.5)], NONE),  # it let go in between
        ([(3, 11, 8), (6, 11, 2.5)], NONE),  # the others never rested: one movement led into the next
    ],
)
def test_and_one_that_stays_loud_while_the_others_work_and_then_rest(script, fault):
    watched = Watched()
    assert [watched.after(*step) for step in script][-1] == fault


@pytest.mark.parametrize(("noise", "still_noisy", "clear"), [(12, 5, 4.5), (100, 10, 9)])
def test_a_contraction_does_not_clear_noise_and_only_going_quiet_does(noise, still_noisy, clear):
    watched = Watched()
    script = [(1, noise, 1), (3, 30, 30), (1, still_noisy, 1), (HOP_S, clear, 1)]
    assert [watched.after(*step) for step in script] == [NOISE, NOISE, NOISE, NONE]


@pytest.mark.parametrize(
    ("hum", "working", "fault"),
    [
        ((100, 0, 0, 0), 20, HUM),
        ((100, 50, 50, 0), 20, NOTCHED),
        ((100, 0, 0, 0), (20, 30, 20, 20), NOTCHED),
        ((10, 0, 0, 0), 20, NONE),
    ],
)
def test_hum_is_a_fault_only_if_it_is_huge_and_not_the_rooms(hum, working, fault):
    assert Watched(working=working).after(0.1, hum=hum) == fault


@pytest.mark.parametrize(("own", "pinned", "fault"), [(30, 25, RAILED), (60, 25, NONE), (10, 15, NONE)])
def test_a_channel_that_clips_for_much_of_its_swing_is_railed(own, pinned, fault):
    assert Watched().after(0.1, own, others=15, pinned=pinned) == fault


@pytest.mark.parametrize(("seconds", "sway", "fault"), [(0.1, 0, NONE), (0.2, 0, FLAT), (0.2, 50, RAILED)])
def test_one_value_for_150_ms_is_flat_or_railed_by_where_it_sits(seconds, sway, fault):
    assert Watched().after(seconds, own=0, sway=sway, still=True) == fault


def test_too_few_crossings_are_a_knock_even_if_the_mean_shows_nothing():
    assert Watched(fewest_crossings_hz=50).after(1, crossings_hz=0) == TAP


def test_a_sway_is_a_tap_until_it_has_kept_to_one_side_for_half_a_second():
    watched = Watched()
    assert {watched.after(0.3, sway=side) for side in (9, -9, 9, -9)} == {TAP}
    assert [watched.after(0.6, sway=9), watched.after(0.3, sway=-9), watched.after(0.05)] == [DRIFT] * 3
    assert [watched.after(0.1), watched.after(3), watched.after(0.1, sway=9)] == [NONE, NONE, TAP]


def test_a_contraction_excuses_the_sway_that_it_brings():
    assert Watched().after(1, own=30, others=30, sway=7) == NONE


def scored(monkeypatch, *spells):
    """The first channel's fault and whether it is usable, at each hop of some spells of a code and its seconds."""
    codes = iter([code for code, seconds in spells for _ in range(round(seconds / HOP_S))])
    trust, seen = Trust(BASELINE, HOP_S, envelope=False, ring=False), []
    for code in codes:
        monkeypatch.setattr(FaultFinder, "examine", lambda *_, code=code: np.array([code, NONE, NONE, NONE]))
        trust.update(None, None)
        seen.append((trust.faults[0], bool(trust.usable[0]), trust.values[0]))
    return seen


@pytest.mark.parametrize(("code", "severity"), [(TAP, 3), (DRIFT, 3), (HUM, 3), (NOISE, 6), (FLAT, 20), (RAILED, 20)])
def test_a_graver_fault_costs_the_channel_sooner(monkeypatch, code, severity):
    hops_kept = sum(usable for _, usable, _ in scored(monkeypatch, (code, 2)))
    assert hops_kept == pytest.approx(2 * math.log(1 + 1 / severity) / HOP_S - 0.5, abs=1)  # it leaves during the next


def test_hum_that_is_notched_is_shown_and_never_costs_the_channel(monkeypatch):
    fault, usable, trust = scored(monkeypatch, (NOTCHED, 20))[-1]
    assert (fault, usable) == (Fault.HUM, True) and 0.8 < trust < 0.9


@pytest.mark.parametrize("seconds", [0.4, 2])
def test_the_last_fault_stays_on_show_until_trust_is_back_over_four_fifths(monkeypatch, seconds):
    after = scored(monkeypatch, (TAP, seconds), (NONE, 10))[round(seconds / HOP_S) :]
    assert {(fault, usable) for fault, usable, trust in after if trust <= 0.8} == {(Fault.TAP, seconds < 1)}
    assert {(fault, usable) for fault, usable, trust in after if trust > 0.8} == {(Fault.NONE, True)}
