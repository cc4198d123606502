"""From a labelled recording to a screening."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from clinic.screening import trials
from clinic.screening.channel import Channel, Take
from clinic.screening.measure import SeparationMeasure
from clinic.screening.repertoire import trainable
from clinic.screening.result import (
    FEWEST_TRIALS,
    SUFFICIENT_PDSR,
    TRACE_LEAD_S,
    TRACE_STEP_S,
    ChannelResult,
    Screening,
    Verdict,
    rank,
)
from clinic.screening.search import CLEAR_GAIN, chance_of_rise, rises, search
from clinic.screening.separation import separation
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, UNLABELLED, Movement
from hmi.onset import Detector, DetectorKind
from hmi.signal import Codes, Recording


def assess(recording: Recording, kind: DetectorKind, measure: SeparationMeasure) -> Screening:
    info, labels = recording.info, _labels(recording)
    if info.envelope and kind.needs_raw:
        raise InputError(f"The {kind} detector needs raw EMG, but {recording.name} is an envelope; use hodges.")
    attempts, relaxed = trials.attempts(labels, info.rate_hz), trials.relaxed(labels, info.rate_hz)
    if len(relaxed) < FEWEST_TRIALS:  # one twitch in a lone relaxed trial would be the whole null
        relaxed = []
    channels = [Channel(samples, info, attempts, relaxed) for samples in recording.samples.emg.T]
    groups = _groups([trial.code for trial in attempts])
    comparisons = len(groups) * len(channels)

    results: list[ChannelResult] = []
    gains: dict[Movement, float] = {}
    for index, channel in enumerate(channels):
        found = []
        for codes in groups:
            takes = [take for take in channel.takes if take.trial.code in codes]
            dropped = sum(trial.code in codes for trial in attempts) - len(takes)
            result = ChannelResult(index, Verdict.CANNOT_TELL, len(takes), dropped, _movement(codes))
            if len(takes) >= FEWEST_TRIALS:
                result = _judge(result, takes, channel.rate_hz, kind, measure, comparisons)
            if result.verdict is Verdict.ENOUGH and result.movement and result.gain:
                gains[result.movement] = max(result.gain, gains.get(result.movement, 0))
            found.append(result)
        results.append(ChannelResult(index, Verdict.NO_SIGNAL) if channel.dead else max(found, key=rank))
    screened = tuple(filter(None, map(_movement, groups))) if len(attempts) >= FEWEST_TRIALS else ()
    return Screening(tuple(results), len(attempts), len(relaxed), measure, screened, trainable(gains, channels))


def _labels(recording: Recording) -> Codes:
    labels = recording.samples.labels
    if labels is None or (labels == UNLABELLED).all():
        raise InputError(
            f"There are no labels in {recording.name}, and screening must know when the arm rested and when it tried; "
            "add a 'label' column with 4 s of 'rest' then 4 s of a movement's name, five times or more, "
            "or name an existing column with --label."
        )
    if not (labels == Movement.REST.code).any():
        raise InputError(
            f"No label in {recording.name} is 'rest', and screening compares attempts with rest; "
            "label the rests, or say which label means rest, as in --label-names 0=rest."
        )
    return labels


def _groups(codes: Sequence[int]) -> list[set[int]]:
    """Each movement with enough trials stands alone. If any has too few, all the trials are also judged together."""
    alone = [{code} for code in sorted(set(codes)) if codes.count(code) >= FEWEST_TRIALS]
    return alone if alone and len(alone) == len(set(codes)) else [*alone, set(codes)]


def _movement(codes: set[int]) -> Movement | None:
    return MOVEMENTS[min(codes)] if len(codes) == 1 and min(codes) > 0 else None


def _judge(
    result: ChannelResult,
    takes: Sequence[Take],
    rate_hz: float,
    kind: DetectorKind,
    measure: SeparationMeasure,
    comparisons: int,
) -> ChannelResult:
    found = search(takes, kind, rate_hz)
    pdsr = separation(SeparationMeasure.PDSR, found.p1, found.p0)
    gain, chance = float(np.median([take.gain for take in takes])), chance_of_rise(takes)
    best = found.choose(measure) if rises(gain, chance, comparisons) else None
    passed = best is not None and pdsr[best] >= SUFFICIENT_PDSR
    rests = len({take.trial.baseline.start for take in takes})
    if not passed and rests < FEWEST_TRIALS:  # so few rests can show a plain rise, but cannot rule out a faint one
        return replace(result, trials=rests)
    doubtful = best is None and gain >= CLEAR_GAIN  # too uneven to pass, too large to dismiss
    result = replace(
        result,
        verdict=Verdict.ENOUGH if passed else Verdict.CANNOT_TELL if doubtful else Verdict.TOO_LITTLE,
        pdsr=0.0,
        unguarded_pdsr=float(pdsr.max()),
        gain=gain,
        p_value=chance,
        trace=_trace(takes, rate_hz),
    )
    if best is None:
        return result
    score = float(separation(measure, found.p1[best], found.p0[best]))
    return replace(
        result,
        pdsr=float(pdsr[best]),
        detector=Detector(kind, *found.settings[best], result.channel),
        separation=score if math.isfinite(score) else None,
        cost=float(found.cost[best].mean()),
        p1=tuple(found.p1[best].tolist()),
        p0=tuple(found.p0[best].tolist()),
    )


def _trace(takes: Sequence[Take], rate_hz: float) -> tuple[float, ...]:
    """The typical trial, for as long as at least half of them last."""
    step, lead = TRACE_STEP_S * rate_hz, round(TRACE_LEAD_S * rate_hz)
    traces = []
    for take in takes:
        samples = np.abs(np.concatenate([np.resize(take.baseline[-lead:], lead), take.attempt]))
        edges = np.arange(0, len(samples) + 0.5, step).round().astype(int)
        traces.append(np.add.reduceat(samples[: edges[-1]], edges[:-1]) / np.diff(edges) * take.gain / take.size)
    length = int(np.median([len(trace) for trace in traces]))
    return tuple(round(float(np.median([each[at] for each in traces if at < len(each)])), 3) for at in range(length))
