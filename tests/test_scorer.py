"""The way from a public repository to the table of accuracy, on a repository of our own making."""

import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

from tests.conftest import ROOT
from tests.hmi.arm import arm

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="prepare.py reads git repositories")


def benchmark(script, *words):
    command = [sys.executable, ROOT / "benchmarks" / script, *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=240)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """One person, laid out as the armband set is: a file for each movement, with its number beside each sample."""
    clone, data = tmp_path_factory.mktemp("clone"), tmp_path_factory.mktemp("data")
    for wearing in (1, 2):
        (folder := clone / "_readings_right_hand" / f"someone-{wearing}").mkdir(parents=True)
        for number in range(1, 8):
            samples = arm((0, min(number, 4)) * 6, seed=10 * wearing + number).samples
            rows = np.column_stack([samples.emg.clip(-128, 127).round(), (samples.labels > 0) * number])
            np.savetxt(folder / f"{number}.txt", rows, "%d", ",")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "Readings"]):
        subprocess.run(["git", "-C", clone, *words], check=True, capture_output=True)
    assert benchmark("prepare.py", "armband", clone, "--data", data).stdout.startswith("Saved p00 to p00")
    return data


@pytest.mark.parametrize("system", [[], ["--peer", "static-svm"]])
def test_a_clean_arm_scores_well(data, system):
    done = benchmark("score.py", "same-day", "--data", data, "--jobs", "1", *system)
    assert float(re.match(r"same-day +accuracy +([\d.]+) .*n=1", done.stdout)[1]) > 95


def test_missing_data_gets_a_sentence(data, tmp_path):
    assert "make them with prepare.py" in benchmark("score.py", "same-day", "--data", data, "--half", "odd").stderr
    assert "give a clone of LibEMG/CIILData" in benchmark("prepare.py", "shift", tmp_path, "--data", data).stderr
