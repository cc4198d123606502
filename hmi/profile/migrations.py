"""From each released format of a profile's header to the next."""

import json

from hmi.stored_json import Fields

# The presets as they stood in format 1. Whatever a profile of that time holds otherwise, somebody chose.
_DEFAULT_1 = {
    "preset": "default", "band_hz": [20.0, 450.0], "hop_ms": 25.0, "window_ms": 100.0, "longest_window_ms": 800.0,
    "log_features": True, "weaker_copies": True, "costs": [2.0], "gammas": [0.3], "vote": 3, "quick_stop": True,
    "doubling": False, "trust": True, "rejection_margin": 1.3, "published_tracker": False, "published_rules": False,
    "sample_ms": 200.0, "lesson_s": 2.0, "anchors": 75, "memory": 100,
}  # fmt: skip
_PAPER_1 = _DEFAULT_1 | {
    "preset": "paper", "hop_ms": 100.0, "longest_window_ms": 100.0, "log_features": False, "weaker_copies": False,
    "costs": [1.0, 10.0, 100.0], "gammas": [0.1, 0.3, 1.0], "quick_stop": False, "doubling": True,
    "rejection_margin": None, "published_rules": True, "sample_ms": 100.0, "lesson_s": 10.0, "memory": 120,
}  # fmt: skip


def _to_format_2(header: Fields) -> Fields:
    """It names its decoder, tells a customised setting from the preset's, and counts channels from 0."""
    values, detector = json.loads(header["settings"]), header["detector"]
    usual = {"default": _DEFAULT_1, "paper": _PAPER_1}[values["preset"]]
    customised = [name for name in usual if values.get(name, usual[name]) != usual[name]]
    return header | {
        "decoder": 1,
        "settings": {"preset": values["preset"], "values": values, "customised": customised},
        "detector": detector and detector | {"channel": detector["channel"] - 1},
    }


def _to_format_3(header: Fields) -> Fields:
    """It holds the measures of the arm, and how long to wait for it."""
    return header | {"arm": {}, "timing": {"start_s": 1.0, "release_s": 1.0}}


def _to_format_4(header: Fields) -> Fields:
    """It can say which of the device's channels were switched off, and its archive can hold the signal."""
    return header | {"info": header["info"] | {"off": None}}


MIGRATIONS = (_to_format_2, _to_format_3, _to_format_4)
