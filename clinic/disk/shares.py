"""Whether a folder is on another computer. SQLite's locks and its log cannot be trusted there."""

import ctypes
import re
import sys
from pathlib import Path

MOUNTS = Path("/proc/mounts")
NETWORK_SYSTEMS = ("nfs", "nfs4", "cifs", "smb3", "smbfs", "afs", "ceph", "davfs", "fuse.sshfs", "fuse.gvfsd-fuse")
DRIVE_REMOTE = 4


def on_a_share(folder: Path) -> bool:
    """As far as Windows and Linux can tell."""
    if sys.platform == "win32":
        drive = folder.absolute().drive.removeprefix("\\\\?\\")
        return not drive.endswith(":") or ctypes.windll.kernel32.GetDriveTypeW(drive + "\\") == DRIVE_REMOTE
    try:
        mounts = [line.split()[1:3] for line in MOUNTS.read_text(errors="surrogateescape").splitlines()]
        folder = folder.resolve()
    except (OSError, RuntimeError):
        return False
    systems = {Path(_unescaped(place)): system for place, system in mounts}
    return next((systems[place] for place in (folder, *folder.parents) if place in systems), "") in NETWORK_SYSTEMS


def _unescaped(place: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), place)
