"""What a screening found, in figures and in plain words."""

from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

from clinic.screening.measure import SeparationMeasure
from hmi.movements import Movement
from hmi.onset import Detector

OUTPUT_VERSION = 1
SUFFICIENT_PDSR = 0.7
PDSR_MEANS = (
    "PDSR sets how often the muscle is active during attempts against how often at rest: "
    f"0 is no difference, 1 is only during attempts, and {SUFFICIENT_PDSR} is enough to train."
)
FEWEST_TRIALS = 4
TRACE_STEP_S = 0.1
TRACE_LEAD_S = 1.0  # a trace starts this long before the cue


class Verdict(StrEnum):
    ENOUGH = "enough"
    TOO_LITTLE = "too-little"
    CANNOT_TELL = "cannot-tell"
    NO_SIGNAL = "no-signal"

    @property
    def words(self) -> str:
        return {
            Verdict.ENOUGH: "enough muscle activity",
            Verdict.TOO_LITTLE: "too little muscle activity",
            Verdict.CANNOT_TELL: "cannot tell",
            Verdict.NO_SIGNAL: "no signal",
        }[self]


@dataclass(frozen=True)
class ChannelResult:
    """One channel, for the movement that showed best on it. The figures are None where it could not be judged."""

    channel: int  # counted from 0; from 1 wherever a user looks
    verdict: Verdict
    trials: int = 0  # that the figures rest on
    dropped: int = 0  # for gaps, or for spikes that spoiled the null
    movement: Movement | None = None  # None for a movement that the game does not use, or for several pooled
    pdsr: float | None = None  # 0 where no setting passed the guards
    unguarded_pdsr: float | None = None  # the highest on the grid, as the published search would report
    gain: float | None = None  # amplitude during attempts over that at rest, median
    p_value: float | None = None  # for that rise
    detector: Detector | None = None
    separation: float | None = None  # by the screening's measure
    cost: float | None = None  # of detection: 0 is perfect, 1 the worst
    p1: tuple[float, ...] = ()  # the share of each attempt that the detector called active
    p0: tuple[float, ...] = ()  # the same under the null
    trace: tuple[float, ...] = ()  # amplitude over that at rest, median of the trials, every TRACE_STEP_S

    @property
    def sentence(self) -> str:
        start = f"Channel {self.channel + 1}: {self.verdict.words}"
        if self.verdict is Verdict.NO_SIGNAL:
            return f"{start}; check its electrode."
        if self.verdict is Verdict.CANNOT_TELL and self.gain:
            return f"{start}; attempts reach {self.gain:.1f} times its resting level, but unevenly."
        if self.verdict is Verdict.CANNOT_TELL:
            return f"{start} from {_counted(self.trials, 'usable trial')}."
        if self.verdict is Verdict.TOO_LITTLE:
            return f"{start}; attempts are not reliably above rest (PDSR {self.pdsr:.2f})."
        during = f"during {self.movement or 'attempts'}"
        return f"{start} {during}, at {self.gain:.1f} times its resting level (PDSR {self.pdsr:.2f})."

    def as_data(self) -> dict[str, Any]:
        return asdict(self) | {"channel": self.channel + 1, "detector": _as_data(self.detector)}


@dataclass(frozen=True)
class Screening:
    """Whether an arm has enough activity to train with, on each channel and in all."""

    channels: tuple[ChannelResult, ...]
    trials: int  # attempts in the recording
    relaxed_trials: int = 0  # real ones that served as the null; 0 when it was an AR(5) continuation of each rest
    measure: SeparationMeasure = SeparationMeasure.PDSR
    screened: tuple[Movement, ...] = ()  # the game's movements that had enough trials to be judged one by one
    movements: tuple[Movement, ...] = ()  # those worth training, clearest first

    @property
    def best(self) -> ChannelResult | None:
        """The channel to play on. Among those that pass, PDSR saturates, so the strongest is best."""
        judged = [result for result in self.channels if result.pdsr is not None]
        return max(judged, key=rank, default=None)

    @property
    def pdsr(self) -> float | None:
        return max((result.pdsr for result in self.channels if result.pdsr is not None), default=None)

    @property
    def sufficient(self) -> bool | None:
        """None when it cannot be told."""
        if self.best is None or self.best.verdict is Verdict.CANNOT_TELL:
            return None
        return self.best.verdict is Verdict.ENOUGH

    @property
    def detector(self) -> Detector | None:
        """For one-muscle play, with the movement `best.movement`."""
        return self.best.detector if self.best and self.sufficient else None

    @property
    def suggested_movements(self) -> int:
        """How many to train, not counting rest. 1 means one-muscle play."""
        return max(1, len(self.movements)) if self.sufficient else 0

    @property
    def headline(self) -> str:
        if self.sufficient is None:
            return "Cannot tell whether there is enough muscle activity to train with."
        return f"There is {'enough' if self.sufficient else 'not enough'} muscle activity to train with."

    @property
    def advice(self) -> str:
        best = self.best
        if all(result.verdict is Verdict.NO_SIGNAL for result in self.channels):
            return "No channel carries a signal; check the electrodes and screen again."
        if best is None and self.trials < FEWEST_TRIALS:
            found = _counted(self.trials, "trial")
            return f"The recording has {found} of rest then attempt; screen again with {FEWEST_TRIALS} or more."
        if best is None:
            return "Too few trials had a rest of their own with no spikes or gaps; keep the arm still and screen again."
        if self.sufficient is None:
            return f"Channel {best.channel + 1} shows some activity; screen again with more trials."
        if not self.sufficient:
            return "Check that the electrodes lie over the muscle and the arm relaxes, or screen again another day."
        if len(self.movements) > 1:
            names = f"{', '.join(self.movements[:-1])} and {self.movements[-1]}"
            return f"Train {len(self.movements)} movements: {names}."
        movement = f", with {best.movement}" if best.movement else ""
        start = f"Start with one-muscle play on channel {best.channel + 1}{movement}."
        if len(self.screened) > 1:
            return start
        return f"{start} To learn whether more can be trained, screen several movements {FEWEST_TRIALS} times each."

    @property
    def sentences(self) -> tuple[str, ...]:
        """The headline, the advice, then one for each channel."""
        return (self.headline, self.advice, *(result.sentence for result in self.channels))

    def as_data(self) -> dict[str, Any]:
        """For `screen --json` and exports."""
        return {
            "version": OUTPUT_VERSION,
            "pdsr": self.pdsr,
            "sufficient": self.sufficient,
            "suggested_movements": self.suggested_movements,
            "movements": list(self.movements),
            "screened": list(self.screened),
            "detector": _as_data(self.detector),
            "trials": self.trials,
            "relaxed_trials": self.relaxed_trials,
            "measure": self.measure,
            "channels": [result.as_data() for result in self.channels],
        }


def rank(result: ChannelResult) -> tuple[float, ...]:
    """Best are those that pass, a named movement before a mixture; then the doubtful, failed and unjudged."""
    if result.verdict is Verdict.ENOUGH:
        return 3, result.movement is not None, result.gain or 0
    if result.verdict is Verdict.CANNOT_TELL and result.gain:
        return 2, result.gain
    return (0, result.trials) if result.pdsr is None else (1, result.pdsr, result.gain or 0)


def _as_data(detector: Detector | None) -> dict[str, Any] | None:
    return None if detector is None else detector.as_data()


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
