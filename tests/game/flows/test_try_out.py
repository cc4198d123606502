from devices.simulator.forearm import Forearm
from game.flows.activities import guest_profile
from hmi.calibration import calibrate
from hmi.decoding.pipeline import replay
from hmi.modes import Adapt
from hmi.movements import Command, Movement
from hmi.signal import Recording


def first_hold(sitting):
    forearm = Forearm(sitting=sitting)
    forearm.intend(Movement.FLEXION)
    return Recording(forearm.info, forearm.take(800), "a hold")


def test_a_guest_who_holds_up_goes_astray_less_often_than_on_the_usual_calibration():
    holds = [first_hold(sitting) for sitting in range(1, 151)]
    guest, usual = (
        sum(replay(hold, profile, Adapt.OFF).decisions[-1].command is not Command.FORWARD for hold in holds)
        for profile in (guest_profile(), calibrate(Forearm().calibration()))
    )
    assert guest < usual and guest <= 0.1 * len(holds)
