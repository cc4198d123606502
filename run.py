"""Start MyoDrive on a machine that has only Python. It sets itself up in .venv on first use.

python run.py              the game; any further words go to `myodrive`
python run.py test         the tests; any further words go to pytest
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMPILE = "from hmi.decoding.precompile import precompile; precompile()"


def set_up(extra: str) -> None:
    """Again whenever the dependencies change, or the last attempt did not finish."""
    stamp, wanted = HOME / f"ready-{extra or 'game'}", (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Setting MyoDrive up. This happens once, and takes a minute or two.", file=sys.stderr)
    try:
        if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode:
            venv.create(HOME, with_pip=True, clear=True)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
        subprocess.run([PYTHON, *install, f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr, check=True)
        subprocess.run([PYTHON, "-c", COMPILE], check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            "The set-up failed; check that this folder can be written to, that the internet can be reached, "
            "and that Python has its venv module (python3-venv on Debian and Ubuntu), then run this again."
        )
    stamp.write_bytes(wanted)


def main(words: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file runs before anything has checked the version)
        sys.exit("MyoDrive needs Python 3.11 or later; install it from python.org, then run this again.")
    if words[:1] == ["test"]:
        set_up("test")
        in_parallel = ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
        return subprocess.call([PYTHON, "-m", "pytest", *in_parallel, *words[1:]], cwd=ROOT)
    set_up("")
    return subprocess.call([PYTHON, "-m", "myodrive", *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
