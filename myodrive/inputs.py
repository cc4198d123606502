"""The files that commands are given."""

from collections.abc import Collection
from pathlib import Path

import numpy as np

from devices.files import ReadOptions, read_recording
from hmi.errors import InputError
from hmi.modes import Preset
from hmi.movements import Movement
from hmi.profile import MOST_PROFILE_BYTES, Profile
from hmi.signal import Floats, Recording, unseen
from myodrive.output import warn

PROFILE_SUFFIX = ".profile"


def read(path: Path, reading: ReadOptions) -> Recording:
    """A recording, with a warning for whatever had to be skipped or guessed."""
    if _is_profile(path):
        raise InputError(f"{path.name} is a calibration and holds no signal; give a recording in its place.")
    recording = read_recording(path, reading)
    warn(recording.warnings)
    return recording


def read_calibration(path: Path, reading: ReadOptions, preset: Preset | None) -> Recording | Profile:
    """A recording to calibrate on, or a profile as `myodrive export` writes it."""
    if not _is_profile(path):
        recording = read(path, reading)
        angles_deg, labels = recording.samples.angles_deg, recording.samples.labels
        if angles_deg is not None and (labels is None or (labels < 0).all()) and len(hidden := unseen(angles_deg)) == 2:
            warn([f"{path.name} has one goniometer axis, so any {' or '.join(hidden)} in it is learned as rest."])
        return recording
    try:
        profile = Profile.from_bytes(_profile_bytes(path))
    except OSError as refusal:
        raise InputError(f"{path} cannot be read ({refusal.strerror}); check the name and the folder.") from None
    except InputError as damage:
        raise InputError(f"{path.name}: {damage}") from None
    if preset not in (None, profile.settings.preset):
        raise InputError(f"{path.name} was made with the {profile.settings.preset} preset; leave --preset out.")
    return profile


def warn_of_blind_axis(angles_deg: Floats, movements: Collection[Movement]) -> None:
    if np.isfinite(angles_deg).any() and (hidden := [each for each in unseen(angles_deg) if each in movements]):
        hidden_words = " or ".join(hidden)
        warn([f"The goniometer has one axis and cannot tell {hidden_words} from rest, so it supervises none of those."])


def _profile_bytes(path: Path) -> bytes:
    if path.stat().st_size > MOST_PROFILE_BYTES:
        raise InputError(f"No calibration is over {MOST_PROFILE_BYTES / 1e6:g} MB, as this file is; export it again.")
    if path.is_char_device():  # it states no size, and may never end
        raise InputError("This is a device; choose a .profile file.")
    return path.read_bytes()


def _is_profile(path: Path) -> bool:
    return path.suffix.lower() == PROFILE_SUFFIX
