"""The folder that gets installed: what is taken out of it and added to it, once Python and the packages are there."""

import re
import shutil
import sys
from importlib.metadata import Distribution, distributions
from pathlib import Path

PYTHON = Path("python")
PACKAGES = PYTHON / "packages"

_RUNTIME_DLL = re.compile(rb"(?:msvcp|vcruntime|vcomp|concrt)140\w*\.dll")
_NOTICE = """\
MyoDrive comes with the software below, each under its own licence.

Python's licence is python\\LICENSE.txt. It also gives the terms of Microsoft's Visual C++ runtime.
The licence files that came with each package are in its folders under python\\packages.

"""


def complete(program: Path) -> None:
    prune(program / PACKAGES)
    add_runtime(program / PYTHON)
    others = [each for each in distributions(path=[str(program / PACKAGES)]) if each.name != "myodrive"]
    packages = sorted(map(_credit, others), key=str.lower)
    (program / "THIRD-PARTY.txt").write_text(_NOTICE + "\n".join(packages), "utf-8", newline="\r\n")


def prune(packages: Path) -> None:
    """The packages' own tests, BrainFlow's libraries for other systems, and what names paths of the building host."""
    for folder in (*packages.rglob("tests"), packages / "bin", packages / "Scripts"):
        shutil.rmtree(folder, ignore_errors=True)
    for pattern in ("*.so", "*.dylib", "direct_url.json", "uv_cache.json", ".lock"):
        for file in list(packages.rglob(pattern)):
            file.unlink()


def add_runtime(python: Path) -> None:
    """Put beside python.exe each Visual C++ library that anything links to, since Windows itself has none of them.

    numba, pylsl and BrainFlow expect msvcp140.dll to be on the computer, and installing it takes an administrator.
    scikit-learn's wheel carries Microsoft's own files.
    """
    binaries = [file for file in python.rglob("*") if file.suffix.lower() in (".dll", ".pyd")]
    needed = {name.decode() for file in binaries for name in _RUNTIME_DLL.findall(file.read_bytes().lower())}
    carried = {file.name.lower(): file for file in python.glob("packages/sklearn/.libs/*.dll")}
    for name in sorted(needed - {file.name.lower() for file in python.iterdir()}):
        if name not in carried:
            sys.exit(f"A package needs {name}, which scikit-learn does not carry; add it to a zip given as --python.")
        shutil.copy(carried[name], python / name)


def write_file_list(program: Path, path: Path) -> None:
    """All that an upgrade or the uninstaller may remove. A folder ends in a backslash, and follows what it holds."""
    lines = []
    for entry in sorted(program.rglob("*"), reverse=True):
        name = "\\".join(entry.relative_to(program).parts)
        lines.append(f"{name}\\\n" if entry.is_dir() else f"{name}\n")
    path.write_text("".join(lines), "utf-16-le", newline="\r\n")


def _credit(package: Distribution) -> str:
    def values(field: str) -> list[str]:
        return [value for value in package.metadata.get_all(field) or [] if value]

    classified = [each.rpartition(" :: ")[2] for each in values("Classifier") if each.startswith("License ::")]
    licence = [*values("License-Expression"), *classified, *values("License"), "see its files"][0].splitlines()[0]
    return f"{package.name} {package.version}: {licence}"
