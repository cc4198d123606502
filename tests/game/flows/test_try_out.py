from collections import Counter

from devices.simulator.forearm import Forearm
from game.flows.activities import guest_profile
from hmi.modes import Adapt
from hmi.movements import Command, Movement
from hmi.pipeline import replay
from hmi.signal import Recording


def test_a_guest_who_holds_up_seldom_goes_sideways():
    profile, commands = guest_profile(), Counter()
    for sitting in range(1, 41):
        forearm = Forearm(sitting=sitting)
        forearm.intend(Movement.FLEXION)
        decisions = replay(Recording(forearm.info, forearm.take(1000), "a hold"), profile, Adapt.OFF).decisions
        commands[decisions[-1].command] += 1
    assert commands[Command.FORWARD] >= 32 and commands[Command.LEFT] + commands[Command.RIGHT] <= 4, commands
