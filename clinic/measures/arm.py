"""The four measures of the arm, as people read them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from clinic.words import count, number, percent
from hmi.arm.measures import ArmMeasures, MovementMeasures


@dataclass(frozen=True)
class Measure:
    """One figure of a movement."""

    key: str  # in `MovementMeasures`
    title: str
    note: str
    shown: Callable[[float | None], str]
    higher_is_better: bool
    least_change: float  # that is worth a word, however steady the patient is

    def of(self, movement: MovementMeasures) -> float | None:
        return getattr(movement, self.key)

    def cell(self, movement: MovementMeasures) -> str:
        never = self.key == "release_s" and movement.release_s and 2 * movement.unreleased >= movement.answered
        return f"over {self.shown(movement.release_s)}" if never else self.shown(self.of(movement))


def _seconds(value: float | None) -> str:
    return number(value, 1, "s")


def _decibels(value: float | None) -> str:
    return number(value, 0, "dB")


START = Measure("start_s", "Start", "Seconds from the cue until the muscles work.", _seconds, False, 0.25)
RELEASE = Measure("release_s", "Release", "Seconds until they let go.", _seconds, False, 0.4)
STRENGTH = Measure("strength_db", "Strength", "Decibels over rest: a ratio, not a force.", _decibels, True, 6.0)
COACTIVATION = Measure("coactivation", "Co-activation", "How hard the opposing muscles work.", percent, False, 0.1)
POWER = replace(STRENGTH, key="power_db")  # never shown, since its unit is the device's
MEASURES = (START, RELEASE, STRENGTH, COACTIVATION)


def remarks(arm: ArmMeasures) -> list[str]:
    """What the medians would hide."""
    said = []
    for movement, each in arm.items():
        holds = count(each.holds, "hold")
        if silent := each.holds - each.answered:
            said.append(f"{movement.capitalize()} did not stand clear of rest in {silent} of {holds}.")
        if each.unreleased:
            said.append(f"{movement.capitalize()} was never released in {each.unreleased} of {holds}.")
    return said
