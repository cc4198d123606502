from collections import Counter

import numpy as np
import pytest

from hmi.calibration import calibrate
from hmi.decision import Fault, Halt
from hmi.decoding.pipeline import Pipeline, replay
from hmi.modes import Adapt
from hmi.movements import Command
from hmi.trust.cusum import STEP, HybridCusum
from tests.hmi.arm import ROUND, accuracy, arm, between, envelope

SPOILERS = {
    Fault.FLAT: lambda x, t: 0 * x,
    Fault.RAILED: lambda x, t: 0 * x + 500,
    Fault.NOISE: lambda x, t: x + np.random.default_rng(0).normal(0, 70, len(x)),
    Fault.TAP: lambda x, t: x + 200 * np.exp(-(t % 1) / 0.15) * np.sin(2 * np.pi * 7 * (t % 1)),
    Fault.DRIFT: lambda x, t: x + 60 * t,
    Fault.HUM: lambda x, t: x + 600 * np.sin(2 * np.pi * 50.1 * t),
}


def spoiled(spoil, channels, start_s=6, stop_s=30, rounds=3):
    played = arm(ROUND * rounds, seed=1)
    span = slice(start_s * 200, stop_s * 200)
    for channel in channels:
        played.samples.emg[span, channel] = spoil(
            played.samples.emg[span, channel], np.arange(span.stop - span.start) / 200
        )
    return played


@pytest.mark.parametrize("fault", SPOILERS)
def test_a_faulty_channel_is_named_left_out_and_taken_back(profile, fault):
    played = spoiled(SPOILERS[fault], [3], rounds=4)
    output = replay(played, profile)
    during = between(output, 9, 30)
    assert {decision.excluded for decision in during} == {(3,)}
    assert Counter(decision.faults[3] for decision in during).most_common(1)[0][0] is fault
    assert max(decision.trust[3] for decision in during) < 0.8 < min(decision.trust[2] for decision in during)
    assert output.decisions[-1].excluded == ()
    assert output.decisions[-1].faults[3] is Fault.NONE
    assert accuracy(output, played, from_s=9) > 0.95


def test_a_clean_signal_raises_no_alarm_at_any_effort(profile):
    for effort in (0.5, 2.0):
        decisions = replay(arm(ROUND * 2, seed=2, effort=effort), profile).decisions
        assert {fault for decision in decisions for fault in decision.faults} == {Fault.NONE}


def test_an_offset_that_comes_with_hard_work_does_not_make_the_next_rest_look_like_drift(profile):
    played = arm((2, 2, 0, 2, 2, 2, 0, 0), seed=1)
    played.samples.emg[played.samples.labels == 2, 4] -= 12
    assert {decision.excluded for decision in replay(played, profile).decisions} == {()}


def test_one_tap_neither_moves_the_car_nor_costs_the_channel(profile):
    output = replay(
        spoiled(lambda x, t: x + 100 * np.exp(-t / 0.1) * np.sin(44 * t), [0], start_s=1, stop_s=2, rounds=1), profile
    )
    assert Fault.TAP in {decision.faults[0] for decision in between(output, 1, 1.1)}
    assert {(decision.command, decision.excluded) for decision in between(output, 0, 3)} == {(Command.STOP, ())}


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_hum_on_every_channel_is_notched_and_play_goes_on(profile, mains_hz):
    played = spoiled(lambda x, t: x + 150 * np.sin(2 * np.pi * mains_hz * t), range(8), stop_s=72)
    output = replay(played, profile)
    assert accuracy(output, played, from_s=12) > 0.95
    assert output.decisions[-1].faults == (Fault.HUM,) * 8


def test_with_too_few_channels_the_car_stops_until_they_return(profile):
    played = spoiled(SPOILERS[Fault.FLAT], range(5), start_s=4, stop_s=12)
    output = replay(played, profile)
    assert {(decision.halt, decision.command) for decision in between(output, 4.3, 12)} == {
        (Halt.SENSORS, Command.STOP)
    }
    assert accuracy(output, played, from_s=30) > 0.95


def test_nothing_of_a_fault_is_learned(profile):
    pipeline = Pipeline(profile, Adapt.SUPERVISED)
    pipeline.feed(spoiled(SPOILERS[Fault.NOISE], [3], stop_s=48, rounds=2).samples)
    learned = pipeline.profile().recent
    assert len(learned) > 50
    assert learned.values[:, 0, 3].max() < 45


def test_a_channel_that_was_dead_in_calibration_is_never_used():
    taught, played = arm(ROUND * 2), arm(seed=1)
    taught.samples.emg[:, 5] = 7
    output = replay(played, calibrate(taught))
    assert {decision.excluded for decision in output.decisions} == {(5,)}
    assert accuracy(output, played) > 0.95


def test_an_electrode_that_came_off_during_calibration_is_never_used():
    taught = arm(ROUND * 2)
    taught.samples.emg[6000:, 5] = 0
    assert calibrate(taught).baseline.live.tolist() == [channel != 5 for channel in range(8)]


def test_a_line_that_tears_three_times_a_second_is_still_watched(profile):
    played = spoiled(SPOILERS[Fault.FLAT], [3])
    played.samples.emg[::70] = np.nan
    output = replay(played, profile)
    assert {decision.excluded for decision in between(output, 8, 30)} == {(3,)}
    assert output.decisions[-1].excluded == ()


def test_the_car_does_not_run_on_with_a_disturbed_channels_last_good_measures(profile):
    played = arm((0, 1, 0), seed=1)
    played.samples.emg[1180:, 0] += 300 * np.sin(np.arange(620) * np.pi / 33)
    assert {decision.command for decision in between(replay(played, profile), 6.15, 9)} == {Command.STOP}


@pytest.mark.parametrize("gate", [0.0, 3.0])
def test_an_envelope_may_sit_still_at_rest_but_not_at_its_rail(gate):
    taught, played = (envelope(arm(codes, channels=1, rate_hz=100.0), gate) for codes in ((0, 1) * 3, (0,) * 10))
    played.samples.emg[2400:] = 1023
    output = replay(played, calibrate(taught))
    assert {decision.halt for decision in between(output, 0, 24)} == {None}
    assert {(each.command, each.faults) for each in between(output, 24.3, 30)} == {(Command.STOP, (Fault.RAILED,))}


def test_cusum_is_quiet_on_noise_sums_a_small_shift_and_tunes_itself():
    cusum, random = HybridCusum(2), np.random.default_rng(0)
    assert not any(cusum.update(random.normal(size=2)).any() for _ in range(5000))
    alarms = [cusum.update(np.array([4.0, -40.0])) for _ in range(6)]
    assert (alarms[0][0], alarms[0][1]) == (0, -40)
    assert any(alarm[0] for alarm in alarms)
    assert np.diff(cusum.allowances) == pytest.approx(STEP)
    assert cusum.allowances[0, 1] < cusum.allowances[1, 1]
