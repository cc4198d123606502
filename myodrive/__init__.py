"""MyoDrive: a driving game for rehabilitation, steered by forearm EMG.

    import myodrive

    profile = myodrive.calibrate(myodrive.read_recording("calibration.csv"))
    output = myodrive.replay(myodrive.read_recording("session.csv"), profile)

Only the names in `__all__` are public. docs/architecture.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from myodrive.shadowing import guarded

if TYPE_CHECKING:
    from devices.files import ReadOptions, read_recording
    from hmi.calibration import calibrate
    from hmi.decision import Decision
    from hmi.decoding.pipeline import Pipeline, replay
    from hmi.errors import InputError
    from hmi.modes import Adapt, Preset
    from hmi.movements import Command, Movement
    from hmi.profile import Profile
    from hmi.settings import PRESETS
    from hmi.signal import Chunk, Recording, SignalInfo

__all__ = [
    "PRESETS", "Adapt", "Chunk", "Command", "Decision", "InputError", "Movement", "Pipeline", "Preset", "Profile",
    "ReadOptions", "Recording", "SignalInfo", "calibrate", "read_recording", "replay",
]  # fmt: skip

# Each name is fetched on first use, so that `myodrive --help` loads none.
_HOMES = {
    "PRESETS": "hmi.settings", "Adapt": "hmi.modes", "Chunk": "hmi.signal", "Command": "hmi.movements",
    "Decision": "hmi.decision", "InputError": "hmi.errors", "Movement": "hmi.movements",
    "Pipeline": "hmi.decoding.pipeline", "Preset": "hmi.modes", "Profile": "hmi.profile",
    "ReadOptions": "devices.files", "Recording": "hmi.signal", "SignalInfo": "hmi.signal",
    "calibrate": "hmi.calibration", "read_recording": "devices.files", "replay": "hmi.decoding.pipeline",
}  # fmt: skip


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'myodrive' has no attribute {name!r}")
    with guarded():
        globals()[name] = getattr(import_module(_HOMES[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
