"""For a trial where python.org is out of reach: lay conda-forge's Windows Python out as an embeddable zip.

It leaves python.zip in the folder that is given, for `build.py --python`. The ucrtbase.dll beside it is for
`try_under_wine.py --ucrt`.
"""

import argparse
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from embedded_python import STEM, VERSION

# As near as can be to what python.org's zip holds, so that the trial misses whatever users would miss.
BINARIES = ("python*.exe", "python*.dll", "vcruntime140.dll", "vcruntime140_1.dll", "zlib.dll", "DLLs/*.pyd")
LIBRARIES = ("ffi-*.dll", "lib*.dll", "sqlite3.dll")
LEFT_OUT = {"distutils", "ensurepip", "idlelib", "lib2to3", "site-packages", "test", "tkinter", "turtledemo", "venv"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder.resolve()
    if f"python{sys.version_info.major}{sys.version_info.minor}" != STEM:
        sys.exit(f"The library's bytecode must suit Python {VERSION}; run this with a Python of that series.")
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba, which was not found; install it, then run this again.")
    if not (folder / "python.exe").exists():
        create = ["micromamba", "create", "--quiet", "--yes", "--prefix", str(folder), "--platform", "win-64"]
        wanted = ["--override-channels", "--channel", "conda-forge", f"python={VERSION}", "ucrt"]
        subprocess.run([*create, *wanted], env={**os.environ, "CONDA_OVERRIDE_WIN": "10"}, check=True)

    with zipfile.PyZipFile(folder / f"{STEM}.zip", "w", zipfile.ZIP_DEFLATED) as library:
        for entry in sorted((folder / "Lib").iterdir()):
            if entry.name not in LEFT_OUT and (entry.suffix == ".py" or (entry / "__init__.py").exists()):
                library.writepy(str(entry))
    with zipfile.ZipFile(folder / "python.zip", "w") as archive:
        for pattern in (f"{STEM}.zip", *BINARIES, *(f"Library/bin/{each}" for each in LIBRARIES)):
            for file in folder.glob(pattern):
                archive.write(file, file.name)
        archive.write(folder / "LICENSE_PYTHON.txt", "LICENSE.txt")
    print(f"Saved {folder / 'python.zip'}.")


if __name__ == "__main__":
    main()
