"""A virtual arm cut from a real recording: the driver picks a movement, and a real stretch of it plays."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from devices.simulator.arm import ELECTRODE_TROUBLES, Arm
from devices.simulator.lag import RISE_S, Lag
from devices.simulator.troubles import Trouble
from hmi.arm.holds import ACTIVE, CuedHold
from hmi.arm.measures import FoundHolds, typical_s
from hmi.arm.steady import steady_cues
from hmi.arm.timing import FADE, USUAL, Timing
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, OTHER, UNLABELLED, Movement
from hmi.signal import ANGLE_THRESHOLD_DEG, Codes, Floats, Origin, Recording, join, labels_from_angles, runs

CUE_LAG_S = 1.0  # the start of a hold may still be the movement before it
FADE_S = 0.12  # from one movement into the next
SHORTEST_S = 0.3
_FINGERPRINT_SAMPLES = 16


class RecordedArm(Arm):
    """A virtual arm that plays real holds.

    Each movement's holds are joined in a loop, which plays on from where it was last left. If the recording shows
    a slow arm, it is as slow to start and to let go.
    """

    origin = Origin.FILE

    def __init__(self, recording: Recording, seed: int = 0) -> None:
        labels = labels_of(recording)
        found = FoundHolds.in_recording(recording, labels)
        steady = steady_cues(recording, labels, found, CUE_LAG_S)
        self._loops = _loops(recording, labels, steady, np.random.default_rng(abs(seed)))
        self._lag = _lag(found.holds)
        self.movements = tuple(movement for movement in MOVEMENTS if movement.code in self._loops)
        if Movement.REST not in self.movements or len(self.movements) < 2:
            raise InputError(
                f"There is too little to play in {recording.name}; a forearm needs labelled holds of rest and of a "
                f"movement, over {CUE_LAG_S + SHORTEST_S:g} s long, that the calibration does not use."
            )
        super().__init__(recording.info, max(float(loop.std(axis=0).max()) for loop in self._loops.values()))
        self.troubles = ELECTRODE_TROUBLES + (Trouble.STRAY,) * (OTHER in self._loops) + (Trouble.TURN,)
        self._baseline = self._loops[Movement.REST.code].mean(axis=0)
        self._exponent = 1 if self.info.envelope else 2  # raw signals add in power, and envelopes in amplitude
        self._places = dict.fromkeys(self._loops, 0)
        self._shares = {Movement.REST.code: 1.0}  # of each movement that can be heard
        self._fade = np.arange(1, self._block + 1)[:, None] / (FADE_S * self.info.rate_hz)

    def _contract(self, code: int, active: frozenset[Trouble]) -> tuple[Floats, None]:
        if self._lag:
            shares = self._lag.step(code, self._block / self.info.rate_hz)
            emg = self._mix({each: self.effort * share for each, share in shares.items()})
        elif self.effort != 1 and list(self._shares) == [code] != [Movement.REST.code]:
            emg = self._mix({code: self.effort})
        else:
            emg = self._play(code) if list(self._shares) == [code] else self._cross_fade(code)
        return np.roll(emg, 1, axis=1) if Trouble.TURN in active else emg, None

    def _play(self, code: int) -> Floats:
        start = self._places[code]
        self._places[code] = (start + self._block) % len(self._loops[code])
        return self._loops[code].take(np.arange(start, start + self._block), axis=0, mode="wrap")

    def _cross_fade(self, code: int) -> Floats:
        fading = {each: np.maximum(share - self._fade, 0.0) for each, share in self._shares.items() if each != code}
        shares = fading | {code: 1 - sum(fading.values(), np.zeros_like(self._fade))}
        self._shares = {each: float(share[-1, 0]) for each, share in shares.items() if share[-1, 0] > 0}
        return self._add({each: np.abs(share) ** (1 / self._exponent) for each, share in shares.items()})

    def _mix(self, amplitudes: dict[int, float]) -> Floats:
        """Each loop brings its own share of rest, so rest makes up only what they leave."""
        left = max(0.0, 1 - sum(amplitude**self._exponent for amplitude in amplitudes.values()))
        return self._add(amplitudes | {Movement.REST.code: left ** (1 / self._exponent)})

    def _add(self, amplitudes: Mapping[int, Floats | float]) -> Floats:
        return self._baseline + sum(size * (self._play(code) - self._baseline) for code, size in amplitudes.items())


def keep_apart(forearm: Recording, calibration: Recording | None) -> tuple[Recording, Recording]:
    """What to play and what to calibrate on, with no sample in both.

    Whatever the calibration shares with the forearm is left out of play. When that would be all of it, or there is no
    calibration, the first third of each movement's holds calibrate and the others play.
    """
    labels = labels_of(forearm)
    shared = np.ones(len(labels), bool) if calibration is None else _shared(forearm, calibration)
    if calibration is None or shared[labels >= 0].all():
        shared = _first_holds(labels)
        labelled = replace(forearm.samples, labels=labels)
        holds = [labelled[span] for span in runs(shared) if shared[span.start]]
        calibration = replace(forearm, samples=join(holds))
    samples = replace(forearm.samples, labels=np.where(shared, UNLABELLED, labels).astype(np.int8))
    return replace(forearm, samples=samples), calibration


def labels_of(recording: Recording, threshold_deg: float = ANGLE_THRESHOLD_DEG) -> Codes:
    """Its cues, or else what its goniometer shows."""
    labels, angles_deg = recording.samples.labels, recording.samples.angles_deg
    if labels is not None and (labels >= 0).any():
        return labels
    if angles_deg is not None and np.isfinite(angles_deg).any():
        return labels_from_angles(angles_deg, threshold_deg)
    raise InputError(f"There are no movement labels in {recording.name}; give it a label column or wrist angles.")


def _loops(recording: Recording, labels: Codes, steady: Codes, random: np.random.Generator) -> dict[int, Floats]:
    holds: dict[int, list[Floats]] = {}
    for span in runs(labels):
        emg = recording.samples.emg[span][steady[span] != UNLABELLED]
        if len(emg) >= SHORTEST_S * recording.info.rate_hz:
            holds.setdefault(int(labels[span.start]), []).append(emg)
    return {code: np.vstack([each[at] for at in random.permutation(len(each))]) for code, each in holds.items()}


def _lag(holds: Sequence[CuedHold]) -> Lag | None:
    """None for an arm that follows its cues in the usual time."""
    start_s = typical_s(hold.start_s for hold in holds) or 0.0
    release_s = typical_s(hold.release_s for hold in holds) or 0.0
    if Timing.allowing(start_s, release_s) == USUAL:
        return None
    return Lag(max(0.0, start_s - ACTIVE * RISE_S), FADE * release_s)


def _first_holds(labels: Codes) -> NDArray[np.bool_]:
    first = np.zeros(len(labels), bool)
    spans = runs(labels)
    for movement in MOVEMENTS:
        holds = [span for span in spans if labels[span.start] == movement.code]
        if len(holds) == 1:
            first[holds[0].start : (holds[0].start + holds[0].stop) // 2] = True
        else:
            for span in holds[: max(1, len(holds) // 3)]:
                first[span] = True
    return first


def _shared(forearm: Recording, calibration: Recording) -> NDArray[np.bool_]:
    """The forearm's samples that are also in the calibration, found by content, whatever the files are called."""
    if min(len(forearm.samples), len(calibration.samples)) < _FINGERPRINT_SAMPLES:
        return np.zeros(len(forearm.samples), bool)
    found = np.isin(_fingerprints(forearm.samples.emg), _fingerprints(calibration.samples.emg))
    return np.convolve(found, np.ones(_FINGERPRINT_SAMPLES)) > 0


def _fingerprints(emg: Floats) -> NDArray[np.uint64]:
    """A hash of every run of a few samples."""
    prime = np.uint64(0x100000001B3)
    rows = np.zeros(len(emg), np.uint64)
    for channel in np.nan_to_num(emg + 0.0).astype(np.float32).view(np.uint32).T:
        rows = rows * prime + channel
    windows = np.zeros(len(emg) - _FINGERPRINT_SAMPLES + 1, np.uint64)
    for offset in range(_FINGERPRINT_SAMPLES):
        windows = windows * np.uint64(0x9E3779B97F4A7C15) + rows[offset : offset + len(windows)]
    return windows
