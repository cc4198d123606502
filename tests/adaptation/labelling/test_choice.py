"""Which samples are learned from."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from adaptation.electrodes.placement import Placement
from adaptation.labelling.holds import HoldGatherer
from adaptation.labelling.observation import NO_CALL, Observation
from adaptation.labelling.paper_rules import supervised_label, unsupervised_label


def seen(time_s=0.0, size=1.0, sure=0.99, agreed_s=1.0, steady_s=1.0, call=NO_CALL):
    return Observation(time_s, np.full(4, size), np.array([1 - sure, sure]), agreed_s, steady_s, False, call)


def test_the_published_supervised_rule_takes_steady_mistakes_alone():
    assert supervised_label(seen(call=0)) == 0
    assert supervised_label(seen(call=1)) is None
    assert supervised_label(seen(call=0, agreed_s=0.2)) is None
    assert supervised_label(seen()) is None


def test_the_published_unsupervised_rule_needs_certainty_and_continuity():
    assert unsupervised_label(seen(sure=0.97, agreed_s=0.5)) == 1  # entropy 0.135
    assert unsupervised_label(seen(sure=0.96, agreed_s=0.5)) is None  # 0.168
    assert unsupervised_label(seen(agreed_s=0.4)) is None


def test_a_hold_ends_when_the_signal_or_the_call_changes_and_leaves_out_transients():
    gatherer = HoldGatherer(np.log)
    script = [{}] * 5 + [{"size": 9, "steady_s": 0.1}] + [{"size": 5}] * 4 + [{"size": 5, "call": 1}] * 6
    holds = [hold for step, what in enumerate(script) for hold in gatherer.gather(seen(step / 5, **what))]
    assert [(len(hold.values), hold.typical[0], hold.call) for hold in holds] == [(5, 1, NO_CALL), (4, 5, NO_CALL)]
    assert [(len(hold.values), hold.call) for hold in gatherer.close()] == [(6, 1)]


@given(st.floats(-8, 8), st.booleans(), st.integers(6, 16))
def test_a_placement_neither_makes_nor_loses_signal(turn, mirrored, channels):
    mixing = Placement(turn, mirrored).mixing(channels)
    assert mixing.sum(axis=0) == pytest.approx(1)
    assert mixing.sum(axis=1) == pytest.approx(1)


def test_a_link_stays_between_the_same_two_electrodes_when_the_band_is_turned_over():
    placement = Placement(turn=2, mirrored=True)
    electrodes, links = (np.arange(8) @ placement.mixing(8, between=between).T for between in (False, True))
    assert links.tolist() == np.roll(electrodes, -1).tolist()


def gathered(observations):
    gatherer = HoldGatherer(np.log)
    return [hold for observation in observations for hold in gatherer.gather(observation)] + gatherer.close()


def test_a_signal_that_keeps_changing_makes_no_hold():
    assert gathered(seen(step / 5, steady_s=0.2) for step in range(20)) == []


def test_a_second_without_observations_ends_a_hold_and_a_brief_hold_counts_for_less():
    holds = gathered(seen(time_s) for time_s in [0, 0.2, 0.4, *np.arange(2, 5, 0.2)])
    assert [(len(hold.values), hold.weight) for hold in holds] == [(3, 0.3), (15, 1)]


@pytest.mark.parametrize(("call", "lengths"), [(NO_CALL, [25, 25, 10]), (1, [25])])
def test_a_long_hold_is_handed_over_in_parts_unless_a_call_is_still_waiting_on_it(call, lengths):
    assert [len(hold.values) for hold in gathered(seen(step / 5, call=call) for step in range(60))] == lengths
