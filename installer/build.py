"""Build the Windows installer, dist/MyoDrive-VERSION-setup.exe, on Linux or Windows. It needs uv and NSIS."""

import argparse
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import embedded_python
import payload

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / "installer"
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
SETUP = ROOT / "dist" / f"MyoDrive-{VERSION}-setup.exe"
EXTRAS = "ble,brainflow,c3d,lsl"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", type=Path, metavar="ZIP", help="an embeddable Python in place of python.org's")
    parser.add_argument("--quick", action="store_true", help="compress less, for a trial")
    options = parser.parse_args()
    uv = find_tool("uv", Path(sys.executable).parent, "run `pip install uv`")
    nsis_folder = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")  # its installer does not add it to PATH
    makensis = find_tool("makensis", nsis_folder, "install NSIS 3 (`apt install nsis`, or `winget install NSIS.NSIS`)")
    python = options.python or embedded_python.download(ROOT / "build")

    shutil.rmtree(WORK, ignore_errors=True)
    program = WORK / "program"
    embedded_python.unpack(python, program / payload.PYTHON)
    install_packages(uv, program / payload.PACKAGES)
    draw = [uv, "run", "--quiet", "--no-project", "--python", sys.executable, "--with", "pygame-ce"]
    run("Drawing the icon", *draw, "python", HERE / "artwork.py", WORK)
    for file in (HERE / "after_install.py", HERE / "myodrive.cmd", WORK / "MyoDrive.ico"):
        shutil.copy(file, program)
    shutil.copy(ROOT / "LICENSE", program / "LICENSE.txt")
    payload.complete(program)
    payload.write_file_list(program, WORK / "installed-files.txt")
    pack(makensis, options.quick)
    print(f"Saved {SETUP} ({SETUP.stat().st_size / 1e6:.0f} MB).")


def find_tool(name: str, usual_folder: Path, remedy: str) -> str:
    found = shutil.which(name) or shutil.which(name, path=usual_folder)
    if not found:
        sys.exit(f"The build needs {name}, which was not found; {remedy}, then run this again.")
    return found


def install_packages(uv: str, target: Path) -> None:
    """With uv, because `pip --platform` reads dependency markers for the host, and would miss bleak's WinRT."""
    run("Building MyoDrive's wheel", uv, "build", "--quiet", "--wheel", "--python", sys.executable, "-o", WORK, ROOT)
    run(
        "Fetching the Windows packages",
        *(uv, "pip", "install", "--quiet", "--python", sys.executable, "--target", target, "--link-mode", "copy"),
        *("--python-platform", "x86_64-pc-windows-msvc", "--python-version", embedded_python.VERSION),
        *("--only-binary", ":all:", "--refresh-package", "myodrive", f"{next(WORK.glob('*.whl'))}[{EXTRAS}]"),
    )


def pack(makensis: str, quick: bool) -> None:
    SETUP.parent.mkdir(exist_ok=True)
    values = {"VERSION": VERSION, "WORK": WORK, "SETUP": SETUP, "COMPRESSOR": "zlib" if quick else "lzma"}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    run("Packing the installer", makensis, "-V2", "-WX", *defines, HERE / "myodrive.nsi")


def run(step: str, *words: str | Path) -> None:
    print(f"{step}...", flush=True)
    if subprocess.run(words).returncode:
        sys.exit(f"{step} failed; put right what is reported above, then run this again.")


if __name__ == "__main__":
    main()
