"""A class can be found by its name."""

import ast
from collections import defaultdict

from myodrive.shadowing import PACKAGES
from tests.conftest import ROOT


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path in (path for package in (*PACKAGES, "myodrive") for path in (ROOT / package).rglob("*.py")):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(path.relative_to(ROOT).as_posix())
    assert "Decoder" in homes
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
