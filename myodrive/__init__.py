"""MyoDrive: a driving game for rehabilitation, steered by forearm EMG.

    import myodrive

    profile = myodrive.calibrate(myodrive.read_recording("calibration.csv"))
    output = myodrive.replay(myodrive.read_recording("session.csv"), profile)

Only the names in `__all__` are public. docs/architecture.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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

# Each name is fetched on first use from the lightest module that has it, so that `myodrive --help` loads none.
_HOMES = (
    *("hmi.errors", "hmi.modes", "hmi.movements", "hmi.settings", "hmi.decision", "hmi.signal"),
    *("devices.files", "hmi.profile", "hmi.calibration", "hmi.decoding.pipeline"),
)


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'myodrive' has no attribute {name!r}")
    return next(getattr(module, name) for module in map(import_module, _HOMES) if hasattr(module, name))


def __dir__() -> list[str]:
    return __all__
