"""The figures that a patient's report follows across days, grouped by what they can tell."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median

from clinic.measures.summary import Summary
from clinic.records.reach import ReachResult, ReachTest
from clinic.records.sessions import Session
from hmi.decision import Change

History = Sequence[tuple[Session, Summary]]

COMPARED = 3  # sessions at each end, so that one good or bad day does not make a trend
SHORTEST_S = 30.0  # a false start says nothing about a rate


@dataclass(frozen=True)
class Trend:
    title: str
    note: str
    value: Callable[[Session, Summary], float | None]
    share: bool = False
    top: float = 0.0  # the least that its scale reaches

    def ends(self, history: History) -> tuple[float, float] | None:
        return ends([value for entry in history if (value := self.value(*entry)) is not None])


def ends(values: Sequence[float]) -> tuple[float, float] | None:
    """The median of the first few and of the last few, which never overlap."""
    few = min(COMPARED, len(values) // 2)
    return (median(values[:few]), median(values[-few:])) if few else None


MEAN_HOLD = Trend("Mean hold", "Seconds.", lambda _, m: m.mean_hold_s)
IN_BAND = Trend("Effort within the band", "Share of the time in movement.", lambda _, m: m.in_band, share=True, top=1)
PATIENT = (
    Trend("Repetitions a minute", "Movements held for 0.5 s or more.", lambda s, m: s.a_minute(m.repetitions)),
    MEAN_HOLD,
    Trend("Effort", "100% is the effort made at calibration.", lambda _, m: m.effort, share=True, top=1),
    IN_BAND,
    Trend(
        "Fatigue",
        "Greatest fall in median frequency; understated below 500 Hz.",
        lambda _, m: m.fatigue,
        share=True,
        top=0.2,
    ),
    Trend("How hard it felt", "The patient's rating, from 0 to 10.", lambda s, _: s.rating, top=10),
)

DIFFICULTY = Trend("Difficulty", "Mean over the drive.", lambda _, m: m.difficulty, share=True, top=1)
COLLISIONS = Trend("Collisions a minute", "A harder road brings more.", lambda s, _: s.a_minute(s.collisions))
ROAD = (
    DIFFICULTY,
    Trend("Challenges met", "Difficulty aims to keep this near 80%.", lambda _, m: m.success, share=True, top=1),
    Trend("Score a minute", "It depends on difficulty too.", lambda s, _: s.a_minute(s.score)),
    COLLISIONS,
)

ERRORS = (
    Trend("Steady errors", "While a movement or rest is held.", lambda _, m: m.errors.steady if m.errors else None),
    Trend("Transient errors", "While it changes.", lambda _, m: m.errors.transient if m.errors else None),
)
# These come and go, and a median would hide the bad days, so they are drawn as bars.
DECODER = (
    Trend("Not recognised", "Share of the drive that was refused.", lambda s, m: m.rejected_s / s.seconds, share=True),
    Trend("Electrode faults", "Seconds, over all electrodes.", lambda _, m: sum(each.faulty_s for each in m.troubles)),
    Trend("Samples learned a minute", "How hard adaptation worked.", lambda s, m: s.a_minute(m.samples_learned)),
    Trend("Realignments", "When the electrodes seemed to have moved.", lambda _, m: m.count(Change.REALIGNED), top=2),
)


@dataclass(frozen=True)
class ReachTrend:
    title: str
    note: str
    value: Callable[[ReachResult], float | None]
    share: bool = False


REACH = (
    ReachTrend("Throughput", "Bits a second; higher is better.", lambda result: result.throughput_bps),
    ReachTrend("Targets reached", "Completion rate.", lambda result: result.completion_rate, share=True),
    ReachTrend("Time to a target", "Seconds; lower is better.", lambda result: result.time_s),
    ReachTrend("Path efficiency", "100% is a straight line.", lambda result: result.path_efficiency, share=True),
)


def comparable(tests: Sequence[ReachTest]) -> list[ReachTest]:
    """Those with the protocol and the movements of the latest."""
    return [test for test in tests if test.result.compares_with(tests[-1].result)]
