from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from devices.simulator.forearm import BUSY_MV, Forearm, Rig
from devices.simulator.muscles import Body
from devices.simulator.recorded import RecordedArm, keep_apart
from devices.simulator.troubles import Spell, Trouble
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, OTHER, Movement
from hmi.signal import Chunk, Recording, SignalInfo, join, labels_from_angles

REST, FLEXION, EXTENSION, ABDUCTION, ADDUCTION = MOVEMENTS


def held(arm, movement, seconds=2.0):
    arm.intend(movement)
    arm.take(round(arm.info.rate_hz))
    return arm.take(round(seconds * arm.info.rate_hz))


def median_hz(emg):
    power = (np.abs(np.fft.rfft(emg[:, 0])) ** 2).cumsum()
    return np.fft.rfftfreq(len(emg), 1 / 1000)[np.searchsorted(power, power[-1] / 2)]


def numbered(holds=3, rate_hz=200):
    """A recording whose samples say where they came from: their index, and the movement that the muscle is making."""
    labels = np.tile(np.repeat(np.array([0, 1, 0, 2], np.int8), 5 * rate_hz), holds)
    emg = np.column_stack([np.arange(len(labels)), np.roll(labels, round(0.8 * rate_hz))]).astype(float)
    return Recording(SignalInfo(rate_hz, 2), Chunk(emg, labels=labels))


@settings(max_examples=15)
@given(st.lists(st.integers(0, 700), max_size=12), st.booleans())
def test_chunking_does_not_change_the_signal(cuts, recorded):
    def signal(cuts):
        arm = RecordedArm(numbered()) if recorded else Forearm(3, Rig(rate_hz=990))
        arm.schedule([Spell(Trouble.TAP, 0.2, 0.9), Spell(Trouble.TURN, 0.5)])
        chunks = []
        for movement in (FLEXION, EXTENSION):
            arm.intend(movement)
            chunks += [arm.take(size) for size in np.diff([0, *sorted(cuts), 700])]
        return join(chunks)

    whole, cut = signal([]), signal(cuts)
    assert np.array_equal(whole.emg, cut.emg) and np.array_equal(whole.labels, cut.labels)


def test_seeds_make_different_people():
    assert not np.allclose(Forearm(1).take(50).emg, Forearm(2).take(50).emg)


@pytest.mark.parametrize("weakness", [0, 1])
def test_the_goniometer_follows_the_intent(weakness):
    arm = Forearm(1, Rig(body=Body(weakness)))
    for movement in MOVEMENTS:
        chunk = held(arm, movement, 0.5)
        assert set(labels_from_angles(chunk.angles_deg, 15)) == set(chunk.labels) == {movement.code}


def test_a_contraction_is_band_limited_and_weakness_makes_it_faint():
    strong, weak = (held(Forearm(1, Rig(body=Body(weakness))), FLEXION, 8).emg for weakness in (0, 0.9))
    assert 60 < median_hz(strong) < 110
    assert strong.std() > 3 * weak.std() > 3 * held(Forearm(1), REST).emg.std()


def test_fatigue_lowers_the_frequency_and_raises_the_amplitude():
    fresh, tired = Forearm(1, Rig(body=Body(fatigability=0))), Forearm(1)
    tired.toggle(Trouble.TIRE)
    before, after = (held(arm, FLEXION, 30).emg[10_000:] for arm in (fresh, tired))
    assert median_hz(after) / median_hz(before) == pytest.approx(0.79, abs=0.05)
    assert 1.3 < after.std() / before.std() < 1.6


def test_work_tires_the_muscles_that_do_it_and_rest_restores_them():
    arm = Forearm(1, Rig(rate_hz=100))
    held(arm, FLEXION, 60)
    worked = arm.muscles.tiredness
    held(arm, REST, 60)
    assert worked[0] > 3 * worked[4] and arm.muscles.tiredness[0] < 0.5 * worked[0]


@pytest.mark.parametrize("trouble", [Trouble.TAP, Trouble.DRIFT, Trouble.DETACH, Trouble.HUM])
def test_an_electrode_fault_spoils_one_channel_until_it_is_switched_off(trouble):
    clean, spoiled = Forearm(1), Forearm(1)
    assert spoiled.toggle(trouble)
    harm = (held(spoiled, FLEXION).emg - held(clean, FLEXION).emg).std(axis=0)
    assert np.flatnonzero(harm).tolist() == [spoiled.channel(trouble)] and harm.max() > 0.1 * BUSY_MV
    assert not spoiled.toggle(trouble)
    assert np.array_equal(spoiled.take(100).emg, clean.take(100).emg)


def test_turning_the_ring_moves_the_pattern_by_one_electrode():
    still, turned = Forearm(1, Rig(8)), Forearm(1, Rig(8))
    turned.toggle(Trouble.TURN)
    before, after = (held(arm, FLEXION).emg.std(axis=0) for arm in (still, turned))
    assert np.argmax([after @ np.roll(before, -turn) for turn in range(8)]) == 1


def test_a_stray_movement_is_loud_and_labelled_as_other():
    arm = Forearm(1)
    arm.toggle(Trouble.STRAY)
    chunk = held(arm, REST)
    assert set(chunk.labels) == {OTHER} and chunk.emg.std() > BUSY_MV


def test_the_ready_made_calibration_holds_every_movement_before_any_shift():
    calibration = Forearm(1, Rig(shift_deg=60)).calibration()
    assert calibration.seconds == 40 and set(calibration.samples.labels) == {move.code for move in MOVEMENTS}
    assert np.array_equal(calibration.samples.emg, Forearm(1).calibration().samples.emg)


@given(st.text(max_size=20))
def test_a_fault_is_parsed_or_refused_in_a_sentence(text):
    assert Spell.parse("Hum@2.5-9") == Spell(Trouble.HUM, 2.5, 9)
    with pytest.raises(InputError):
        Spell.parse(f"hum@9-{text}x")


def test_a_recorded_arm_skips_the_cue_lag_and_carries_on_where_it_left_off():
    arm = RecordedArm(numbered(holds=1))
    assert arm.movements == (REST, FLEXION, EXTENSION)
    first = held(arm, FLEXION, 0.2).emg
    assert set(held(arm, EXTENSION, 20).emg[:, 1]) == {EXTENSION.code}
    assert held(arm, FLEXION, 0.2).emg[0, 0] - first[-1, 0] == pytest.approx(225, abs=8)


@pytest.mark.parametrize("given_as", ["nothing", "the same", "an excerpt"])
@pytest.mark.parametrize("holds", [1, 3])
def test_calibration_stretches_are_never_played(given_as, holds):
    whole = numbered(holds)
    excerpt = replace(whole, samples=whole.samples[300:1500])
    playable, calibration = keep_apart(whole, {"nothing": None, "the same": whole, "an excerpt": excerpt}[given_as])
    arm = RecordedArm(playable)
    played = {index for movement in arm.movements for index in held(arm, movement, 30).emg[:, 0]}
    assert len(played) > 1000 and played.isdisjoint(calibration.samples.emg[:, 0])
    assert Movement.FLEXION.code in calibration.samples.labels


def test_a_forearm_needs_labels():
    with pytest.raises(InputError, match="no movement labels"):
        RecordedArm(Recording(SignalInfo(200, 1), Chunk(np.ones((900, 1)))))
