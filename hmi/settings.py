"""Everything that a preset decides."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from hmi.modes import Preset


@dataclass(frozen=True)
class Settings:
    """Every choice in how the decoder works.

    The values here are the `default` preset. docs/methods.md gives the reason for each.
    """

    preset: Preset = Preset.DEFAULT

    band_hz: tuple[float, float] = (20.0, 450.0)
    hop_ms: float = 25.0
    window_ms: float = 100.0
    longest_window_ms: float = 600.0  # the window grows to this for as long as the signal holds steady
    log_features: bool = True  # otherwise MAV, WL and ZC as they are, standardised

    weaker_copies: bool = True  # teach each movement at efforts below the one that was calibrated
    costs: tuple[float, ...] = (2.0,)
    gammas: tuple[float, ...] = (0.3,)  # over the total variance of the features
    vote: int = 3
    quick_stop: bool = True  # one output of rest stops the car
    doubling: bool = False  # a unanimous vote doubles the speed; otherwise the contraction level sets it

    trust: bool = True
    rejection_margin: float | None = 1.3  # how far outside its sphere a pattern may lie; None refuses nothing
    published_tracker: bool = False

    published_rules: bool = False  # choose samples to learn from as the game paper does
    sample_ms: float = 200.0  # between samples offered to the learner
    lesson_s: float = 2.0
    anchors: int = 75  # calibration samples kept for each movement
    memory: int = 100  # samples from play kept for each movement

    letting_go: bool = True  # a movement waits while it may be only the wrist returning from the last

    def hop_samples(self, rate_hz: float) -> int:
        return max(1, round(self.hop_ms * rate_hz / 1000))


PAPER = Settings(
    preset=Preset.PAPER,
    hop_ms=100.0,
    longest_window_ms=100.0,
    log_features=False,
    costs=(1.0, 10.0, 100.0),
    gammas=(0.1, 0.3, 1.0),
    quick_stop=False,
    letting_go=False,
    doubling=True,
    rejection_margin=None,
    published_rules=True,
    sample_ms=100.0,
    lesson_s=10.0,
    weaker_copies=False,
    memory=120,
)

PRESETS: Mapping[Preset, Settings] = MappingProxyType({Preset.DEFAULT: Settings(), Preset.PAPER: PAPER})
