import json
from dataclasses import replace

import pytest
from scipy.stats import kruskal
from typer.testing import CliRunner

from devices.simulator.forearm import Rig
from hmi.errors import InputError
from hmi.modes import Adapt
from myodrive.cli import app
from myodrive.study.findings import COLLISIONS, SCORE, Findings
from myodrive.study.page import render
from myodrive.study.trial import PERIODS, Outcome, StudyTrial, run_trial

TRIAL = StudyTrial(1, Rig(), Adapt.OFF, 60)


def study(*words):
    return CliRunner().invoke(app, ["study", *map(str, words)], catch_exceptions=False).stdout


@pytest.fixture
def findings():
    plain = Outcome(1, Adapt.OFF, 60, 0, 0, "cue", 0.1, None, 0.9, 0, (None,) * PERIODS, (0,) * PERIODS)
    scores = {Adapt.OFF: (90, 100, 110), Adapt.ROAD: (105, 120, 135)}
    outcomes = [replace(plain, seed=seed, adapt=mode, score=scores[mode][seed]) for seed in range(3) for mode in scores]
    return Findings("<b>arm</b>.csv", [TRIAL], outcomes)


def test_modes_are_compared_with_off(findings):
    assert findings.change(SCORE, Adapt.ROAD) == pytest.approx(0.2)
    assert findings.test(SCORE, findings.modes).p == pytest.approx(kruskal((90, 100, 110), (105, 120, 135)).pvalue)
    assert findings.test(COLLISIONS, findings.modes) is findings.change(COLLISIONS, Adapt.ROAD) is None


def test_the_page_keeps_a_file_name_as_text(findings):
    page = render(findings)
    assert "&lt;b&gt;arm" in page and "<b>arm" not in page and "120 (+20%)" in page


def test_a_study_in_parallel_gives_what_one_trial_gives_alone(tmp_path):
    out = tmp_path / "study.html"
    words = ["--patients", 1, "--seconds", 20, "--adapt", "off", "--adapt", "supervised", "--jobs", 2]
    off, supervised = json.loads(study(*words, "--out", out, "--json"))["drives"]
    alone = run_trial(replace(TRIAL, seconds=20))
    assert (off["score"], off["steady_error"]) == (alone.score, alone.steady_error)
    assert supervised["samples_learned"] > off["samples_learned"] == 0
    assert out.read_text(encoding="utf-8").count("data:image/svg+xml") == 2


@pytest.mark.parametrize("words", [["--patients", 0], ["--ignoring", 2], ["--source", "myo"], ["--out", "."]])
def test_a_mistake_is_refused_before_anyone_drives(words):
    with pytest.raises(InputError):
        study(*words)
