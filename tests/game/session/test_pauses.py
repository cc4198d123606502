from dataclasses import replace

import pytest

from game.language import speak
from game.session.pauses import SensorWatch, doubt
from hmi.decision import Fault, Halt
from tests.game.rules.test_world import STOPPED

SOUND = replace(STOPPED, faults=(Fault.NONE,) * 3, trust=(1.0,) * 3)
FAILING = replace(SOUND, halt=Halt.SENSORS, faults=(Fault.NONE, Fault.FLAT, Fault.NONE), excluded=(1,))


def paused_after(watch, decision, seconds):
    for _ in range(round(seconds / 0.02)):
        watch.step(decision)
    return watch.pause is not None


def test_a_fault_must_last_a_second_to_pause_the_game_and_stay_away_as_long_to_end_the_pause():
    watch = SensorWatch()
    script = [(FAILING, 0.9), (SOUND, 0.02), (FAILING, 0.9), (FAILING, 0.2), (SOUND, 0.9), (FAILING, 0.02)]
    script += [(SOUND, 0.9), (None, 5), (SOUND, 0.2), (FAILING, 0.9)]
    assert [paused_after(watch, *step) for step in script] == [False] * 3 + [True] * 5 + [False] * 2


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({}, "electrode 2 (no signal);"),
        ({"excluded": (0, 1)}, "electrodes 1 and 2 (no signal);"),
        ({"faults": (Fault.HUM, Fault.FLAT, Fault.NONE)}, "electrode 2 (no signal);"),
        ({"faults": (Fault.HUM, Fault.FLAT, Fault.NONE), "trust": (0.6, 0, 1)}, "electrodes 1 (mains hum) and 2"),
        ({"faults": (Fault.NONE, Fault.HUM, Fault.TAP)}, "electrodes 2 (mains hum) and 3 (knocked);"),
        ({"excluded": (0, 1, 2)}, "all the electrodes;"),
        ({"faults": SOUND.faults, "excluded": ()}, "all the electrodes;"),
    ],
)
def test_the_pause_names_the_electrodes_that_are_at_fault_now(changes, named):
    watch = SensorWatch()
    paused_after(watch, FAILING, 1.1)
    watch.step(replace(FAILING, **changes))
    assert watch.pause.message.startswith(f"Check {named}")


def test_a_held_car_says_why():
    assert [doubt(each) for each in (None, SOUND, FAILING)] == ["Waiting for the signal", None, "Check the electrodes"]


def test_a_pause_is_shown_in_the_patients_language_and_kept_in_english():
    watch = SensorWatch()
    speak("de")
    try:
        paused_after(watch, FAILING, 1.1)
        assert watch.pause.words.startswith("Prüfen Sie") and watch.pause.message.startswith("Check")
    finally:
        speak("en")
