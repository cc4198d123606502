from dataclasses import replace

import pytest

from clinic.records.prescription import Prescription
from clinic.screening import ChannelResult, Screening, Verdict
from devices.simulator.forearm import Forearm
from game.session.planning import SignalFacts, make_plan, make_profile, screened_detector
from hmi.modes import Adapt
from hmi.movements import Command, Movement
from hmi.onset import Detector
from hmi.signal import Origin, SignalInfo

BOARD = SignalFacts("serial:COM3", Origin.DEVICE, Forearm().info, goniometer=False)


def passed(channel, movement, gain):
    return ChannelResult(
        channel, Verdict.ENOUGH, 5, movement=movement, pdsr=1, gain=gain, detector=Detector(channel=channel)
    )


SCREENING = Screening(
    (
        passed(0, Movement.FLEXION, 9.0),
        passed(1, Movement.EXTENSION, 2.0),
        passed(2, Movement.EXTENSION, 4.0),
        replace(passed(3, Movement.EXTENSION, 20.0), verdict=Verdict.TOO_LITTLE),
    ),
    trials=10,
)


def one_muscle(movement):
    return Prescription({movement: Command.FORWARD}, one_muscle=True)


@pytest.fixture(scope="module")
def profile():
    return make_profile(Forearm().calibration(), Prescription())


@pytest.mark.parametrize(("movement", "channel"), [("extension", 2), ("flexion", 0), ("abduction", 0)])
def test_the_detector_is_the_prescribed_movements_strongest_or_else_the_strongest_of_all(movement, channel):
    assert screened_detector(SCREENING, one_muscle(Movement(movement)), BOARD.info).channel == channel


def test_a_screening_on_other_channels_gives_no_detector():
    assert screened_detector(SCREENING, one_muscle(Movement.EXTENSION), SignalInfo(1000, 3)) is None


@pytest.mark.parametrize(
    ("changes", "adapt"),
    [({}, Adapt.ROAD), ({"goniometer": True}, Adapt.SUPERVISED), ({"playback_s": 40.0}, Adapt.UNSUPERVISED)],
)
def test_the_best_labels_on_offer_are_used(profile, changes, adapt):
    assert make_plan(profile, Prescription(), replace(BOARD, **changes), seed=1, same_wearing=True).adapt is adapt


@pytest.mark.parametrize("same_wearing", [True, False])
def test_electrodes_put_on_again_get_a_warm_up(profile, same_wearing):
    assert make_plan(profile, Prescription(), BOARD, seed=1, same_wearing=same_wearing).warm_up != same_wearing


def test_a_file_plays_straight_through(profile):
    plan = make_plan(profile, Prescription(), replace(BOARD, playback_s=400.0), seed=1, same_wearing=False)
    assert not plan.warm_up
    assert plan.prescription == Prescription(duration_s=400, rest_every_s=0, rest_when_tired=False, mix="plain")
