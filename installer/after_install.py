"""Run by the installer on the user's computer, so that the first drive and the first report wait for nothing.

numba's machine code is for one kind of processor, so it cannot be made when the installer is built.
"""

import pkgutil
from importlib import import_module

from hmi.decoding.precompile import precompile
from myodrive.shadowing import PACKAGES


def main() -> None:
    precompile()
    # Importing leaves bytecode for just the part of each library that is used, and matplotlib's list of fonts.
    for package in (*PACKAGES, "myodrive"):
        for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
            import_module(module.name)


if __name__ == "__main__":
    main()
