"""Whether the tests notice a broken line: change one thing at a time, and run the tests nearest to it.

    mutants.py guards rules             every mutant of those areas
    mutants.py decoder --sample 100     a seeded sample
    mutants.py --again survivors.txt    only those that an earlier run printed as surviving

A mutant exists only in the memory of its own process, so no file is touched.
"""

import argparse
import ast
import os
import random
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType

ROOT = Path(__file__).resolve().parents[1]
NEVER_LOADED = 99  # an exit status that pytest does not use
COMPILING_S = 30  # allowed for numba, on top of twice what the tests take with nothing mutated


@dataclass(frozen=True)
class Area:
    sources: str  # patterns, apart by spaces
    tests: str  # the quickest first, since the first failure ends a run


AREAS = {
    "decoder": Area(
        "hmi/decoding/decoder.py hmi/decoding/vote.py hmi/decoding/pipeline.py hmi/decoding/worker.py "
        "hmi/decoding/gates.py hmi/decoding/level.py hmi/features/window.py hmi/features/frontend.py",
        "hmi/decoding tests/hmi/features tests/hmi/decoding tests/hmi/trust tests/hmi/learning",
    ),
    "learner": Area(
        "hmi/learning/*.py adaptation/labelling/*.py",
        "tests/adaptation/labelling tests/hmi/learning tests/hmi/decoding/test_pipeline.py tests/hmi/trust",
    ),
    "guards": Area(
        "hmi/trust/score.py hmi/trust/faults.py adaptation/svm/svdd.py",
        "tests/adaptation/svm/test_svdd.py tests/hmi/trust tests/hmi/decoding",
    ),
    "rules": Area(
        "game/rules/calls.py game/rules/car.py game/rules/controls.py game/rules/difficulty.py game/rules/reach.py "
        "game/rules/world.py game/rules/motion.py game/rules/exercise.py game/rules/selectivity.py",
        "tests/game/rules",
    ),
    "pauses": Area(
        "game/session/pauses.py game/session/reaching.py game/session/realtime.py",
        "tests/game/session/test_pauses.py tests/game/session/test_realtime.py tests/game/session/test_drive.py",
    ),
    "arm": Area("hmi/arm/*.py", "tests/hmi/test_arm_measures.py tests/devices/simulator/test_paretic.py"),
    "metrics": Area("clinic/measures/*.py clinic/store/summarise.py", "tests/clinic/measures"),
}


@dataclass(frozen=True)
class Mutant:
    path: str
    number: int  # its place among the mutations of that file
    words: str


def mutations(tree: ast.Module) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Each node that can be broken, with what to put in its place."""
    for statement in tree.body:
        if isinstance(statement, ast.Assign):
            for value in statement.value.elts if isinstance(statement.value, ast.Tuple) else [statement.value]:
                if isinstance(value, ast.Constant) and isinstance(value.value, int | float) and value.value:
                    yield from ((value, ast.Constant(value.value * factor)) for factor in (0, 10))
    for function in ast.walk(tree):
        if isinstance(function, ast.FunctionDef) and function.name != "__init__":
            for node in ast.walk(function):
                yield from ((node, replacement) for replacement in _replacements(node))


def _replacements(node: ast.AST) -> list[ast.AST]:
    match node:
        case ast.Expr(ast.Call()) | ast.AugAssign() | ast.Assign([ast.Attribute() | ast.Subscript()]):
            return [ast.Pass()]
        case ast.If(orelse=otherwise):
            return [ast.If(ast.Constant(True), otherwise or [ast.Pass()], [])]
        case ast.IfExp(body=one, orelse=other) | ast.Call(ast.Name("min" | "max"), [one, other], []):
            return [one, other]
        case ast.BoolOp(operator, values):
            kept = ([value for value in values if value is not left_out] for left_out in values)
            return [ast.BoolOp(operator, rest) if len(rest) > 1 else rest[0] for rest in kept]
    return []


def mutants(area: str) -> Iterator[Mutant]:
    for path in (path for pattern in AREAS[area].sources.split() for path in sorted(ROOT.glob(pattern))):
        name, source = path.relative_to(ROOT).as_posix(), path.read_text("utf-8")
        for number, (node, replacement) in enumerate(mutations(ast.parse(source))):
            before, after = (ast.unparse(each).partition("\n")[0][:90] for each in (node, replacement))
            yield Mutant(name, number, f"{name}:{node.lineno}:{node.col_offset}  {before}  ->  {after}")


def mutated(path: Path, number: int) -> CodeType:
    tree = ast.parse(path.read_text("utf-8").replace("cache=True", "cache=False"))  # or numba would load the original
    target, replacement = list(mutations(tree))[number]

    class Swap(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> ast.AST:
            return ast.copy_location(deepcopy(replacement), node) if node is target else self.generic_visit(node)

    return compile(ast.fix_missing_locations(Swap().visit(tree)), path, "exec")


def run_tests(area: str, path: str = "", number: str = "") -> int:
    """In a process of its own. With no path, nothing is mutated."""
    import pytest

    plain, loaded = SourceFileLoader.get_code, []

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        if Path(loader.path) != ROOT / path:
            return plain(loader, name)
        loaded.append(name)
        return mutated(ROOT / path, int(number))

    SourceFileLoader.get_code = get_code
    status = pytest.main(["-x", "-q", "-p", "no:cacheprovider", *AREAS[area].tests.split()])
    return NEVER_LOADED if path and not loaded else status


def passes(*arguments: object, patience_s: float | None = None) -> bool:
    command = [sys.executable, __file__, "--run", *map(str, arguments)]
    alone = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    try:
        status = subprocess.run(command, cwd=ROOT, env=alone, capture_output=True, timeout=patience_s).returncode
    except subprocess.TimeoutExpired:
        return False
    if status == NEVER_LOADED:
        raise RuntimeError(f"the tests never imported the mutant {arguments}")
    return status == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("areas", nargs="*", help=", ".join(AREAS))
    parser.add_argument("--sample", type=int, help="at most so many from each area")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--again", type=Path)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--run", nargs="+", help=argparse.SUPPRESS)
    flags = parser.parse_args()
    if flags.run:
        sys.exit(run_tests(*flags.run))

    earlier = flags.again.read_text("utf-8") if flags.again else ""
    for area in flags.areas or AREAS:
        chosen = list(mutants(area))
        if flags.again:
            chosen = [mutant for mutant in chosen if f"survives {mutant.words}\n" in earlier]
        chosen = random.Random(flags.seed).sample(chosen, min(len(chosen), flags.sample or len(chosen)))
        began_s = time.monotonic()
        if not passes(area):
            sys.exit(f"The tests of {area} fail with nothing mutated; mend them first.")
        survives = partial(passes, area, patience_s=COMPILING_S + 2 * (time.monotonic() - began_s))
        tally = Counter[bool]()
        with ThreadPoolExecutor(flags.jobs) as pool:
            outcomes = pool.map(survives, [each.path for each in chosen], [each.number for each in chosen])
            for mutant, survived in zip(chosen, outcomes, strict=True):
                tally[survived] += 1
                print("survives" if survived else "caught  ", mutant.words, flush=True)
        print(f"{area}: {tally[False]} of {len(chosen)} caught", flush=True)


if __name__ == "__main__":
    main()
