"""Where a memory stick is, for somebody who should not have to look for it."""

import ctypes
import os
import string
import sys
from pathlib import Path

DRIVE_REMOVABLE = 2
MOUNTED_UNDER = ("/media/*", "/media/*/*", "/run/media/*/*", "/Volumes/*")


def memory_stick() -> Path | None:
    """The first that is plugged in and can be written to."""
    if sys.platform == "win32":
        roots = (f"{letter}:\\" for letter in string.ascii_uppercase)
        found = [Path(root) for root in roots if ctypes.windll.kernel32.GetDriveTypeW(root) == DRIVE_REMOVABLE]
    else:
        places = (place for pattern in MOUNTED_UNDER for place in sorted(Path("/").glob(pattern[1:])))
        found = [place for place in places if os.path.ismount(place)]
    return next((place for place in found if os.access(place, os.W_OK)), None)
