"""A profile as bytes: an .npz archive of plain arrays, with a JSON header."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from adaptation.electrodes.placement import Placement
from adaptation.svm.tuning import Tuning
from hmi.arm.measures import ArmMeasures
from hmi.arm.timing import Timing
from hmi.modes import Preset
from hmi.movements import Movement
from hmi.onset import Detector
from hmi.profile.migrations import MIGRATIONS
from hmi.settings import PRESETS, Settings
from hmi.signal import SignalInfo
from hmi.stored_json import Fields, JsonFormat, from_fields, to_fields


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
        with np.load(io.BytesIO(stored), allow_pickle=False) as archive:
            arrays = {name: np.array(values) for name, values in archive.items()}
        header = str(arrays.pop("header"))
    except (ValueError, KeyError, TypeError, EOFError, OSError, zipfile.BadZipFile, zlib.error) as damage:
        raise HEADER.damaged() from damage
    return HEADER.decode(header), arrays


def within_grid(tuning: Tuning, settings: Settings) -> Tuning:
    """The nearest cost and gamma that these settings allow, since a preset's may have moved since calibration."""

    def nearest(value: float, grid: tuple[float, ...]) -> float:
        return min(grid, key=lambda allowed: max(allowed / value, value / allowed))

    return replace(tuning, cost=nearest(tuning.cost, settings.costs), gamma=nearest(tuning.gamma, settings.gammas))
