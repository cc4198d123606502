from dataclasses import replace

import numpy as np
import pytest

from benchmarks.screening import cued, pairs, rests, takes_of
from clinic.screening import GUIDED, SeparationMeasure, Verdict, screen
from clinic.store.formats import SCREENING
from hmi.errors import InputError
from hmi.movements import OTHER, Movement
from hmi.onset import DetectorKind
from hmi.onset.stream import OnsetStream

RATE_HZ = 250


def trials(count, *gains, seed=0, rest_s=4):
    """Noise, whose amplitude in attempts is multiplied by a gain for each channel."""
    random = np.random.default_rng(seed)
    return [
        random.normal(size=(seconds * RATE_HZ, len(gains))) * gain
        for _ in range(count)
        for seconds, gain in ((rest_s, 1), (4, gains))
    ]


def screened(pieces, *settings):
    return screen(cued(pieces, RATE_HZ), *settings)


def test_noise_fails_though_the_published_search_would_pass_it():
    results = [screened(trials(5, 1, 1, seed=seed)) for seed in range(20)]
    assert [result.sufficient for result in results] == [False] * 20
    assert all(result.pdsr < 0.7 and result.detector is None and not result.suggested_movements for result in results)
    assert any(channel.unguarded_pdsr >= 0.7 for result in results for channel in result.channels)


def test_a_signal_at_minus_3_db_passes():
    assert all(screened(trials(10, 1.5**0.5, seed=seed)).sufficient for seed in range(10))


def test_a_wandering_rest_is_not_activity():
    levels = [1, 1.3, 1.4, 1.7, 1.5, 1.2, 1.1, 1.4, 1.5, 1.8]
    result = screened([piece * level for piece, level in zip(trials(5, 1), levels, strict=True)])
    assert (result.sufficient, result.best.unguarded_pdsr) == (False, 1)


def test_a_clear_but_uneven_rise_asks_for_more_trials():
    pieces = trials(4, 1.8, 1)
    pieces[3][:, 0] /= 1.8
    result = screened(pieces)
    assert (result.sufficient, result.detector) == (None, None)
    assert result.advice == "Channel 1 shows some activity; screen again with more trials."


def test_one_missed_attempt_does_not_fail_a_strong_arm():
    pieces = trials(4, 6)
    pieces[3] /= 6
    assert screened(pieces).sufficient


def test_each_channel_has_its_own_answer():
    recording = cued(trials(5, 1, 4, 1, 1), RATE_HZ)
    recording.samples.emg[:, 2:] = 1023, np.nan
    result = screen(recording)
    assert [each.verdict for each in result.channels] == [Verdict.TOO_LITTLE, Verdict.ENOUGH, *[Verdict.NO_SIGNAL] * 2]
    assert (result.detector.channel, result.suggested_movements) == (1, 1)
    assert "one-muscle play on channel 2, with extension" in result.advice
    assert "4.0 times its resting level" in result.best.sentence
    assert SCREENING.decode(SCREENING.encode(result)) == result


@pytest.mark.parametrize("kind", DetectorKind)
def test_every_detector_tells_effort_from_noise_and_plays_live(kind):
    pieces = trials(5, 3, 1)
    result = screened(pieces, kind)
    assert [each.verdict for each in result.channels] == [Verdict.ENOUGH, Verdict.TOO_LITTLE]
    assert result.detector.kind is kind
    stream = OnsetStream(result.detector, pieces[0][:, 0], RATE_HZ)
    assert stream.process(pieces[2][:, 0]).mean() < 0.1
    assert stream.process(pieces[3][:, 0]).mean() > 0.7


@pytest.mark.parametrize("measure", SeparationMeasure)
def test_every_measure_finds_a_detector(measure):
    result = screened(trials(5, 3), DetectorKind.HODGES, measure)
    assert result.sufficient and result.best.cost < 0.5
    assert SCREENING.decode(SCREENING.encode(result)) == result


@pytest.mark.parametrize("pieces", [trials(3, 9), trials(1, 9)[:1], [np.zeros((1000, 2))] * 10])
def test_too_few_trials_or_no_signal_cannot_tell(pieces):
    result = screened(pieces)
    assert (result.sufficient, result.pdsr, result.detector) == (None, None, None)
    assert result.headline.startswith("Cannot tell") and "screen again" in result.advice


def test_attempts_that_share_one_rest_can_pass_but_not_fail():
    def sharing(gain):
        recording = cued(trials(5, gain), RATE_HZ)
        labels = recording.samples.labels
        labels[1000:][labels[1000:] == 0] = -1
        return screen(recording).sufficient

    assert (sharing(5), sharing(1)) == (True, None)


def test_trials_with_spikes_or_gaps_are_dropped():
    pieces = trials(7, 3)
    pieces[0][::100] = 80
    pieces[3][200:600] = np.nan
    pieces[5][200:210] = np.inf
    best = screened(pieces).best
    assert (best.verdict, best.trials, best.dropped) == (Verdict.ENOUGH, 5, 2)


def test_real_relaxed_trials_are_the_null_where_there_are_some():
    pieces = trials(5, 3, rest_s=12)
    assert (screened(pieces).relaxed_trials, screened(pieces).sufficient) == (5, True)
    for rest in pieces[::2]:
        rest[4 * RATE_HZ : 8 * RATE_HZ] *= 3  # as active when told to relax as when told to try
    assert screened(pieces).sufficient is False


def test_only_clear_and_distinct_movements_are_suggested():
    gains = [(8, 2, 2), (1, 5, 1), (4, 1, 1), (1, 1, 1)]  # abduction is extension again; adduction is nothing
    pieces = [piece for seed in range(20) for piece in trials(1, *gains[seed % 4], seed=seed)]
    result = screen(cued(pieces, RATE_HZ, GUIDED.movements))
    assert result.movements == (Movement.EXTENSION, Movement.FLEXION)
    assert result.advice == "Train 2 movements: extension and flexion."


def test_one_movement_of_four_is_enough():
    pieces = [piece for seed in range(20) for piece in trials(1, 3 if seed % 4 == 1 else 1, seed=seed)]
    assert screen(cued(pieces, RATE_HZ, GUIDED.movements)).movements == (Movement.FLEXION,)


def test_a_movement_that_the_game_does_not_use_still_counts():
    recording = cued(trials(4, 3), RATE_HZ)
    recording.samples.labels[recording.samples.labels > 0] = OTHER
    result = screen(recording)
    assert (result.sufficient, result.best.movement, result.suggested_movements) == (True, None, 1)


def test_the_unit_offset_hum_and_rate_do_not_matter():
    emg = [np.repeat(piece, 20, axis=0) for piece in trials(4, 2, 1)]
    hum = 20 * np.sin(2 * np.pi * 60 * np.arange(20_000) / 5000)[:, None]
    result = screen(cued([(piece + hum) * 1e-6 + 1.65 for piece in emg], 5000))
    assert [each.verdict for each in result.channels] == [Verdict.ENOUGH, Verdict.TOO_LITTLE]


def test_an_envelope_is_screened_by_the_detectors_that_suit_it():
    recording = cued([500 + np.abs(piece) for piece in trials(5, 3, 1)], RATE_HZ)
    recording = replace(recording, info=replace(recording.info, envelope=True))
    assert [each.verdict for each in screen(recording).channels] == [Verdict.ENOUGH, Verdict.TOO_LITTLE]
    with pytest.raises(InputError, match="needs raw EMG"):
        screen(recording, DetectorKind.FUZZY)


@pytest.mark.parametrize(("labels", "remedy"), [(None, "add a 'label' column"), (np.ones(2000, np.int8), "0=rest")])
def test_missing_labels_are_explained(labels, remedy):
    recording = cued(trials(1, 3), RATE_HZ)
    with pytest.raises(InputError, match=remedy):
        screen(replace(recording, samples=replace(recording.samples, labels=labels)))


def test_a_screening_from_a_newer_version_is_refused():
    with pytest.raises(InputError, match="newer"):
        SCREENING.decode('{"version": 99}')


def test_real_extensions_pass_and_real_resting_arms_do_not(real_data):
    arms = list(takes_of(real_data, "four-channel"))
    assert all(screen(cued(pairs(takes, "extension", "1"), 1000)).sufficient for takes in arms)
    assert sum(bool(screen(cued(rests(takes), 1000)).sufficient) for takes in arms) <= 1
