"""A Windows to try things on: a fresh Wine prefix, on a screen of its own, with a keyboard."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageGrab

USER = "Zoë Müller"  # Wine 8 cannot follow a shortcut to a name outside its code page, so no further from ASCII
TOOLS = {"wine": "wine wine64", "wineserver": "wine", "Xvfb": "xvfb", "xdotool": "xdotool", "ld": "binutils"}
MARK = "made-for-the-myodrive-trial"

# Wine's own copies of the Visual C++ libraries are turned off, so one that the installer lacks is missed here too.
_OVERRIDES = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d;ucrtbase,cfgmgr32=n,b"
_VISUAL_CPP = ("msvcp140", "msvcp140_1", "msvcp140_2", "vcomp140", "concrt140", "vcruntime140_1")
# Libraries that only forward. pydantic-core and pyserial cannot be imported without these names.
_STAND_INS = {
    "bcryptprimitives": ["ProcessPrng = advapi32.SystemFunction036"],
    "cfgmgr32": [
        "CM_Get_Parent = setupapi.CM_Get_Parent",
        "CM_Get_Device_IDW = setupapi.CM_Get_Device_IDW",
        "CM_MapCrToWin32Err = kernel32.GetLastError",
    ],
}


class Wine:
    def __init__(self, prefix: Path, display: str) -> None:
        self.prefix, self.display = prefix, display
        self.profile = prefix / "drive_c" / "users" / USER
        self._environment = {
            **{name: os.environ[name] for name in ("PATH", "HOME")},
            "DISPLAY": display,
            "LC_ALL": "C.UTF-8",
            "USER": USER,
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": _OVERRIDES,
            "WINEPREFIX": str(prefix),
        }

    def set_up(self, ucrt: Path) -> None:
        """Make the prefix, and fill the gaps in Wine 8 that no Windows 10 has."""
        self.start("wineboot", "--init").wait()
        self.start("winecfg", "-v", "win10").wait()
        self.start("reg", "add", r"HKCU\Software\Wine\X11 Driver", "/v", "Managed", "/d", "N").wait()  # draw frames
        subprocess.run(["wineserver", "--wait"], env=self._environment, check=True)
        system = self.prefix / "drive_c" / "windows" / "system32"
        for name in (*_VISUAL_CPP, "ucrtbase"):
            (system / f"{name}.dll").unlink(missing_ok=True)
        shutil.copy(ucrt, system / "ucrtbase.dll")  # numpy needs crealf
        for name, exports in _STAND_INS.items():
            definition = self.prefix / f"{name}.def"
            definition.write_text("\n".join([f"LIBRARY {name}.dll", "EXPORTS", *exports, ""]))
            link = ["ld", "-m", "i386pep", "--shared", "-e", "0", str(definition), "-o", str(system / f"{name}.dll")]
            subprocess.run(link, check=True)
        # Wine's services start now and stay, or they would inherit a command's pipes and hold them open.
        subprocess.run(["wineserver", "--persistent"], env=self._environment, check=True)
        self.start("wineboot").wait()

    def run(self, *words: str | Path) -> subprocess.CompletedProcess[str]:
        command: list[str | Path] = ["wine", *words]
        return subprocess.run(
            command, env=self._environment, input="", capture_output=True, text=True, errors="replace", timeout=1200
        )

    def start(self, *words: str | Path) -> subprocess.Popen[bytes]:
        nothing = subprocess.DEVNULL
        return subprocess.Popen(["wine", *words], env=self._environment, stdin=nothing, stdout=nothing, stderr=nothing)

    def is_running(self, program: str) -> bool:
        return program in self.run("wmic", "process", "get", "name").stdout.replace("\0", "")  # it writes UTF-16

    def stop(self) -> None:
        """End whatever still runs in this prefix."""
        subprocess.run(["wineserver", "--kill"], env=self._environment)

    def windows_path(self, path: Path) -> str:
        return "\\".join(["C:", *path.relative_to(self.prefix / "drive_c").parts])

    def xdotool(self, *words: str) -> str:
        return subprocess.run(["xdotool", *words], env=self._environment, capture_output=True, text=True).stdout

    def window(self, title: str, besides: str = "") -> str | None:
        """A window on show that has this title."""
        found = self.xdotool("search", "--onlyvisible", "--name", f"^{title} *$").split()
        return next((each for each in found if each != besides), None)

    def activate(self, window: str) -> None:
        """Click its title bar. With no window manager, nothing else gives it the keyboard."""
        self.xdotool("mousemove", "--window", window, "150", "10", "click", "1", "windowfocus", window, "sleep", "0.3")

    def press(self, key: str, seconds: float = 0.05) -> None:
        self.xdotool("keydown", key, "sleep", str(seconds), "keyup", key)

    def picture(self, window: str) -> Image.Image:
        lines = self.xdotool("getwindowgeometry", "--shell", window).split()
        place = {name: int(value) for name, _, value in (line.partition("=") for line in lines)}
        box = (place["X"], place["Y"], place["X"] + place["WIDTH"], place["Y"] + place["HEIGHT"])
        return ImageGrab.grab(box, xdisplay=self.display).convert("RGB")


@contextmanager
def fresh_wine(prefix: Path, ucrt: Path) -> Iterator[Wine]:
    for tool, packages in TOOLS.items():
        if not shutil.which(tool):
            sys.exit(f"The trial needs {tool}, which was not found; run `apt install {packages}`, then run this again.")
    if (prefix / MARK).exists():
        shutil.rmtree(prefix)
    elif prefix.exists():
        sys.exit(f"{prefix} was not made by this trial, so it is not replaced; name a folder that does not exist.")
    prefix.mkdir(parents=True)
    (prefix / MARK).touch()
    (prefix / "drive_c").mkdir()
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        assert screen.stdout
        wine = Wine(prefix, f":{screen.stdout.readline().strip()}")
        try:
            wine.set_up(ucrt)
            yield wine
        finally:
            wine.stop()
            screen.terminate()
