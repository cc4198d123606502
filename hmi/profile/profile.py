"""All that the decoder knows of one arm."""

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace

import numpy as np
from numpy.typing import NDArray

from adaptation.arrays import Floats
from adaptation.electrodes.placement import Placement
from adaptation.samples import UNTAGGED, Samples
from adaptation.svm.tuning import Tuning
from hmi.arm.measures import ArmMeasures
from hmi.arm.timing import USUAL, Timing
from hmi.checks.settings import check_room, checked_settings
from hmi.checks.signal import check_decodable, checked_chunk, checked_info
from hmi.checks.values import member, refusal
from hmi.errors import InputError
from hmi.movements import Movement
from hmi.onset import Detector
from hmi.profile import checks
from hmi.profile.archive import HEADER, Header, SavedSettings, pack, unpack, within_grid
from hmi.profile.baseline import Baseline
from hmi.settings import Settings
from hmi.signal import Chunk, Recording, SignalInfo
from hmi.version import DECODER_VERSION

RATE_SLACK = 0.05  # a cheap board's clock is a few per cent off, and not the same each day
_SIGNAL_COLUMNS = ("emg", "angles_deg", "labels")


@dataclass(frozen=True, eq=False)
class Profile:
    """A calibration and all learned since: samples, which outlast any solver, and no trained model."""

    info: SignalInfo
    settings: Settings
    movements: tuple[Movement, ...]  # rest first; a sample's label is a place in this
    holds: tuple[int, ...]  # how many times each was held in calibration
    baseline: Baseline
    tuning: Tuning
    confusion: Floats  # on held-out calibration; each row is a true movement
    anchors: Samples  # from calibration, as the electrodes sat then
    recent: Samples  # from play, as they sit now
    placement: Placement
    detector: Detector | None = None  # for one-muscle play, in place of the classifier
    detector_rest: Floats | None = None  # its channel's filtered signal with the arm relaxed
    detector_effort: Floats | None = None  # and during a hold
    decoder: int = DECODER_VERSION  # the one that calibrated it
    arm: ArmMeasures = field(default_factory=dict)  # as it was at calibration; empty where that was not measured
    timing: Timing = USUAL  # how long to wait for it, as of the last calibration or drive
    signal: Chunk | None = None  # the raw calibration, with its labels or angles, where that has been kept

    @property
    def calibration(self) -> Recording | None:
        """To calibrate on again, with other settings or other features."""
        return None if self.signal is None else Recording(self.info, self.signal, "the kept calibration")

    @property
    def separation(self) -> Mapping[Movement, float]:
        """How often each movement was recognised, from 0 to 1, in calibration that the model had not seen."""
        return dict(zip(self.movements, self.confusion.diagonal().tolist(), strict=True))

    @property
    def confused_with(self) -> Mapping[Movement, Movement]:
        errors = self.confusion - np.diag(self.confusion.diagonal())
        return {
            true: self.movements[row.argmax()] for true, row in zip(self.movements, errors, strict=True) if row.any()
        }

    @property
    def fingerprint(self) -> int:
        """The same for every profile that has grown from one calibration."""
        return zlib.crc32(np.array([self.baseline.rest, self.baseline.working], "<f8").tobytes())

    def checked(self) -> "Profile":
        """The same in the types that compiled code assumes. One whose parts do not fit together is refused."""
        info, settings = checked_info(self.info), checked_settings(self.settings)
        movements = checks.checked_movements(self.movements)
        classes, channels = len(movements), info.channels
        check_decodable(info, "the profile")
        check_room(settings, classes)
        profile = replace(
            self,
            info=info,
            settings=settings,
            movements=movements,
            holds=checks.checked_holds(self.holds, classes),
            baseline=checks.checked_baseline(self.baseline, channels),
            tuning=checks.checked_tuning(self.tuning),
            confusion=checks.checked_confusion(self.confusion, classes),
            anchors=checks.checked_samples("Profile.anchors", self.anchors, classes, channels, of_each=True),
            recent=checks.checked_samples("Profile.recent", self.recent, classes, channels),
            placement=checks.checked_placement(self.placement, channels),
            timing=checks.checked_timing(self.timing),
            signal=None if self.signal is None else checked_chunk(self.signal, channels, "the kept calibration"),
        )
        if self.detector is None:
            return profile
        detector, effort = checks.checked_detector(self.detector, info.rate_hz), self.detector_effort
        checks.check_one_muscle(detector, profile.baseline, classes)
        return replace(
            profile,
            detector=detector,
            detector_rest=checks.checked_rest(self.detector_rest, info.rate_hz),
            detector_effort=None if effort is None else checks.checked_stretch("Profile.detector_effort", effort),
        )

    def check(self, info: SignalInfo, name: str) -> None:
        """Refuse a signal that this calibration cannot serve."""
        remedy = "calibrate again with the same device and settings."
        if info.other_channels(self.info):
            raise InputError(
                f"The calibration has been used with {_switched_off(self.info)}, but {name} has {_switched_off(info)}; "
                "switch the same ones off, or calibrate again."
            )
        if info.channels != self.info.channels:
            raise InputError(
                f"The calibration has {self.info.channels} EMG channels but {name} has {info.channels}; {remedy}"
            )
        if abs(info.rate_hz / self.info.rate_hz - 1) > RATE_SLACK:
            raise InputError(
                f"The calibration was sampled at {self.info.rate_hz:g} Hz but {name} at {info.rate_hz:g} Hz; {remedy}"
            )
        # Not the other way round: an envelope can pass for raw EMG until it has shown a contraction.
        if info.envelope and not self.info.envelope:
            raise InputError(f"The calibration is raw EMG but {name} is an envelope; {remedy}")

    def only(self, movements: Iterable[Movement]) -> "Profile":
        """The same arm, taught just these movements and rest."""
        wanted = {Movement.REST, *(member("A movement", each, Movement) for each in movements)}
        if missing := sorted(wanted - set(self.movements)):
            raise InputError(f"The calibration has no {missing[0]}; calibrate again with it, or do not prescribe it.")
        if len(wanted) < 2:
            raise InputError("Rest alone cannot drive the car; choose at least one movement.")
        kept = np.flatnonzero([movement in wanted for movement in self.movements])

        def chosen(samples: Samples) -> Samples:
            samples = samples[np.isin(samples.labels, kept)]
            return replace(samples, labels=np.searchsorted(kept, samples.labels))

        confusion = self.confusion[np.ix_(kept, kept)]
        return replace(
            self,
            movements=tuple(self.movements[place] for place in kept),
            holds=tuple(self.holds[place] for place in kept),
            confusion=confusion / np.maximum(confusion.sum(axis=1, keepdims=True), 1e-9),
            anchors=chosen(self.anchors),
            recent=chosen(self.recent),
        )

    def to_bytes(self) -> bytes:
        settings = SavedSettings.of(self.settings)
        header = Header(
            decoder=self.decoder,
            info=self.info,
            settings=settings,
            movements=self.movements,
            holds=self.holds,
            tuning=self.tuning,
            placement=self.placement,
            detector=self.detector,
            arm=self.arm,
            timing=self.timing,
        )
        arrays = {f"baseline_{name}": values for name, values in asdict(self.baseline).items()}
        for name, samples in (("anchors", self.anchors), ("recent", self.recent)):
            arrays |= {name: samples.values, f"{name}_labels": samples.labels}
        if self.detector:
            arrays |= {"detector_rest": self.detector_rest, "detector_effort": self.detector_effort}
        if self.signal is not None:
            columns = {f"signal_{name}": getattr(self.signal, name) for name in _SIGNAL_COLUMNS}
            arrays |= {name: values for name, values in columns.items() if values is not None}
        return pack(header, {"confusion": self.confusion, **arrays})

    @classmethod
    def from_bytes(cls, stored: bytes, *, as_saved: bool = False) -> "Profile":
        """It takes today's values for its preset, and keeps whatever was customised, unless `as_saved`."""
        try:
            stored = stored if isinstance(stored, bytes) else bytes(memoryview(stored))
        except TypeError:
            raise refusal("A saved profile", stored, "its bytes, as in Path(name).read_bytes()") from None
        header, arrays = unpack(stored)
        saved = header.settings.as_saved()
        settings = saved if as_saved else header.settings.current()
        try:
            profile = cls(
                info=header.info,
                settings=settings,
                movements=header.movements,
                holds=header.holds,
                baseline=Baseline(**{each.name: arrays[f"baseline_{each.name}"] for each in fields(Baseline)}),
                tuning=header.tuning,
                confusion=arrays["confusion"],
                anchors=_samples(arrays, "anchors"),
                recent=_samples(arrays, "recent"),
                placement=header.placement,
                detector=header.detector,
                detector_rest=arrays["detector_rest"] if header.detector else None,
                detector_effort=arrays["detector_effort"] if header.detector else None,
                decoder=header.decoder,
                arm=header.arm,
                timing=header.timing,
                signal=_signal(arrays),
            ).checked()
        except (KeyError, InputError) as damage:
            raise HEADER.damaged() from damage
        return profile if settings == saved else replace(profile, tuning=within_grid(profile.tuning, profile.settings))


def _samples(arrays: Mapping[str, NDArray], name: str) -> Samples:
    """Not by `Samples.of`, which would round a spoiled label into a sound one."""
    labels = arrays[f"{name}_labels"]
    return Samples(arrays[name], labels, np.full(labels.size, UNTAGGED))


def _signal(arrays: Mapping[str, NDArray]) -> Chunk | None:
    emg, angles_deg, labels = (arrays.get(f"signal_{name}") for name in _SIGNAL_COLUMNS)
    return None if emg is None else Chunk(emg, angles_deg, labels)


def _switched_off(info: SignalInfo) -> str:
    if not info.off:
        return "every channel on"
    return f"channel{'s' if len(info.off) > 1 else ''} {', '.join(map(str, info.off))} switched off"
