"""The Python that the installer carries: python.org's embeddable zip."""

import hashlib
import http.client
import sys
import urllib.request
import zipfile
from pathlib import Path

VERSION = "3.11.9"  # the last 3.11 that python.org built for Windows
STEM = "python311"
URL = f"https://www.python.org/ftp/python/{VERSION}/python-{VERSION}-embed-amd64.zip"
SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"

# With this file Python ignores PYTHONPATH, the registry and the user's own packages, so no other Python can interfere.
SEARCH_PATH = f"{STEM}.zip\n.\npackages\n"


def download(folder: Path) -> Path:
    """The zip, which is fetched unless it is in `folder` already, and is checked either way."""
    path = folder / URL.rpartition("/")[2]
    if not path.exists():
        try:
            with urllib.request.urlopen(URL, timeout=60) as response:
                content = response.read()
        except (OSError, http.client.HTTPException) as error:
            sys.exit(f"{URL} cannot be fetched ({error}); save it in {folder} yourself, then run this again.")
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    if hashlib.sha256(path.read_bytes()).hexdigest() != SHA256:
        sys.exit(f"{path} does not have the SHA-256 of python.org's file; delete it, then run this again.")
    return path


def unpack(archive: Path, folder: Path) -> None:
    needed = {"python.exe", "pythonw.exe", f"{STEM}.dll", f"{STEM}.zip"}
    refusal = f"{archive} is not an embeddable zip of Python {VERSION}; name one, or leave out --python."
    if not zipfile.is_zipfile(archive):
        sys.exit(refusal)
    with zipfile.ZipFile(archive) as content:
        if not needed <= set(content.namelist()):
            sys.exit(refusal)
        content.extractall(folder)
    (folder / f"{STEM}._pth").write_text(SEARCH_PATH, "ascii")
