"""Libraries that only some devices and files need."""

from importlib import import_module
from types import ModuleType

from hmi.errors import InputError


def load(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f'{purpose} needs a library that is not installed; run pip install ".[{extra}]" in MyoDrive\'s folder.'
        ) from error
    except (OSError, RuntimeError) as error:  # the Python half is there, but not the compiled half
        raise InputError(
            f"{purpose} needs a compiled library that {module} could not load; follow {module}'s notes for this system."
        ) from error
