"""The six detectors: each one's test function, its rule, and the settings that screening searches."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import product

from hmi.onset.aglr import GaussianRatio, LaplacianRatio
from hmi.onset.detector import DetectorKind, Parameters
from hmi.onset.fuzzy import FuzzyEntropy
from hmi.onset.hodges import AtOnce, Envelope
from hmi.onset.lidierth import Bridged
from hmi.onset.rms import Agreed, SteppedRms
from hmi.onset.stages import Rule, Statistic
from hmi.signal import Floats

ALPHAS = (1.0, 2.0, 3.0, 4.0, 5.0)


@dataclass(frozen=True)
class Design:
    statistic: Callable[[Parameters, Floats, float], Statistic]  # from conditioned rest and its rate
    rule: Callable[[Parameters, float], Rule]
    grid: tuple[Parameters, ...]


def threshold(resting: Floats, alpha: float | Floats) -> Floats:
    """From a test function's values at rest. Rounding in a constant signal must not cross it."""
    return resting.mean() + alpha * max(resting.std(), 1e-6 * abs(resting.mean()))


def _grid(**axes: tuple[float, ...]) -> tuple[Parameters, ...]:
    return tuple(Parameters(**dict(zip(axes, values, strict=True))) for values in product(*axes.values()))


_CUTOFFS_HZ = tuple(step + 0.5 for step in range(10))
_AGLR_GRID = _grid(window_ms=(100, 150, 200, 300, 400, 500))

DESIGNS: Mapping[DetectorKind, Design] = {
    DetectorKind.HODGES: Design(Envelope, AtOnce, _grid(cutoff_hz=_CUTOFFS_HZ)),
    DetectorKind.LIDIERTH: Design(
        Envelope, Bridged, _grid(cutoff_hz=(0.5, 2.5, 4.5, 6.5, 9.5), gap_ms=(5, 50, 95), hold_ms=(30, 65, 100))
    ),
    DetectorKind.RMS: Design(
        SteppedRms, Agreed, _grid(window_ms=(120, 200, 320, 440), step_ms=(1, 20, 40), hold_ms=(40, 120, 200))
    ),
    DetectorKind.AGLR_G: Design(GaussianRatio, AtOnce, _AGLR_GRID),
    DetectorKind.AGLR_L: Design(LaplacianRatio, AtOnce, _AGLR_GRID),
    DetectorKind.FUZZY: Design(FuzzyEntropy, AtOnce, _grid(window_ms=(10, 40, 70, 100))),
}
