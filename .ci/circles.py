"""Refuse any circle of imports among modules, those under TYPE_CHECKING or inside a function included.

import-linter checks folders against their siblings. This also sees a module that imports its own package.
"""

import sys
import tomllib
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp

packages = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]["root_packages"]
graph = grimp.build_graph(*packages, cache_dir=None)
try:
    TopologicalSorter({module: graph.find_modules_directly_imported_by(module) for module in graph.modules}).prepare()
except CycleError as circle:
    sys.exit(f"These modules import one another in a circle: {' -> '.join(reversed(circle.args[1]))}")
print(f"No circle among {len(graph.modules)} modules.")
