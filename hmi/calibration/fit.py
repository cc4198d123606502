"""From a labelled recording to a profile."""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from adaptation.arrays import Floats, Ints
from adaptation.electrodes.placement import Placement
from adaptation.samples import Samples
from adaptation.svm.search import confusion, search
from hmi.arm.measures import NOTHING_FOUND, FoundHolds
from hmi.arm.steady import settled, steady_cues
from hmi.calibration.survey import hops, survey
from hmi.checks.settings import check_room, checked_settings
from hmi.checks.signal import check_decodable, checked_recording
from hmi.checks.values import number
from hmi.errors import InputError
from hmi.features.encoder import Encoder
from hmi.features.frontend import Frontend
from hmi.features.window import Window
from hmi.learning.augmentation import varied
from hmi.movements import MOVEMENTS, UNLABELLED, Movement
from hmi.onset import Detector
from hmi.onset.stream import OnsetStream
from hmi.profile import Profile
from hmi.profile.baseline import Baseline
from hmi.profile.checks import MOST_KEPT, checked_detector
from hmi.settings import Settings
from hmi.signal import ANGLE_THRESHOLD_DEG, Chunk, Codes, Recording, labels_from_angles, runs

AFTER_CUE_S = 0.8  # an unimpaired muscle has mostly followed by then
AFTER_BEND_S = 0.3
LEAST_HOLD_S = 1.0  # of steady signal, for each movement
TRAINING_WINDOW_MS = 300.0
SEARCHED = 90  # samples of each movement in the grid search


def fit_profile(
    recording: Recording,
    settings: Settings,
    detector: Detector | None = None,
    angle_threshold_deg: float = ANGLE_THRESHOLD_DEG,
) -> Profile:
    """As `calibrate`, for a caller that will judge the result itself."""
    recording, settings = checked_recording(recording), checked_settings(settings)
    check_decodable(recording.info, recording.name)
    detector = None if detector is None else checked_detector(detector, recording.info.rate_hz)
    codes, found = _steady_codes(recording, number("The angle threshold", angle_threshold_deg, 0, np.inf))
    movements = _taught(recording, codes, one_muscle=detector is not None)
    check_room(settings, len(movements))
    size = settings.hop_samples(recording.info.rate_hz)
    labels = np.full(len(codes), UNLABELLED)
    for label, movement in enumerate(movements):
        labels[codes == movement.code] = label
    by_hop = labels[size - 1 :: size]

    baseline, ring = survey(recording, settings, by_hop)
    if not baseline.live.any():
        raise InputError(f"Every channel of {recording.name} is flat; check the electrodes and calibrate again.")
    samples = _measure(recording, settings, baseline, by_hop)
    if (counts := np.bincount(samples.labels, minlength=len(movements))).min() < 6:
        raise _too_little(recording, movements[counts.argmin()])
    anchors, searched = samples.thinned(settings.anchors), samples.thinned(SEARCHED)
    encoder = Encoder.fit(anchors.values, baseline, baseline.live, settings.log_features)
    (points, _), (trials, _) = encoder.encode(searched.values), encoder.encode(varied(searched.values))
    tuned = search(points, trials, searched.labels, settings.costs, settings.gammas)
    holds = tuple(sum(int(labels[hold.start] == label) for hold in runs(labels)) for label in range(len(movements)))
    info = replace(recording.info, ring=ring)
    profile = Profile(
        info, settings, movements, holds, baseline, tuned.tuning, tuned.confusion, anchors, anchors[:0], Placement()
    )
    profile = replace(profile, arm=found.measures, timing=found.timing(), signal=_to_keep(recording.samples))
    if detector is not None:
        profile = _with_detector(profile, detector, recording, labels)
    return profile.checked()  # or it might be saved and never open again


def _to_keep(samples: Chunk) -> Chunk | None:
    if samples.emg.size > MOST_KEPT:
        return None
    return deepcopy(Chunk(samples.emg, samples.angles_deg, samples.labels))  # the caller may write to its arrays


def _steady_codes(recording: Recording, angle_threshold_deg: float) -> tuple[Codes, FoundHolds]:
    """The movement at each steady sample, and what cues show of the arm. A goniometer's angles are no cues."""
    samples = recording.samples
    if samples.labels is not None and (samples.labels >= 0).any():
        found = FoundHolds.in_recording(recording, samples.labels)
        return steady_cues(recording, samples.labels, found, AFTER_CUE_S), found
    if samples.angles_deg is not None:
        return settled(
            recording, labels_from_angles(samples.angles_deg, angle_threshold_deg), AFTER_BEND_S
        ), NOTHING_FOUND
    raise InputError(
        f"Nothing in {recording.name} says which movement is which; "
        f"give it wrist angles, or a label column of {', '.join(MOVEMENTS)}."
    )


def _taught(recording: Recording, codes: Codes, one_muscle: bool) -> tuple[Movement, ...]:
    held_s = {movement: np.sum(codes == movement.code) / recording.info.rate_hz for movement in MOVEMENTS}
    movements = tuple(movement for movement in MOVEMENTS if held_s[movement] >= LEAST_HOLD_S)
    # A wrist may stray past a threshold in passing, but a movement that was cued was meant to be taught.
    cues = recording.samples.labels
    for movement in MOVEMENTS:
        if movement not in movements and cues is not None and (cues == movement.code).any():
            raise _too_little(recording, movement)
    if Movement.REST not in movements or len(movements) < 2:
        found = f"only {' and '.join(movements)}" if movements else "no steady hold"
        raise InputError(f"There is {found} in {recording.name}; calibrate with rest and at least one movement.")
    if one_muscle and len(movements) > 2:
        raise InputError(f"There are several movements in {recording.name}; for one muscle, calibrate with just one.")
    return movements


def _too_little(recording: Recording, movement: Movement) -> InputError:
    return InputError(
        f"There is too little unbroken signal of {movement} in {recording.name}; hold each movement for 3 s or more."
    )


def _measure(recording: Recording, settings: Settings, baseline: Baseline, labels: Ints) -> Samples:
    """Windows here stay shorter than in play: their scatter stands in for the variety that one hold lacks."""
    brief = replace(settings, longest_window_ms=min(settings.longest_window_ms, TRAINING_WINDOW_MS))
    frontend = Frontend(recording.info, settings, baseline.humming, baseline.zero)
    window = Window(brief, baseline.floor, recording.info)
    values: list[Floats] = []
    kept = []
    for hop, block in enumerate(hops(recording, settings)):
        if not frontend.process(block):
            window.restart()
            continue
        measures = window.update(frontend.clean, ~baseline.live)
        if window.full and labels[hop] >= 0:
            values.append(measures)
            kept.append(labels[hop])
    return Samples.of(np.array(values), np.array(kept, int))


def _with_detector(profile: Profile, detector: Detector, recording: Recording, labels: Ints) -> Profile:
    info = recording.info
    if detector.channel >= info.channels or not profile.baseline.live[detector.channel]:
        raise InputError(
            f"The screening chose electrode {detector.channel + 1}, which has no signal in {recording.name}; "
            "check that electrode, or screen again."
        )
    frontend = Frontend(info, profile.settings, profile.baseline.humming, profile.baseline.zero)
    signal = np.concatenate(
        [
            frontend.clean[:, detector.channel] if frontend.process(block) else np.full(len(block), np.nan)
            for block in hops(recording, profile.settings)
        ]
    )
    labels = labels[: len(signal)]
    rest, effort = (_typical_hold(signal, labels, label) for label in (0, 1))
    active = OnsetStream(detector, rest, info.rate_hz, info.envelope, effort=effort).process(signal)
    found = confusion(labels[labels >= 0], active[labels >= 0].astype(int), classes=2)
    return replace(profile, detector=detector, detector_rest=rest, detector_effort=effort, confusion=found)


def _typical_hold(signal: Floats, labels: Ints, label: int) -> Floats:
    """Neither the loudest nor a scrap: a weak arm's rest often holds a burst."""
    holds = [signal[hold] for hold in runs(labels) if labels[hold.start] == label]
    holds = [hold for hold in holds if len(hold) >= max(map(len, holds)) / 2]
    return np.array(sorted(holds, key=np.std)[(len(holds) - 1) // 2][:MOST_KEPT], np.float64)
