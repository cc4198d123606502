"""A profile as bytes: an .npz archive of plain arrays, with a JSON header."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from adaptation.electrodes.placement import Placement
from adaptation.svm.tuning import Tuning
from hmi.arm.measures import ArmMeasures
from hmi.arm.timing import Timing
from hmi.checks.settings import MOST_SAMPLES
from hmi.errors import InputError
from hmi.modes import Preset
from hmi.movements import MOVEMENTS, Movement
from hmi.onset import Detector
from hmi.profile.baseline import Baseline
from hmi.profile.checks import LEAST_MEASURES, MOST_KEPT
from hmi.profile.migrations import MIGRATIONS
from hmi.profile.npz import BoundedNpz
from hmi.settings import PRESETS, Settings
from hmi.signal import MOST_CHANNELS, SignalInfo
from hmi.stored_json import Fields, JsonFormat, from_fields, to_fields

# Packed or unpacked. The largest honest profile is for one muscle on one channel: 64 MB of signal, 128 MB of angles,
# 8 MB of labels and 64 MB of stretches for the detector, with its samples.
MOST_PROFILE_BYTES = 300_000_000
MOST_HEADER_BYTES = 1_000_000

# Every array that a profile may hold, and the most values in each.
_MOST_VALUES = {
    "confusion": len(MOVEMENTS) ** 2,
    **{f"baseline_{field.name}": MOST_CHANNELS for field in fields(Baseline)},
    **dict.fromkeys(("anchors", "recent"), MOST_SAMPLES * len(LEAST_MEASURES) * MOST_CHANNELS),
    **dict.fromkeys(("anchors_labels", "recent_labels"), MOST_SAMPLES),
    **dict.fromkeys(("detector_rest", "detector_effort", "signal_emg", "signal_labels"), MOST_KEPT),
    "signal_angles_deg": 2 * MOST_KEPT,
}


@dataclass(frozen=True)
class SavedSettings:
    """Settings in a form that outlasts any setting being added, removed or given a new value."""

    preset: Preset
    values: Fields  # every setting there was, as it was
    customised: tuple[str, ...]  # those that somebody had changed from the preset

    @classmethod
    def of(cls, settings: Settings) -> "SavedSettings":
        values, usual = to_fields(settings), to_fields(PRESETS[settings.preset])
        return cls(settings.preset, values, tuple(name for name in values if values[name] != usual[name]))

    def current(self) -> Settings:
        """Today's preset, with what was customised."""
        return self._over_preset({name: value for name, value in self.values.items() if name in self.customised})

    def as_saved(self) -> Settings:
        """A setting that has been added since takes its value from the same preset."""
        return self._over_preset(self.values)

    def _over_preset(self, values: Fields) -> Settings:
        try:
            return from_fields(to_fields(PRESETS[self.preset]) | values, Settings)
        except msgspec.ValidationError as damage:
            raise HEADER.damaged() from damage


@dataclass(frozen=True)
class Header:
    """All of a profile that is not an array."""

    decoder: int
    info: SignalInfo
    settings: SavedSettings
    movements: tuple[Movement, ...]
    holds: tuple[int, ...]
    tuning: Tuning
    placement: Placement
    detector: Detector | None
    arm: ArmMeasures
    timing: Timing


HEADER = JsonFormat(Header, "The saved calibration", "calibrate again, or restore a backup", MIGRATIONS, "format")


def pack(header: Header, arrays: Mapping[str, Any]) -> bytes:
    archive = io.BytesIO()
    np.savez_compressed(archive, header=HEADER.encode(header), **arrays)
    return archive.getvalue()


def unpack(stored: bytes) -> tuple[Header, dict[str, NDArray]]:
    try:
        archive = BoundedNpz(stored, MOST_PROFILE_BYTES)
        header = HEADER.decode(str(archive.read("header", "U", MOST_HEADER_BYTES)))  # first: it may be a newer format
        names = [name for name in archive.names if name != "header"]
        return header, {name: archive.read(name, "biuf", 8 * _MOST_VALUES[name]) for name in names}
    except InputError:
        raise
    except MemoryError:
        raise InputError("The saved calibration does not fit in memory; close other programs and try again.") from None
    except Exception as damage:  # zipfile and numpy fail in many ways, and promise no list of them
        raise HEADER.damaged() from damage


def within_grid(tuning: Tuning, settings: Settings) -> Tuning:
    """The nearest cost and gamma that these settings allow, since a preset's may have moved since calibration."""

    def nearest(value: float, grid: tuple[float, ...]) -> float:
        return min(grid, key=lambda allowed: max(allowed / value, value / allowed))

    return replace(tuning, cost=nearest(tuning.cost, settings.costs), gamma=nearest(tuning.gamma, settings.gammas))
